"""The stages that say how far to trust a fit: the bootstrap, the bounds and what they bound."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from workbench.analysis.analysis import FIT, SAMPLE, Analysis, Stage
from workbench.analysis.effort import MEDIUM
from workbench.analysis.questions import curve_times, mission_length
from workbench.progress import Progress
from workbench.stats.arrays import Floats
from workbench.stats.inference import quantities
from workbench.stats.inference.bootstrap import Resamples, bootstrap
from workbench.stats.inference.bounds import BootstrapBounds, Bounds, ConfidenceInterval, FisherBounds, LikelihoodBounds
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import LocationScale
from workbench.stats.models.parameters import domain

# A compound model's bound that lies further than this factor from its estimate counts as undetermined.
_PARAMETER_REACH, _LIFE_REACH = 15.0, 1000.0


@dataclass(frozen=True, eq=False)
class Answers:
    """Bounds on the calculator's answers, in the order of the plan's percents and ages."""

    b_lives: ConfidenceInterval
    mean: ConfidenceInterval
    reliability: ConfidenceInterval
    hazard: ConfidenceInterval
    mission: ConfidenceInterval


@dataclass(frozen=True, eq=False)
class Band:
    """The edges of the band on the paper: (times, fractions failed) for each side that was asked for."""

    edges: tuple[tuple[Floats, Floats], ...]


def _quick_to_resample(analysis: Analysis) -> bool:
    result = analysis.need(FIT)
    family = result.model.family if isinstance(result.model, LocationScale) else None
    if family and family.has_gamma and family.shape.bounded and result.estimate.method.by_likelihood:
        return False  # each refit is a search for the limit inside a search for γ
    plain = family and not family.has_gamma
    sample = result.sample
    size = sample.as_given.exact_count.sum() if not sample.steps.overlapping else sample.data.failures
    return bool(size + sample.as_given.merged.suspended.size <= (20_000 if plain else 2_000))


def bounds_kind(analysis: Analysis) -> str | None:
    """The kind that applies. Fisher and likelihood-ratio bounds belong to a regular likelihood maximum alone."""
    result, asked = analysis.result, analysis.settings.fit.bounds
    if not result or asked == "none" or not result.estimate.free_count or result.estimate.method.gives_bound:
        return None
    if result.estimate.surface and asked != "bootstrap":
        return "fisher" if asked == "auto" else asked
    return "bootstrap" if asked != "auto" or _quick_to_resample(analysis) else None


def wants_p_value(analysis: Analysis) -> bool:
    result, asked = analysis.result, analysis.settings.fit.bootstrap
    if not result or asked == "off" or result.estimate.method.gives_bound:
        return False
    return asked == "on" or _quick_to_resample(analysis)


def p_value(analysis: Analysis) -> float | None:
    resamples, result = analysis.get(RESAMPLES), analysis.result
    return resamples.p_value(result.ks[0]) if resamples and result and result.ks and wants_p_value(analysis) else None


def _resample(analysis: Analysis, progress: Progress) -> Resamples:
    count = analysis.settings.fit.resamples
    return bootstrap(analysis.need(SAMPLE), analysis.need(FIT).estimate, analysis.spec, count, progress)


def _resample_inputs(a: Analysis) -> object:
    return (a.result, a.settings.fit.resamples) if wants_p_value(a) or bounds_kind(a) == "bootstrap" else None


def _bounds_inputs(a: Analysis) -> object:
    kind = bounds_kind(a)
    if kind is None or (kind == "bootstrap" and not a.get(RESAMPLES)):
        return None
    return (
        a.result,
        kind,
        a.settings.fit.confidence,
        a.settings.fit.sides,
        a.get(RESAMPLES) if kind == "bootstrap" else None,
    )


def _bounds(analysis: Analysis, progress: Progress) -> Bounds:
    estimate, settings, kind = analysis.need(FIT).estimate, analysis.settings, bounds_kind(analysis)
    if estimate.surface and kind != "bootstrap":
        method = FisherBounds if kind == "fisher" else LikelihoodBounds
        return method(estimate.model, settings.fit.confidence, settings.fit.sides, estimate.surface())
    plain_line = isinstance(estimate.model, LocationScale) and (
        not estimate.model.family.has_gamma or "gamma" in estimate.fixed
    )
    resampled = partial(
        BootstrapBounds, estimate.model, settings.fit.confidence, settings.fit.sides, analysis.need(RESAMPLES)
    )
    return resampled("pivotal" if plain_line else "centred" if estimate.graphical else "percentile")


def _unless_absurd(
    found: ConfidenceInterval, estimate: Floats | float, bounds: Bounds, reach: float = _LIFE_REACH
) -> ConfidenceInterval:
    if not isinstance(bounds.model, Compound):
        return found
    with np.errstate(divide="ignore", invalid="ignore"):
        absurd = (found.high / estimate > reach) | (np.abs(estimate / found.low) > reach)
    return ConfidenceInterval(np.where(absurd, np.nan, found.low), np.where(absurd, np.nan, found.high))


def _parameter_bounds(analysis: Analysis, progress: Progress) -> dict[str, ConfidenceInterval]:
    bounds, result = analysis.need(BOUNDS), analysis.need(FIT)
    found = {}
    for name, value in result.model.parameters.items():
        if name in result.estimate.fixed:
            continue
        found[name] = bounds.of(quantities.parameter(name), progress)
        if name == "gamma":
            found[name] = ConfidenceInterval(
                found[name].low, np.minimum(found[name].high, result.sample.as_given.first_failure)
            )
        elif domain(name) != "real":
            found[name] = _unless_absurd(found[name], value, bounds, _PARAMETER_REACH)
    return found


def _answers(analysis: Analysis, progress: Progress) -> Answers:
    bounds, questions = analysis.need(BOUNDS), analysis.settings.questions
    model, ages, fractions = bounds.model, np.array(questions.ages), np.array(questions.percents) / 100
    nothing = ConfidenceInterval(np.empty(0), np.empty(0))
    at_ages = (
        quantities.reliability(model, ages),
        quantities.hazard(ages),
        quantities.mission_reliability(ages, mission_length(analysis)),
    )
    b_lives = bounds.of(quantities.b_lives(model, fractions), progress) if fractions.size else nothing
    return Answers(
        _unless_absurd(b_lives, model.quantile(fractions), bounds),
        _unless_absurd(bounds.of(quantities.mean_life(model), progress), model.mean(), bounds),
        *(bounds.of(quantity, progress) if ages.size else nothing for quantity in at_ages),
    )


def _band(analysis: Analysis, progress: Progress) -> Band:
    bounds, sample = analysis.need(BOUNDS), analysis.need(SAMPLE)
    model = bounds.model
    if isinstance(model, LocationScale):  # bounds on time, so that the band agrees with the B-lives
        lowest = min(-11.0, float(np.log(sample.points.fraction[0])) - 3)
        fractions = 1 / (1 + np.exp(-np.linspace(lowest, 13, 160)))
        found = bounds.of(quantities.b_lives(model, fractions), progress)
        edges = [(times, fractions) for times in (found.low, found.high)]
    else:
        first, last = sample.positive.first_failure, sample.data.last_time
        times = np.unique(np.append(np.geomspace(first / 5, last * 1.5, 120), np.linspace(first, last * 1.5, 120)))
        found = bounds.of(quantities.reliability(model, times), progress)
        edges = [(times, 1 - reliability) for reliability in (found.low, found.high)]
    return Band(tuple(edge for edge in edges if np.isfinite(edge[0] + edge[1]).any()))


def _curve_bounds(analysis: Analysis, progress: Progress) -> dict[str, ConfidenceInterval]:
    bounds, times = analysis.need(BOUNDS), curve_times(analysis)
    curves = {
        "hazard": quantities.hazard(times),
        "reliability": quantities.reliability(bounds.model, times),
        "density": quantities.density(times),
        "mission": quantities.mission_reliability(times, mission_length(analysis)),
    }
    return {name: bounds.of(quantity, progress) for name, quantity in curves.items()}


def _answer_inputs(a: Analysis) -> object:
    questions = a.settings.questions
    return (a.get(BOUNDS), questions.ages, questions.percents, questions.mission) if a.get(BOUNDS) else None


def _is_quick(analysis: Analysis) -> bool:
    return bounds_kind(analysis) == "fisher" and not analysis.compound and analysis.work_size <= MEDIUM


RESAMPLES: Stage[Resamples] = Stage("Bootstrap", _resample_inputs, _resample)
BOUNDS: Stage[Bounds] = Stage("Bounds", _bounds_inputs, _bounds, _is_quick)
PARAMETER_BOUNDS = Stage("Bounds", lambda a: a.get(BOUNDS), _parameter_bounds, _is_quick)
ANSWERS = Stage("Bounds", _answer_inputs, _answers, _is_quick)
BAND = Stage("Bounds", lambda a: a.get(BOUNDS), _band, _is_quick, routine=False)
CURVE_BOUNDS = Stage(
    "Bounds",
    lambda a: (a.get(BOUNDS), a.settings.questions.mission) if a.get(BOUNDS) else None,
    _curve_bounds,
    _is_quick,
    routine=False,
)
