"""The stages that say how far to trust a fit: the bootstrap, the bounds and what they bound."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from workbench.analysis.analysis import FIT, SAMPLE, STRESS_FIT, Analysis, Stage
from workbench.analysis.checks import LIKELIHOOD_CHECK, has_too_few_failures, has_unlabelled_parts
from workbench.analysis.effort import LARGE, MEDIUM, SMALL, largest_quick_fit
from workbench.analysis.questions import curve_times, mission_length
from workbench.errors import WorkbenchError
from workbench.progress import Progress
from workbench.stats.arrays import Floats
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.inference.bootstrap import Resamples, bootstrap
from workbench.stats.inference.confidence import quantities
from workbench.stats.inference.confidence.bootstrap_bounds import BootstrapBounds, Style
from workbench.stats.inference.confidence.bounds import Bounds, ConfidenceInterval, FisherBounds, Sides, SpanningBounds
from workbench.stats.inference.confidence.likelihood_bounds import likelihood_bounds
from workbench.stats.inference.confidence.quantities import Quantity
from workbench.stats.inference.fit_result import FitResult
from workbench.stats.inference.stress_bootstrap import StressResamples, bootstrap_stress
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.parameters import domain, stem

# A compound model's Fisher or bootstrap bound that lies further than this factor from its estimate is open.
_PARAMETER_REACH, _LIFE_REACH = 15.0, 1000.0
_LEAST_CONFIDENCE = 0.9  # for a claim about a shape


@dataclass(frozen=True, eq=False)
class Answers:
    """Bounds on the calculator's answers, in the order of the plan's percents and ages."""

    b_lives: ConfidenceInterval
    mean: ConfidenceInterval
    reliability: ConfidenceInterval
    hazard: ConfidenceInterval
    mission: ConfidenceInterval


@dataclass(frozen=True, eq=False)
class ShapeEvidence:
    """Two-sided bounds on each β, whichever sides are on show, since a claim of a rise or a fall needs both."""

    confidence: float
    bounds: dict[str, ConfidenceInterval]


@dataclass(frozen=True, eq=False)
class Band:
    """The edges of the band on the paper: (times, fractions failed) for each side that was asked for."""

    edges: tuple[tuple[Floats, Floats], ...]


def can_resample(analysis: Analysis) -> bool:
    """A stress without levels gives no pattern of censoring to repeat."""
    fit = analysis.get(STRESS_FIT)
    return not fit or bool(fit.data.levels)


def quick_to_resample(analysis: Analysis) -> bool:
    result = analysis.need(FIT)
    family = result.kind.family
    if family and family.has_gamma and result.kind.ends_at_limit and result.estimate.method.by_likelihood:
        return False  # each refit is a search for the limit inside a search for γ
    sample = result.sample
    if analysis.has_stress:
        return analysis.work_size <= SMALL
    merged = sample.as_given.merged
    size = sample.data.failures if sample.steps.overlapping or sample.data.late_units else merged.exact_failures
    plain = result.kind.starts_at_first_failure or (family and not family.has_gamma)
    return bool(size + max(merged.suspended.size, merged.entry.size) <= (MEDIUM if plain else SMALL))


def resamples_in_seconds(analysis: Analysis) -> bool:
    """Each refit is a regression or a few Newton steps, on few enough units that a command can wait for them all."""
    quick_refit = largest_quick_fit(analysis.kind, replace(analysis.spec, cuts=analysis.cuts)) == LARGE
    plain_steps = not analysis.need(SAMPLE).steps.overlapping
    return quick_refit and plain_steps and not analysis.has_stress and quick_to_resample(analysis)


def estimates_gamma(result: FitResult) -> bool:
    return bool(result.kind.family and result.kind.family.has_gamma and "gamma" not in result.estimate.fixed)


def bounds_kind(analysis: Analysis) -> str | None:
    """The kind that applies. Fisher and likelihood-ratio bounds need a regular maximum of the likelihood."""
    result, asked = analysis.result, analysis.settings.fit.bounds
    if not result or asked == "none" or not result.estimate.free_count or result.estimate.method.gives_bound:
        return None
    if has_too_few_failures(analysis):
        return None
    if asked == "bootstrap" and not can_resample(analysis):
        return "likelihood"
    if asked == "bootstrap" or not (result.estimate.surface or result.estimate.graphical):
        return "bootstrap" if asked != "auto" or quick_to_resample(analysis) else None
    if result.kind.is_on_boundary(result.estimate):
        return "likelihood"
    if asked != "auto":
        return asked
    skewed = estimates_gamma(result) or result.kind.has_skewed_likelihood
    return "likelihood" if analysis.compound or (skewed and analysis.work_size <= MEDIUM) else "fisher"


def wants_p_value(analysis: Analysis) -> bool:
    result, asked = analysis.result, analysis.settings.fit.bootstrap
    if not result or asked == "off" or not can_resample(analysis) or result.estimate.method.gives_bound:
        return False
    return asked == "on" or quick_to_resample(analysis)


def p_value(analysis: Analysis) -> float | None:
    resamples, result = analysis.get(RESAMPLES), analysis.result
    return resamples.p_value(result.ks[0]) if resamples and result and result.ks and wants_p_value(analysis) else None


def _resample(analysis: Analysis, progress: Progress) -> Resamples:
    if analysis.has_stress:
        return analysis.need(STRESS_RESAMPLES).at(analysis.use)
    count = analysis.settings.fit.resamples
    return bootstrap(analysis.need(SAMPLE), analysis.need(FIT).estimate, analysis.spec, count, progress)


def wants_resamples(a: Analysis) -> bool:
    return wants_p_value(a) or bounds_kind(a) == "bootstrap"


def _resample_inputs(a: Analysis) -> object:
    if not wants_resamples(a) or (a.has_stress and STRESS_RESAMPLES not in a.outcomes):
        return None
    return a.result, a.settings.fit.resamples


def _stress_resample_inputs(a: Analysis) -> object:
    """They do not depend on the use level, so moving it keeps them."""
    return (a.get(STRESS_FIT), a.settings.fit.resamples) if a.has_stress and wants_resamples(a) else None


def _bounded_fit(analysis: Analysis) -> FitResult | None:
    """The fit whose likelihood gives the bounds. For a model from lines, that is the likelihood's own."""
    if not has_unlabelled_parts(analysis):
        return analysis.result
    check = analysis.get(LIKELIHOOD_CHECK)
    return check.best if check else None


