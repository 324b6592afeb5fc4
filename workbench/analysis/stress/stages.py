"""What a fit of life against stress says beyond the use level: the levels' tests, the coefficients and the lines."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from workbench.analysis.analysis import STRESS_FIT, Analysis, Stage
from workbench.analysis.effort import SMALL
from workbench.analysis.uncertainty import STRESS_RESAMPLES, bounds_kind
from workbench.progress import Progress
from workbench.project.data.sheet import Sheet
from workbench.stats.arrays import Floats
from workbench.stats.estimation.stress.levels import check_levels
from workbench.stats.estimation.stress.likelihood import Ratio
from workbench.stats.inference.confidence.bounds import ConfidenceInterval
from workbench.stats.inference.confidence.stress_bounds import fisher_range, likelihood_range
from workbench.stats.models.life_stress import Stress, level_label

LINE_PERCENTS = (10.0, 50.0, 90.0)
_POINTS, _KNOTS = 81, 9
_MARGIN = 0.12  # of the span of the stress, on the law's scale


@dataclass(frozen=True, eq=False)
class Bounded:
    """`bounds` has one element, and is None for a held value or where no bounds are asked for."""

    value: float
    bounds: ConfidenceInterval | None


@dataclass(frozen=True, eq=False)
class Factor:
    """How many times as long a unit lasts at the use level as at `values`."""

    values: tuple[float, ...]
    label: str
    factor: Bounded


@dataclass(frozen=True, eq=False)
class Effects:
    """`coefficients` follow the stresses. `factors` follow the levels; for a continuous stress, its two extremes."""

    intercept: Bounded
    coefficients: tuple[Bounded, ...]
    factors: tuple[Factor, ...]


@dataclass(frozen=True, eq=False)
class LifeLines:
    """B-lives against one stress, by percent, with any other stress at its use level."""

    stress: Stress
    values: Floats
    lives: dict[float, Floats]
    bounds: dict[float, ConfidenceInterval]


def _bounds(analysis: Analysis, ratios: Sequence[Ratio], progress: Progress) -> ConfidenceInterval | None:
    kind, options, fit = bounds_kind(analysis), analysis.settings.fit, analysis.need(STRESS_FIT)
    resamples = analysis.get(STRESS_RESAMPLES) if kind == "bootstrap" else None
    if kind is None or (kind == "bootstrap" and not resamples):
        return None
    tail = (1 - options.confidence) / (2 if options.sides == "two" else 1)
    range_of, z = (likelihood_range if kind == "likelihood" else fisher_range), NormalDist().inv_cdf(1 - tail)
    ends = np.empty((len(ratios), 2))
    for index, ratio in enumerate(ratios):
        progress(index / len(ratios))
        ends[index] = resamples.range(ratio, tail) if resamples else range_of(fit, ratio, z)
    if options.sides != "two":
        ends[:, int(options.sides == "lower")] = np.nan
    return ConfidenceInterval(ends[:, 0], ends[:, 1])


def _as_lives(found: ConfidenceInterval) -> ConfidenceInterval:
    low, high = (np.exp(np.where(np.abs(end) < 700, end, np.nan)) for end in (found.low, found.high))
    return ConfidenceInterval(low, high)


def _effects(analysis: Analysis, progress: Progress) -> Effects:
    fit = analysis.need(STRESS_FIT)
    model, free, use = fit.model, fit.spec.free, fit.log_life(analysis.use)

    def coefficient(value: float, place: int) -> Bounded:
        return Bounded(value, _bounds(analysis, [fit.likelihood.ratio(np.eye(len(free) + 1)[place])], progress))

    def factor(values: tuple[float, ...]) -> Factor:
        ratio = Ratio(use.weights - fit.log_life(values).weights, 0.0)
        found = _bounds(analysis, [ratio], progress) if ratio.weights[:-1].any() else None
        bounded = Bounded(math.exp(ratio.at(fit.point)), _as_lives(found) if found else None)
        return Factor(values, level_label(model.stresses, values), bounded)

    coefficients = tuple(
        coefficient(value, 1 + free.index(place)) if place in free else Bounded(value, None)
        for place, value in enumerate(model.coefficients)
    )
    return Effects(coefficient(model.intercept, 0), coefficients, tuple(map(factor, fit.compared_levels)))


def span_around(stress: Stress, values: Sequence[float]) -> Floats:
    """A little more than `values` cover, evenly on the law's scale, and rising."""
    x = stress.x_of(values)
    margin = _MARGIN * (float(np.ptp(x)) or abs(float(x[0])) or 1.0)
    low = max(x.min() - margin, x.min() / 2) if stress.law.of_temperature else x.min() - margin
    return np.sort(stress.value_at(np.linspace(low, x.max() + margin, _POINTS)))


