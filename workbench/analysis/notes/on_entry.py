"""Notes on late entry: what allows for it, and what the data cannot show because of it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from workbench.analysis.analysis import Analysis
from workbench.analysis.stress.reach import at_use
from workbench.formatting import counted, number, percent
from workbench.notes import Level, Note, warning
from workbench.stats.inference.fit_result import FitResult
from workbench.stats.nonparametric.late_entry import unwatched_ages
from workbench.stats.nonparametric.sample import Sample

_THIN = 10  # units at risk
_MATERIAL = 0.01  # the fraction failed before the earliest entry


def on_entry(analysis: Analysis) -> Iterator[Note]:
    sample, result = analysis.sample, analysis.result
    if not (sample and sample.data.late_units):
        return
    text = (
        f"Late entry: {sample.data.late_units:,.0f} of {counted(sample.data.units, 'unit')} came under watch after "
        "some service. Each counts only from its entry on."
    )
    if analysis.compound and analysis.compound.structure.has_weights:
        text += " A part's weight is its share of new units, not of those that lasted until their entry."
    yield Note("late-entry", text)
    if analysis.settings.style.show_rank_bands:
        yield Note("no-rank-band", "The rank band assumes that every unit was watched from new, so it is not drawn.")
    ages = f" These ages are equivalent ages{at_use(analysis)}." if analysis.has_stress else ""
    for note in _on_ages(analysis, sample, result):
        yield replace(note, text=note.text + ages)


def _on_ages(analysis: Analysis, sample: Sample, result: FitResult | None) -> Iterator[Note]:
    by_regression = bool(result and result.estimate.method.by_regression and result.estimate.free_count)
    if sample.steps.time.size:
        yield from _on_risk_sets(sample, "warning" if by_regression else "info")
    if sample.steps.is_conditional:
        yield _conditional(sample, result, by_regression)
        if result:
            yield from _before_entry(analysis, result)


def _on_risk_sets(sample: Sample, level: Level) -> Iterator[Note]:
    steps, at_risk = sample.steps, sample.steps.at_risk
    if at_risk is None:
        return
    advice = "A maximum-likelihood fit does not use the points."
    emptied = np.flatnonzero((at_risk <= steps.count) & (steps.failed < 1))
    # Every risk set thins out at the end, where it moves only the last points.
    largest_later = np.maximum.accumulate(at_risk[::-1])[::-1]
    thin = np.flatnonzero((at_risk < _THIN) & (largest_later >= 2 * at_risk))
    if emptied.size:
        yield warning(
            "risk-set-empty",
            f"Every unit at risk at {number(steps.time[emptied[0]])} failed, before others entered. The product-limit "
            "estimate would end there, so it goes on as if one more unit had survived. The height of the later "
            f"points, and D, mean little. {advice}",
        )
    elif thin.size:
        thinnest = thin[np.argmin(at_risk[thin])]
        yield Note(
            "risk-set-thin",
            f"The risk set holds only {counted(round(at_risk[thinnest]), 'unit')} at the failure at "
            f"{number(steps.time[thinnest])}. So large a step moves every later point, and D. {advice}",
            level,
        )
    starts, ends = unwatched_ages(sample.as_given.merged)
    gaps = np.flatnonzero(ends < steps.time[-1])
    if gaps.size:
        widest = gaps[np.argmax((ends - starts)[gaps])]
        yield Note(
            "risk-set-gap",
            f"No unit was at risk between the ages {number(starts[widest])} and {number(ends[widest])}. The points "
            f"take it that none fails there, so later ones may lie too low. {advice}",
            level,
        )


def _conditional(sample: Sample, result: FitResult | None, by_regression: bool) -> Note:
    since = sample.steps.since
    text = (
        f"No unit was watched from new. The points, the observed curves, the quartiles and D are conditional on "
        f"lasting until the earliest entry, {number(since)}."
    )
    if by_regression:
        return warning(
            "conditional",
            f"{text} Regression cannot allow for failures before that entry, and takes it that there were none. "
            "If there were some, its bounds are off too. Maximum likelihood allows for them (--method mle).",
        )
    if result and (unseen := float(result.model.fraction_failed(since))) >= _MATERIAL:
        text += (
            f" The model is for new units, and has {percent(unseen)} failed by then, so on the paper it should lie "
            "above the points. That share rests on its form alone."
        )
    return Note("conditional", text)


def _before_entry(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    questions, since = analysis.settings.questions, result.sample.steps.since
    unseen = float(result.model.fraction_failed(since))
    early = [f"age {number(age)}" for age in questions.ages if 0 < age < since]
    early += [f"B{share:g}" for share in questions.percents if share / 100 < unseen]
    if early:
        yield warning(
            "before-entry",
            f"Before the earliest entry, {number(since)}: {', '.join(early[:6])}. No unit was watched at such an age, "
            "so the answer rests on the model's form alone.",
        )
