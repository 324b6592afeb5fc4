"""Many compound models of one form, evaluated together."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from workbench.stats.arrays import Floats, floats
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.models.distribution import Distribution

_NODES = np.linspace(-7.5, 7.5, 151)
_FRACTIONS = 1 / (1 + np.exp(-np.arange(-12.0, 25)))


class ModelBatch(Distribution):
    """Every answer is an array with an entry for each point, and times broadcast against the points' own shape.

    It steers the search for profile bounds, whose results are then read from ordinary models. It has no quantiles.
    """

    def __init__(self, space: ParameterSpace, points: Floats) -> None:
        self._space, self._points = space, points
        origins, steps = np.array([*map(space.axis, range(space.parts))]).T
        self._locations = np.moveaxis(origins + steps * points[..., space.scales], -1, 0)
        self._shapes = np.moveaxis(np.exp(points[..., space.shapes]) / steps, -1, 0)
        self._gammas = np.zeros(space.parts)
        if space.shifted:
            self._gammas = np.moveaxis(points[..., space.gammas], -1, 0) * space.unit
        self._weights = np.moveaxis(space.weights(points), -1, 0)

    @property
    def name(self) -> str:
        return self._space.structure.name

    @property
    def parameters(self) -> dict[str, Any]:
        gammas = list(self._gammas) if self._space.shifted else []
        own = list(zip(self._space.families, self._locations, self._shapes, strict=True))
        locations = [at if family.location_name == "mu" else np.exp(at) for family, at, _ in own]
        shapes = [1 / shape if family.sigma_name == "sigma" else shape for family, _, shape in own]
        return dict(zip(self._space.names, [*locations, *shapes, *gammas, *self._weights], strict=True))

    def _part(self, part: int, time: ArrayLike) -> tuple[Floats, Floats]:
        """Its cumulative hazard and its failure rate."""
        family = self._space.families[part]
        age = np.maximum(floats(time) - self._gammas[part], 1e-300) if family.logarithmic else 1.0
        x = np.log(age) if family.logarithmic else floats(time)
        z = np.minimum(self._shapes[part] * (x - self._locations[part]), 600)
        if not family.shape.exponential_hazard:
            z = np.maximum(z, -600)
        return -family.shape.log_survival(z), np.exp(family.shape.log_hazard(z)) * self._shapes[part] / age

    def _groups(self, time: ArrayLike) -> tuple[Floats, Floats]:
        """Each group's cumulative hazard and failure rate."""
        parts = np.array([self._part(part, time) for part in range(self._space.parts)])
        groups = np.tensordot(self._space.members, parts, 1)
        return groups[:, 0], groups[:, 1]

    def log_reliability(self, time: ArrayLike) -> Floats:
        cumulative = self._groups(time)[0]
        failed = -(self._weights * np.expm1(-cumulative)).sum(axis=0)
        late = np.logaddexp.reduce(np.log(self._weights) - cumulative)
        return floats(np.where(failed < 0.5, np.log1p(-np.minimum(failed, 0.5)), late))

    def log_density(self, time: ArrayLike) -> Floats:
        cumulative, rate = self._groups(time)
        return floats(np.logaddexp.reduce(np.log(self._weights * rate) - cumulative))

    def mean(self) -> Any:
        # The mean is finite, and so asked for, only where a group that never fails has no weight.
        groups = zip(self._weights, self._space.groups, strict=True)
        mean_of = self._group_mean if self._space.all_weibull else self._mixed_mean
        return sum(weight * mean_of(group) for weight, group in groups if group)

    def _mixed_mean(self, group: tuple[int, ...]) -> Floats:
        """By Simpson's rule, between the quantiles of all the group's parts."""
        quantiles = []
        for part in group:
            family = self._space.families[part]
            x = self._locations[part] + np.multiply.outer(family.shape.quantile(_FRACTIONS), 1 / self._shapes[part])
            quantiles.append(self._gammas[part] + np.exp(np.minimum(x, 300)) if family.logarithmic else x)
        edges = np.sort(np.concatenate(quantiles), axis=0)
        ends, middles = (
            np.exp(-sum(self._part(part, time)[0] for part in group)) for time in (edges, (edges[:-1] + edges[1:]) / 2)
        )
        return floats(edges[0] + (np.diff(edges, axis=0) * (ends[:-1] + 4 * middles + ends[1:])).sum(axis=0) / 6)

    def _group_mean(self, group: tuple[int, ...]) -> Floats:
        """By the trapezoid rule on ln t, with nodes that crowd where the group's reliability falls."""
        members = list(group)
        start, steepest = self._gammas[members].min(axis=0), self._shapes[members].mean(axis=0)
        centre = -np.logaddexp.reduce(-self._locations[members] * steepest) / steepest
        nodes = _NODES.reshape(-1, *[1] * centre.ndim)
        age = np.exp(np.clip(centre + np.sinh(nodes) / steepest, -600, 600))
        surviving = np.exp(-sum(self._part(part, start + age)[0] for part in group))
        return floats(start + (surviving * age * np.cosh(nodes)).sum(axis=0) * (_NODES[1] - _NODES[0]) / steepest)