def _lines_against(analysis: Analysis, place: int, progress: Progress) -> LifeLines:
    fit = analysis.need(STRESS_FIT)
    stress, levels = fit.data.stresses[place], np.tile(analysis.use, (_POINTS, 1))
    levels[:, place] = span_around(stress, [*fit.data.tested[place], analysis.use[place]])
    lives, bounds = {}, {}
    for percent in LINE_PERCENTS:
        lives[percent] = fit.model.life(percent / 100, levels)
        z = float(fit.spec.family.shape.quantile(np.array(percent / 100)))
        ratios = [fit.log_life(level, z) for level in levels]
        if found := _bounds_along(analysis, ratios, progress):
            bounds[percent] = _as_lives(found)
    return LifeLines(stress, levels[:, place], lives, bounds)


def _bounds_along(analysis: Analysis, ratios: Sequence[Ratio], progress: Progress) -> ConfidenceInterval | None:
    """Likelihood-ratio bounds are found at a few knots. Between them they keep their distance in standard errors."""
    if bounds_kind(analysis) != "likelihood":
        return _bounds(analysis, ratios, progress)
    fit, knots = analysis.need(STRESS_FIT), np.linspace(0, len(ratios) - 1, _KNOTS).round().astype(int)
    found = _bounds(analysis, [ratios[knot] for knot in knots], progress)
    assert found
    below, above = np.array([fisher_range(fit, ratio, 1) for ratio in ratios]).T
    centre, error, places = (below + above) / 2, (above - below) / 2, np.arange(len(ratios))
    low, high = (
        centre + error * np.interp(places, knots, (end - centre[knots]) / error[knots])
        for end in (found.low, found.high)
    )
    return ConfidenceInterval(low, high)


def _bounded_inputs(a: Analysis) -> object:
    if not (a.has_stress and a.result):
        return None
    options, kind = a.settings.fit, bounds_kind(a)
    if kind == "bootstrap" and STRESS_RESAMPLES not in a.outcomes:
        return None
    resamples = a.get(STRESS_RESAMPLES) if kind == "bootstrap" else None
    return a.result, kind, resamples, options.confidence, options.sides


def _is_quick(analysis: Analysis) -> bool:
    return bounds_kind(analysis) != "likelihood"


LEVEL_CHECKS = Stage(
    "Testing the levels",
    lambda a: a.get(STRESS_FIT),
    lambda a, progress: check_levels(a.need(STRESS_FIT), progress),
    lambda a: a.work_size <= SMALL and len(a.need(STRESS_FIT).data.levels) <= 8,
)
EFFECTS = Stage("Bounds", _bounded_inputs, _effects, _is_quick)
LIFE_LINES = Stage(
    "Bounds",
    _bounded_inputs,
    lambda a, progress: tuple(_lines_against(a, place, progress) for place in range(len(a.use))),
    _is_quick,
    routine=False,
)


def without_outlier(analysis: Analysis) -> Sheet:
    """Excludes the rows of the level that breaks the law, if there is one."""
    sheet, checks = analysis.dataset.sheet, analysis.get(LEVEL_CHECKS)
    return sheet.with_excluded(checks.outlier.level.sample.data.row, True) if checks and checks.outlier else sheet
