"""Least squares on probability paper."""

import math
from collections.abc import Mapping

import numpy as np

from workbench.errors import WorkbenchError
from workbench.stats.arrays import Floats, dot
from workbench.stats.estimation.methods import Method
from workbench.stats.estimation.threshold import best_gap, no_gamma_straightens, require_gamma_below
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import Family, LocationScale
from workbench.stats.models.papers import PAPERS
from workbench.stats.models.shifted_exponential import ShiftedExponential
from workbench.stats.nonparametric.ranks import Points

_EXPONENTIAL = PAPERS["exponential"]


def correlation(x: Floats, y: Floats, weight: Floats) -> float | None:
    if x.size < 2 or x[0] == x[-1] or y[0] == y[-1]:
        return None
    share = weight / weight.sum()
    dx, dy = (x - dot(share, x)) / (x[-1] - x[0]), y - dot(share, y)
    weighted = share * dx
    return min(dot(weighted, dy) / math.sqrt(dot(weighted, dx) * dot(share * dy, dy)), 1.0)


def straightness(points: Points, model: Distribution) -> float | None:
    """The correlation coefficient of the points on the model's own paper; None if it has no such paper."""
    if isinstance(model, ShiftedExponential):
        return correlation(points.time, _EXPONENTIAL.y(points.fraction), points.weight)
    if not isinstance(model, LocationScale):
        return None
    paper = PAPERS[model.family.paper]
    shown = points.after(model.gamma) if paper.logarithmic else points
    return correlation(paper.x(shown.time - model.gamma), paper.y(shown.fraction), shown.weight)


def regress(points: Points, family: Family, method: Method, held: Mapping[str, float]) -> LocationScale:
    """The least-squares line. A failure at time 0 is left out of a log axis."""
    if family.sigma_name is None:
        return _through_origin(points, family, method, held)
    gamma = held.get("gamma", 0.0)
    if family.has_gamma and "gamma" not in held:
        gamma = straightest_gamma(points, family)
    elif len(points):
        require_gamma_below(gamma, float(points.time[0]) if family.logarithmic else math.inf)
    location, sigma = family.location_in(held, gamma), family.sigma_in(held)
    if location is not None and sigma is not None:
        return LocationScale(family, location, sigma, gamma)
    shown = points.after(gamma) if family.logarithmic else points
    _require_points(shown, family.sigma_name if location is None and sigma is None else None)
    x, y = family.x_of(shown.time, gamma), family.shape.quantile(shown.fraction)
    return LocationScale(family, *_line(x, y, shown.weight, method, location, sigma, family.location_name), gamma)


def regress_shifted_exponential(points: Points, method: Method, held: Mapping[str, float]) -> ShiftedExponential:
    """The line on exponential paper that need not pass through the origin. It may put γ after the first failure."""
    if len(held) < 2:
        _require_points(points, None if held else "scale")
        x, y = points.time, _EXPONENTIAL.y(points.fraction)
        gamma, scale = _line(x, y, points.weight, method, held.get("gamma"), held.get("scale"), "gamma")
        return ShiftedExponential(scale, gamma)
    return ShiftedExponential(held["scale"], held["gamma"])


def _line(
    x: Floats,
    y: Floats,
    weight: Floats,
    method: Method,
    location: float | None,
    sigma: float | None,
    location_name: str,
) -> tuple[float, float]:
    """The location and sigma of y = (x - location) / sigma, either of which may be given."""
    share = weight / weight.sum()
    pivot_x, pivot_y = (dot(share, x), dot(share, y)) if location is None else (location, 0.0)
    if sigma is None:
        dx, dy = x - pivot_x, y - pivot_y
        weighted = share * dx
        cross = dot(weighted, dy)
        if not cross > 0:
            raise WorkbenchError(
                f"No rising line through the held {location_name} fits the points. Release it or change it."
            )
        sigma = cross / dot(share * dy, dy) if method.x_on_y else dot(weighted, dx) / cross
    return pivot_x - sigma * pivot_y, sigma


def _require_points(points: Points, slope_name: str | None) -> None:
    """One point is enough unless the slope, which is then named, is free as well as the location."""
    if not len(points):
        raise WorkbenchError("There is no failure after time 0 to draw a line through. Add failure times.")
    if slope_name and points.time[0] == points.time[-1]:
        raise WorkbenchError(
            "A line needs two distinct failure times, and every failure here is at the same time. "
            f"Add failures, or hold the slope ({slope_name}) at a value you trust, as Weibayes does."
        )


def _through_origin(points: Points, family: Family, method: Method, held: Mapping[str, float]) -> LocationScale:
    if family.location_name in held:
        return family.model(held)
    _require_points(points.after(0), None)
    x, y, weight = points.time, PAPERS[family.paper].y(points.fraction), points.weight
    cross = dot(weight * x, y)
    scale = cross / dot(weight * y, y) if method.x_on_y else dot(weight * x, x) / cross
    return LocationScale(family, math.log(scale), 1.0)


def straightest_gamma(points: Points, family: Family) -> float:
    """The γ below the first failure that maximises the correlation."""
    if np.count_nonzero(np.diff(points.time)) < 2:
        raise WorkbenchError(
            "Finding γ (gamma) needs three distinct failure times. Add failures, hold γ, or use two parameters."
        )
    first = float(points.time[0])
    beyond_first, y = points.time - first, family.shape.quantile(points.fraction)
    gap = best_gap(lambda gap: correlation(np.log1p(beyond_first / gap), y, points.weight) or 0.0, beyond_first[-1])
    if gap is None:
        raise no_gamma_straightens(family)
    return first - gap
