"""Notes on a compound model: whether the data support its parts, and whether its lines can be trusted."""

import math
from collections.abc import Iterator

from workbench.analysis.alternatives import spec_title
from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import negative_lives, parameter_list
from workbench.analysis.checks import LIKELIHOOD_CHECK, SUPPORT
from workbench.formatting import counted, named, number
from workbench.notes import Note, warning
from workbench.stats.inference.fit_result import FitResult
from workbench.stats.models.compound import FAILURES_A_PARAMETER, Compound
from workbench.stats.models.parameters import symbol

_SHAPES_OF_NAMES = {"early": (0.0, 1.2), "chance": (0.67, 1.5), "wearout": (1.0, math.inf)}


def on_parts(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    if model := analysis.compound:
        yield from _not_supported(analysis)
        yield from _against_likelihood(analysis, result)
        yield from _search_history(result)
        yield from _misnamed(model)
        yield from _thin_modes(model, result)


def _not_supported(analysis: Analysis) -> Iterator[Note]:
    support = analysis.get(SUPPORT)
    if not support or support.lead >= 0:
        return
    title, behind = spec_title(support.simpler.outcome.spec), number(-support.lead, 2)
    if support.is_beaten:
        yield warning(
            "not-supported",
            f"A simpler model describes these data better: {title}, with a BIC lower by {behind} than the best fit "
            f"of this form.{negative_lives(support.simpler)} "
            "Trust the parts only if you have physical grounds for them. Even then, the bounds can be too narrow.",
        )
    else:
        yield Note(
            "criteria-disagree",
            f"The data do not settle which form is best. A simpler model, {title}, has a BIC lower by {behind} than "
            f"the best fit of this form, but an AICc higher by {number(support.aicc_lead, 2)}. "
            "Compare the answers of both.",
        )


def _against_likelihood(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    if problem := analysis.why_not(LIKELIHOOD_CHECK):
        yield warning("not-checked", problem)
    check = analysis.get(LIKELIHOOD_CHECK)
    if not (check and check.is_outside_region):
        return
    remedy = "Refine (--method mle with --split)" if check.refines else "A search (--method mle without --split)"
    if result.estimate.graphical:
        fault = "The likelihood rejects the model from the lines"
    else:
        fault = "Refining these lines stopped at a lesser optimum"
    yield warning(
        "lines-biased",
        f"{fault}: it lies outside the 95% likelihood region. {remedy} gives {parameter_list(check.best.model, 3)}.",
    )


def _search_history(result: FitResult) -> Iterator[Note]:
    estimate = result.estimate
    if estimate.start and result.log_likelihood is not None:
        before = estimate.start.log_likelihood(result.sample.positive)
        text = f"Refining took the log-likelihood from {before:,.2f} for the lines to {result.log_likelihood:,.2f}."
        yield Note("refined", text)
    if estimate.rivals:
        others = "; or ".join(parameter_list(rival) for rival in estimate.rivals[:2])
        yield Note(
            "other-optima",
            f"The search found {counted(len(estimate.rivals), 'other fit')} about as likely, "
            f"so these parts are not the only reading: {others}.",
        )


def _misnamed(model: Compound) -> Iterator[Note]:
    misnamed = []
    for name, part in zip(model.part_names, model.parts, strict=True):
        low, high = _SHAPES_OF_NAMES.get(name.casefold().rstrip(" 12"), (0.0, math.inf))
        if "beta" in part.parameters and not (model.labels or low <= part.slope <= high):
            course = "rises" if part.slope > 1 else "falls"
            misnamed.append(
                f"The part called {name} has β = {number(part.slope, 3)}, so its failure rate {course} with age."
            )
    if misnamed:
        way_out = "Go by the shapes, not the names. To rename a part, type over its name (--part-names)."
        yield Note("name-contradicts-shape", " ".join([*misnamed, way_out]))


def _thin_modes(model: Compound, result: FitResult) -> Iterator[Note]:
    for place, (label, family) in enumerate(zip(model.labels, model.families, strict=False), 1):
        failures, key = result.sample.data.failures_of(label), family.sigma_name or family.location_name
        if failures < 2 * FAILURES_A_PARAMETER and f"{key}{place}" not in result.estimate.fixed:
            text = f"{named('Mode', label)} rests on {counted(failures, 'failure')}, too few to trust its {symbol(key)}"
            yield warning("thin-part", f"{text} or its bounds. Hold that {symbol(key)} at a value you trust.")
