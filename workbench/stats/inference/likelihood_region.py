"""The region of models that are nearly as likely as the best one."""

import math
from typing import Any

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.estimation.estimate import LikelihoodSurface
from workbench.stats.inference.quantities import Quantity
from workbench.stats.models.distribution import Distribution

_FARTHEST = 60.0  # standard errors; a region that reaches this far is taken to be open
_RAYS = 180


def axes_of(surface: LikelihoodSurface) -> Floats:
    """Columns that are independent steps of one standard error. A flat direction gets a very long one."""
    information = np.nan_to_num(surface.information)
    scale = 1 / np.sqrt(np.maximum(np.abs(np.diag(information)), 1e-24))
    curvatures, directions = np.linalg.eigh(information * scale * scale[:, None])
    return np.asarray(scale[:, None] * directions / np.sqrt(np.maximum(curvatures, 1e-10)))


def _contour_radius(surface: LikelihoodSurface, top: float, drop: float, ray: Floats, guess: float) -> float | None:
    """How far along a ray the log-likelihood has fallen by `drop`. The root of the fall is nearly linear."""
    inside, outside, distance = 0.0, math.inf, guess
    for _ in range(60):
        fall = top - surface.log_likelihood_at(surface.mle + distance * ray)
        ratio = math.sqrt(max(fall, 1e-300) / drop) if not math.isnan(fall) else math.inf
        if abs(ratio - 1) < 1e-6 or outside - inside < 1e-7:
            break
        inside, outside = (distance, outside) if ratio < 1 else (inside, distance)
        if inside > _FARTHEST:
            return None
        distance = min(distance / ratio, 4 * distance)
        if outside < math.inf and not inside < distance < outside:
            distance = (inside + outside) / 2
    return distance


def contour(surface: LikelihoodSurface, drop: float) -> list[Distribution | None]:
    """Models around the contour of a region of one or two parameters; None where it does not close."""
    axes, top = axes_of(surface), surface.log_likelihood_at(surface.mle)
    angles = np.linspace(0, 2 * np.pi, _RAYS, endpoint=False)
    rays = np.array([[1.0], [-1.0]]) if surface.mle.size == 1 else np.column_stack((np.cos(angles), np.sin(angles)))
    models: list[Distribution | None] = []
    distance = None
    for ray in rays @ axes.T:
        distance = _contour_radius(surface, top, drop, ray, distance or math.sqrt(2 * drop))
        models.append(None if distance is None else surface.model_at(surface.mle + distance * ray))
    return models


def extreme(surface: LikelihoodSurface, drop: float, quantity: Quantity, index: int, sign: int) -> Distribution | None:
    """The model in the region with the highest (sign 1) or lowest value of one element of a quantity."""
    from scipy.optimize import minimize

    axes, top = axes_of(surface), surface.log_likelihood_at(surface.mle)
    axes = axes / np.maximum(np.abs(axes).max(axis=0) / 3, 1)

    def value(steps: Floats) -> float:
        return float(np.clip(sign * quantity.scaled(surface.model_at(surface.mle + axes @ steps))[index], -1e9, 1e9))

    def room(steps: Floats) -> float:
        return (
            float(np.nan_to_num(surface.log_likelihood_at(surface.mle + axes @ steps), nan=-1e6, neginf=-1e6))
            - top
            + drop
        )

    size = surface.mle.size
    slope = np.array([value(1e-4 * step) - value(-1e-4 * step) for step in np.eye(size)]) / 2e-4
    steepness = float(np.linalg.norm(slope))
    if not steepness > 0:
        return surface.model_at(surface.mle)
    reach = _contour_radius(surface, top, drop, axes @ slope / steepness, math.sqrt(2 * drop))
    if reach is None:
        return None
    on_contour = reach * slope / steepness
    solver: dict[str, Any] = {
        "method": "SLSQP",
        "constraints": {"type": "ineq", "fun": room},
        "options": {"maxiter": 60},
    }

    def cost(steps: Floats) -> float:
        return -value(steps) / steepness

    found = minimize(cost, on_contour, bounds=[(-_FARTHEST, _FARTHEST)] * size, **solver)
    best = found.x if room(found.x) > -1e-2 and value(found.x) >= value(on_contour) else on_contour
    return None if np.abs(best).max() > 0.99 * _FARTHEST else surface.model_at(surface.mle + axes @ best)
