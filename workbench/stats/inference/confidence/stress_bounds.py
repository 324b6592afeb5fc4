"""Bounds on a fit of life against stress: on a coefficient or a log life, and the region at one level."""

import math
from dataclasses import dataclass

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.estimation.estimate import LikelihoodSurface
from workbench.stats.estimation.stress.fit import StressFit, StressSurface
from workbench.stats.estimation.stress.likelihood import Ratio
from workbench.stats.inference.confidence.likelihood_region import distance_to_drop


def _covariance(fit: StressFit) -> Floats:
    """In all the coordinates, with 0 for a held one."""
    axes = fit.likelihood.free_axes
    return np.asarray(axes @ np.linalg.solve(fit.information, axes.T))


def standard_error(fit: StressFit, ratio: Ratio) -> float:
    gradient = ratio.gradient(fit.point)
    return math.sqrt(max(float(gradient @ _covariance(fit) @ gradient), 0.0))


def fisher_range(fit: StressFit, ratio: Ratio, z: float) -> tuple[float, float]:
    centre, reach = ratio.at(fit.point), z * standard_error(fit, ratio)
    return centre - reach, centre + reach


def likelihood_range(fit: StressFit, ratio: Ratio, z: float) -> tuple[float, float]:
    """Where the profile log-likelihood has fallen by z² / 2; NaN where it never does."""
    centre, error = ratio.at(fit.point), standard_error(fit, ratio)
    if z < 1e-4 or not error:
        return centre, centre

    def end(step: float) -> float:
        profile = _Profile(fit)

        def fall(distance: float) -> float:
            normal = ratio.normal(centre + distance * step)
            return fit.log_likelihood - profile.best_where(normal[None], np.array([-ratio.constant]))

        distance, at_edge = distance_to_drop(fall, z * z / 2, z)
        return math.nan if at_edge or distance == math.inf else centre + distance * step

    return end(-error), end(error)


@dataclass
class _Profile:
    """The likeliest point on one plane after another. Each search sets out from the last one's end."""

    fit: StressFit

    def __post_init__(self) -> None:
        self._last, self._covariance = self.fit.point, _covariance(self.fit)

    def best_where(self, normals: Floats, targets: Floats) -> float:
        """The highest log-likelihood among the points with `normals` @ point = `targets`."""
        likelihood, free = self.fit.likelihood, self.fit.likelihood.free_axes
        axes = free @ np.linalg.svd(normals @ free)[2][len(normals) :].T
        # The second way leaves the slope alone, for where the first would take it below 0.
        level = self._covariance.copy()
        level[-1], level[:, -1] = 0, 0
        for origin, metric in ((self._last, self._covariance), (self.fit.point, self._covariance), (self._last, level)):
            pull = np.linalg.lstsq(normals @ metric @ normals.T, targets - normals @ origin, rcond=1e-14)[0]
            start = origin + metric @ normals.T @ pull
            if np.allclose(normals @ start, targets, atol=1e-7 * np.abs(normals).max()):
                summit = likelihood.maximize_along(start, axes)
                if summit.converged and summit.loglik > -math.inf:
                    self._last = summit.point
                    return summit.loglik
        return -math.inf


def at_one_level(surface: StressSurface) -> LikelihoodSurface:
    """The profile likelihood of the location and the shape at the surface's level, on which all its answers depend."""
    fit, profile = surface.fit, _Profile(surface.fit)
    normals = np.vstack((np.append(surface.location.weights[:-1], 0), np.eye(fit.point.size)[-1]))
    normals[0] /= np.linalg.norm(normals[0])
    normals = normals[: 2 if fit.spec.sigma is None else 1]
    top = normals @ fit.point
    return LikelihoodSurface(
        top,
        np.linalg.inv(normals @ _covariance(fit) @ normals.T),
        lambda point: surface.model_at((fit.point + (point - top) @ normals)[: fit.free_count]),
        lambda point: profile.best_where(normals, point) if point[1:].min(initial=1) > 0 else -math.inf,
    )