def _bootstrap_style(result: FitResult) -> Style:
    if result.kind.starts_at_first_failure or (result.kind.family and not estimates_gamma(result)):
        return "pivotal"
    return "centred" if result.estimate.graphical else "percentile"


def resampling_for_bounds(analysis: Analysis) -> list[Stage[Any]]:
    """For a caller who wants the bounds alone, and so no bootstrap that only the KS test would use."""
    return [STRESS_RESAMPLES, RESAMPLES] if bounds_kind(analysis) == "bootstrap" else []


def _bounds_inputs(a: Analysis) -> object:
    kind = bounds_kind(a)
    source = a.get(RESAMPLES) if kind == "bootstrap" else _bounded_fit(a)
    return (a.result, kind, source, a.settings.fit.confidence, a.settings.fit.sides) if kind and source else None


def _bounds(analysis: Analysis, confidence: float, sides: Sides) -> Bounds:
    result, kind, check = analysis.need(FIT), bounds_kind(analysis), analysis.get(LIKELIHOOD_CHECK)
    if kind == "bootstrap":
        resamples = analysis.need(RESAMPLES)
        return BootstrapBounds(result.model, confidence, sides, resamples, _bootstrap_style(result))
    estimate = (_bounded_fit(analysis) or result).estimate
    if not estimate.surface:
        raise WorkbenchError("The likelihood has no regular maximum here, so there are no bounds. Use fewer parts.")

    def around(optimum: Estimate) -> Bounds:
        assert optimum.surface
        if kind == "fisher":
            return FisherBounds(optimum.model, confidence, sides, optimum.surface())
        return likelihood_bounds(optimum, confidence, sides)

    if check and check.nearest and check.nearest.estimate.surface:
        # The likeliest fit may read the parts quite otherwise than the lines do, and both readings stand.
        return SpanningBounds(estimate.model, confidence, sides, (around(estimate), around(check.nearest.estimate)))
    return around(estimate)


def _unless_absurd(
    found: ConfidenceInterval, estimate: Floats | float, analysis: Analysis, reach: float
) -> ConfidenceInterval:
    """Fisher and bootstrap bounds of a compound model give a number even where the data set no limit."""
    if not analysis.compound or bounds_kind(analysis) == "likelihood":
        return found
    with np.errstate(divide="ignore", invalid="ignore"):
        absurd = (found.high / estimate > reach) | (np.abs(estimate / found.low) > reach)
    return ConfidenceInterval(np.where(absurd, np.nan, found.low), np.where(absurd, np.nan, found.high))


def _parameter_bounds(
    analysis: Analysis, bounds: Bounds, names: Sequence[str], progress: Progress
) -> dict[str, ConfidenceInterval]:
    found = dict(zip(names, bounds.of_each([quantities.parameter(name) for name in names], progress), strict=True))
    for name, interval in found.items():
        if name == "gamma":
            first = analysis.need(SAMPLE).as_given.first_failure
            low = np.where(interval.low < first, interval.low, np.nan)
            found[name] = ConfidenceInterval(low, np.minimum(interval.high, first))
        elif domain(name) != "real":
            found[name] = _unless_absurd(interval, bounds.model.parameters[name], analysis, _PARAMETER_REACH)
    return found


def _uncertain_parameters(analysis: Analysis) -> list[str]:
    result = analysis.need(FIT)
    bounded = result if bounds_kind(analysis) == "bootstrap" else _bounded_fit(analysis) or result
    fixed = result.estimate.fixed | bounded.estimate.fixed
    names = [name for name in result.model.parameters if name not in fixed and name in bounded.model.parameters]
    weights = [name for name in names if stem(name) == "weight"]
    if len(weights) == 1 and analysis.kind.has_graphical_method:  # the held weights leave it no choice
        names.remove(weights[0])
    return names


