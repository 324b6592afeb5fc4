"""Notes on how a model suits the data and the questions put to it."""

import math
from collections.abc import Iterator

import numpy as np

from workbench.analysis.analysis import Analysis
from workbench.analysis.checks import has_too_few_failures
from workbench.analysis.ks_test import ks_test
from workbench.analysis.questions import far_beyond_data
from workbench.formatting import counted, number, percent, the_part
from workbench.notes import Note, warning
from workbench.stats.estimation.universal_fit import health_note
from workbench.stats.inference.fit_result import FitResult
from workbench.stats.models.compound import FAILURES_A_PARAMETER
from workbench.stats.models.part_families import family_word

_HEAVY_CENSORING = 0.9
_FAILURES_FOR_LAMBDA = 30


def on_model(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    for rule in (
        _rejected,
        _method,
        _possible_lives,
        _health,
        _before_zero,
        _few_failures,
        _extrapolated,
        _pooled_modes,
    ):
        yield from rule(analysis, result)


def _rejected(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    if (test := ks_test(analysis)) and test.rejected:
        yield warning(
            "ks-rejected",
            f"The KS test rejects this model at the {percent(test.alpha)} level, so its results may be wrong by more "
            "than their bounds. Look at the ranking of the models (--rank-models).",
        )


def _method(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    data, estimate, overlapping = result.sample.data, result.estimate, result.sample.steps.overlapping
    if not (estimate.method.by_regression and estimate.free_count):
        return
    suspended = data.suspensions / data.units
    if suspended > 0.5:
        cause = f"{percent(suspended)} of the units are suspended"
    elif overlapping or (data.has_intervals and not analysis.compound):
        cause = "The data hold intervals"
    elif data.late_units:
        cause = "The data hold late entries"
    else:
        return
    text = f"{cause}, which regression uses poorly. Maximum likelihood is the better method."
    yield Note("prefer-likelihood", text, "warning" if suspended >= _HEAVY_CENSORING else "info")


def _possible_lives(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    """Lives that the model calls possible or impossible, against those that the data hold."""
    model = result.model
    limit, longest = model.parameters.get("limit", math.inf), result.sample.as_given.longest_life
    if limit < longest * (1 - 1e-9):
        yield warning(
            "limit-below-data",
            f"The limit, {number(limit)}, lies below the observed time {number(longest)}: the model calls a life "
            "impossible that the data hold. Maximum likelihood keeps the limit above every life.",
        )
    if result.kind.starts_at_first_failure and model.earliest > (first := result.sample.as_given.first_failure):
        yield warning(
            "limit-below-data",
            f"γ, {number(model.earliest)}, lies after the failure at {number(first)}: the model calls a life "
            "impossible that the data hold. Maximum likelihood keeps γ at or before every failure.",
        )
    if not analysis.compound and math.isinf(model.mean()):
        text = "This model's upper tail is so long that its mean life is infinite. Go by the median or another B-life."
        yield Note("infinite-mean", text)


def _health(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    if result.kind.is_system_model and result.sample.steps.is_conditional:
        text = "No unit was watched from new, so the points cannot show whether the system is healthy or unhealthy."
        yield Note("health-unknown", text)
    elif result.kind.is_system_model:
        yield health_note(result.sample.points)


def _before_zero(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    if (unborn := float(result.model.fraction_failed(0))) > 1e-3 and not result.sample.data.negative.any():
        text = f"This model has {percent(unborn)} of the units failed before time 0. Do not rely on it for early life."
        text += _part_before_zero(analysis)
        lowest_asked = min(analysis.settings.questions.percents, default=100) / 100
        yield Note("before-zero", text, "warning" if unborn > lowest_asked / 2 else "info")


def _part_before_zero(analysis: Analysis) -> str:
    """A sentence, with a space before it, on the part that reaches furthest back, if it is on a linear axis."""
    if not (model := analysis.compound):
        return ""
    weights = {part: weight for weight, group in zip(model.weights, model.groups, strict=True) for part in group}
    index = max(weights, key=lambda part: weights[part] * float(model.parts[part].fraction_failed(0)))
    if (family := model.families[index]).logarithmic:
        return ""
    return (
        f" The main cause is {the_part(model.part_names[index])}, which is {family_word(family)} and so has no "
        "earliest life. A Weibull or lognormal part starts at 0."
    )


def _few_failures(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    failures, free = result.sample.data.failures, result.estimate.free_count
    counts = f"{counted(failures, 'failure')} for {counted(free, 'parameter')}"
    if has_too_few_failures(analysis):
        yield warning(
            "few-failures",
            f"{counts} is too little to support the estimates, and no bounds are given: they need "
            f"{FAILURES_A_PARAMETER * free} failures. Use a single distribution or fewer parts, or hold values that "
            "you trust.",
        )
    elif "lambda" in result.model.parameters.keys() - result.estimate.fixed and failures < _FAILURES_FOR_LAMBDA:
        yield warning(
            "few-failures",
            f"With {counted(failures, 'failure')}, λ is poorly known, and the bounds can miss the true values far more "
            "often than their confidence says. Hold λ, or use a two-parameter model.",
        )
    elif not result.estimate.method.gives_bound and failures < 2.5 * free:
        yield warning("few-failures", f"{counts} is thin evidence. The true values may lie far from the estimates.")


def _extrapolated(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    questions = analysis.settings.questions
    far = [f"age {number(age)}" for age in questions.ages if far_beyond_data(analysis, age)]
    lives = result.model.quantile(np.array(questions.percents) / 100) if questions.percents else ()
    for share, life in zip(questions.percents, lives, strict=True):
        if math.isfinite(life) and far_beyond_data(analysis, life):
            far.append(f"B{share:g}")
    if far:
        text = f"Far beyond the data: {', '.join(far[:6])}. There the answer rests on the model's form alone."
        yield warning("extrapolated", text)


def _pooled_modes(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    fit = analysis.settings.fit
    if (
        analysis.settings.style.show_modes
        and not analysis.has_stress
        and result.sample.data.has_rival_modes
        and not fit.by_mode
    ):
        yield Note(
            "modes-pooled",
            "These results are for one model through the failures of all modes, the solid curve on the paper. The "
            "dashed curve, of a unit that faces each mode's own line, is another model.",
        )
