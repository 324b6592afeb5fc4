"""The contour of a likelihood in one or two parameters, and the extremes of a quantity along it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.estimation.estimate import LikelihoodSurface
from workbench.stats.estimation.maximum_likelihood import RidgeSurface
from workbench.stats.inference.confidence.quantities import Quantity
from workbench.stats.inference.confidence.ridge_region import ridge_outline
from workbench.stats.models.distribution import Distribution

_FARTHEST = 60.0  # standard errors; a region that reaches this far is taken to be open
_RAYS = 180


def axes_of(surface: LikelihoodSurface) -> Floats:
    """Columns that are independent steps of one standard error. A flat direction gets a very long one."""
    information = surface.information if np.isfinite(surface.information).all() else np.nan_to_num(surface.information)
    scale = 1 / np.sqrt(np.maximum(np.abs(information.diagonal()), 1e-24))
    curvatures, directions = np.linalg.eigh(information * scale * scale[:, None])
    return np.asarray(scale[:, None] * directions / np.sqrt(np.maximum(curvatures, 1e-10)))


@dataclass(frozen=True, eq=False)
class Contour:
    """The models around a likelihood region; None where it does not close.

    Where the region runs into the edge of the parameters, such as a slope of 0, `inward` has a model a little inside.
    """

    models: list[Distribution | None]
    inward: dict[int, Distribution]

    def extremes(self, quantity: Quantity) -> tuple[Floats, Floats]:
        """The lowest and highest scaled values; NaN where they run off."""
        unknown = np.full(quantity.at.shape, np.nan)
        values = np.array([quantity.scaled(model) if model else unknown for model in self.models])
        low, high = -ring_maximum(-values), ring_maximum(values)
        for index, model in self.inward.items():
            drift = values[index] - quantity.scaled(model)
            low, high = np.where(drift < -1, np.nan, low), np.where(drift > 1, np.nan, high)
        return low, high


def _contour_radius(
    surface: LikelihoodSurface, top: float, drop: float, ray: Floats, guess: float
) -> tuple[float, bool]:
    return distance_to_drop(lambda distance: top - surface.log_likelihood_at(surface.mle + distance * ray), drop, guess)


def distance_to_drop(fall_at: Callable[[float], float], drop: float, guess: float) -> tuple[float, bool]:
    """In how many standard errors the log-likelihood falls by `drop`, and whether the parameters end before it has."""
    inside, outside, distance, at_edge = 0.0, math.inf, guess, False
    last = 0.0, 0.0  # a distance and its ratio
    for _ in range(80):
        fall = fall_at(distance)
        # The root of the fall is nearly linear in the distance.
        ratio = math.sqrt(max(fall, 1e-300) / drop) if not math.isnan(fall) else math.inf
        if abs(ratio - 1) < 1e-6:
            return distance, False
        if ratio < 1:
            inside = distance
        else:
            outside, at_edge = distance, ratio == math.inf
        if outside - inside < 1e-8:
            break
        if inside > _FARTHEST:
            return math.inf, False
        secant = distance + (1 - ratio) * (distance - last[0]) / (ratio - last[1]) if ratio != last[1] else math.nan
        last, distance = (distance, ratio), min(secant if secant > 0 else distance / ratio, 4 * distance)
        if outside < math.inf and not inside < distance < outside:
            distance = (inside + outside) / 2
    return inside, at_edge


def contour(surface: LikelihoodSurface, drop: float, count: int = _RAYS) -> Contour:
    axes, top = axes_of(surface), surface.log_likelihood_at(surface.mle)
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    rays = np.array([[1.0], [-1.0]]) if surface.mle.size == 1 else np.column_stack((np.cos(angles), np.sin(angles)))
    if drop < 1e-9:
        return Contour([surface.model_at(surface.mle)] * len(rays), {})
    if isinstance(surface, RidgeSurface):
        return Contour(ridge_outline(surface, drop, min(float(np.linalg.norm(axes[0])), 1), count // 2 + 1), {})
    found, guess = Contour([], {}), math.sqrt(2 * drop)
    for index, ray in enumerate(rays @ axes.T):
        distance, at_edge = _contour_radius(surface, top, drop, ray, guess)
        if distance == math.inf:
            found.models.append(None)
            continue
        guess = distance or guess
        found.models.append(surface.model_at(surface.mle + distance * ray))
        if at_edge:
            found.inward[index] = surface.model_at(surface.mle + distance * (1 - 1e-4) * ray)
    return found


def lopsided_contour(surface: LikelihoodSurface, drop: float, count: int) -> Contour:
    """For a convex region whose maximum lies against a steep wall, where the information says little of its shape.

    A few rays find the region's middle and its axes, and the contour is traced from there.
    """
    if drop < 1e-3 or surface.mle.size != 2 or isinstance(surface, RidgeSurface):
        return contour(surface, drop, count)
    floor = surface.log_likelihood_at(surface.mle) - drop
    angles = np.linspace(0, 2 * np.pi, 8, endpoint=False)
    for stretch in (30, 1):
        top = surface.log_likelihood_at(surface.mle)
        rays = stretch * np.column_stack((np.cos(angles), np.sin(angles))) @ axes_of(surface).T
        radii = np.array([_contour_radius(surface, top, top - floor, ray, 1 / stretch)[0] for ray in rays])
        if not np.isfinite(radii).all():
            break
        rim = surface.mle + radii[:, None] * rays
        middle = rim.mean(axis=0)
        if not surface.log_likelihood_at(middle) > floor:
            break
        surface = replace(surface, mle=middle, information=np.linalg.pinv(np.cov(rim.T), 1e-15))
    return contour(surface, surface.log_likelihood_at(surface.mle) - floor, count)


def ring_maximum(values: Floats) -> Floats:
    """The top of the parabola through the highest of a ring of values and its neighbours. NaN beside a gap."""
    ranked = np.where(np.isnan(values), -np.inf, values)
    top, columns = np.argmax(ranked, axis=0), np.arange(values.shape[1])
    before, peak, after = (values[(top + shift) % len(values), columns] for shift in (-1, 0, 1))
    if len(values) < 3:
        return np.where(np.isnan(before), np.nan, peak)
    lift = (after - before) ** 2 / (8 * (2 * peak - before - after))
    return np.where(np.isnan(before) | np.isnan(after), np.nan, peak + np.where(np.isfinite(lift), lift, 0))