def _shape_evidence(analysis: Analysis, progress: Progress) -> ShapeEvidence:
    bounds, found = analysis.need(BOUNDS), analysis.need(PARAMETER_BOUNDS)
    confidence = max(bounds.confidence, _LEAST_CONFIDENCE)
    if (bounds.sides, bounds.confidence) != ("two", confidence):
        # All the parameters, as on show: the search for one's bounds helps that for another's.
        found = _parameter_bounds(analysis, _bounds(analysis, confidence, "two"), list(found), progress)
    return ShapeEvidence(confidence, {name: interval for name, interval in found.items() if stem(name) == "beta"})


def _answers(analysis: Analysis, progress: Progress) -> Answers:
    bounds, questions = analysis.need(BOUNDS), analysis.settings.questions
    model, ages, fractions = bounds.model, np.array(questions.ages), np.array(questions.percents) / 100
    asked = (
        quantities.b_lives(model, fractions),
        quantities.mean_life(model),
        quantities.reliability(model, ages),
        quantities.hazard(ages),
        quantities.mission_reliability(ages, mission_length(analysis)),
    )
    posed = [quantity for quantity in asked if quantity.at.size]
    found = dict(zip(posed, bounds.of_each(posed, progress), strict=True))
    b_lives, mean, *at_ages = (found.get(quantity, ConfidenceInterval(np.empty(0), np.empty(0))) for quantity in asked)
    if fractions.size:
        b_lives = _unless_absurd(b_lives, model.quantile(fractions), analysis, _LIFE_REACH)
    if isinstance(bounds, FisherBounds) and bounds.allows_infinite_mean():
        mean = ConfidenceInterval(mean.low, np.full(1, np.nan))
    return Answers(b_lives, _unless_absurd(mean, model.mean(), analysis, _LIFE_REACH), *at_ages)


def _band(analysis: Analysis, progress: Progress) -> Band:
    bounds, sample = analysis.need(BOUNDS), analysis.need(SAMPLE)
    model = bounds.model
    if not (analysis.compound or analysis.kind.is_system_model):  # on time, so that it agrees with the B-lives
        lowest = min(-11.0, float(np.log(sample.points.fraction[0])) - 3)
        fractions = 1 / (1 + np.exp(-np.linspace(lowest, 13, 160)))
        found = bounds.along(quantities.b_lives(model, fractions), progress)
        edges = [(times, fractions) for times in (found.low, found.high)]
    else:
        first, last = sample.positive.first_failure, sample.data.last_time
        times = np.unique(np.append(np.geomspace(first / 5, last * 1.5, 120), np.linspace(first, last * 1.5, 120)))
        found = bounds.along(quantities.reliability(model, times), progress)
        edges = [(times, 1 - reliability) for reliability in (found.low, found.high)]
    return Band(tuple(edge for edge in edges if np.isfinite(edge[0] + edge[1]).any()))


def _curve_stage(curve: Callable[[Distribution, Floats], Quantity]) -> Stage[ConfidenceInterval]:
    def work(analysis: Analysis, progress: Progress) -> ConfidenceInterval:
        bounds = analysis.need(BOUNDS)
        return bounds.along(curve(bounds.model, curve_times(analysis)), progress)

    return Stage("Bounds", lambda a: a.get(BOUNDS), work, _is_quick, routine=False)


def _answer_inputs(a: Analysis) -> object:
    questions = a.settings.questions
    return (a.get(BOUNDS), questions.ages, questions.percents, questions.mission) if a.get(BOUNDS) else None


def _is_quick(analysis: Analysis) -> bool:
    return bounds_kind(analysis) == "fisher" and not analysis.compound and analysis.work_size <= MEDIUM


STRESS_RESAMPLES: Stage[StressResamples] = Stage(
    "Bootstrap",
    _stress_resample_inputs,
    lambda a, progress: bootstrap_stress(a.need(STRESS_FIT), a.settings.fit.resamples, progress),
)
RESAMPLES: Stage[Resamples] = Stage("Bootstrap", _resample_inputs, _resample)
BOUNDS: Stage[Bounds] = Stage(
    "Bounds", _bounds_inputs, lambda a, _: _bounds(a, a.settings.fit.confidence, a.settings.fit.sides), _is_quick
)
PARAMETER_BOUNDS = Stage(
    "Bounds",
    lambda a: a.get(BOUNDS),
    lambda a, progress: _parameter_bounds(a, a.need(BOUNDS), _uncertain_parameters(a), progress),
    _is_quick,
)
ANSWERS = Stage("Bounds", _answer_inputs, _answers, _is_quick)
BAND = Stage("Bounds", lambda a: a.get(BOUNDS), _band, _is_quick, routine=False)
CURVE_BOUNDS = {
    "hazard": _curve_stage(lambda model, times: quantities.hazard(times)),
    "reliability": _curve_stage(quantities.reliability),
    "density": _curve_stage(lambda model, times: quantities.density(times)),
}
SHAPE_EVIDENCE = Stage(
    "Bounds", lambda a: a.get(BOUNDS) if a.get(PARAMETER_BOUNDS) else None, _shape_evidence, _is_quick, routine=False
)
