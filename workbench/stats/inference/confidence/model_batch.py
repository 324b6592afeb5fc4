"""Many compound models of one form, evaluated together."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from workbench.caching import cached_property
from workbench.stats.arrays import Floats, floats
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.models.distribution import Distribution

_NODES = np.linspace(-7.5, 7.5, 151)
_FRACTIONS = 1 / (1 + np.exp(-np.arange(-12.0, 25)))


class ModelBatch(Distribution):
    """Every answer is an array with an entry for each point, and times broadcast against the points' own shape.

    It serves the search for profile bounds, and has no quantiles. A time before a part's γ counts as just after it.
    """

    def __init__(self, space: ParameterSpace, points: Floats) -> None:
        self._space = space
        coordinates = points.transpose(-1, *range(points.ndim - 1))
        origins, steps = space.axes.reshape(2, space.parts, *[1] * (points.ndim - 1))
        self._locations = origins + steps * coordinates[space.scales]
        self._shapes = np.exp(coordinates[space.shapes]) / steps
        self._gammas = coordinates[space.gammas] * space.unit if space.shifted else np.zeros(origins.shape)
        self._weights = space.weights(points).transpose(-1, *range(points.ndim - 1))

    @property
    def name(self) -> str:
        return self._space.structure.name

    @property
    def parameters(self) -> dict[str, Any]:
        return self._parameters

    @cached_property
    def _parameters(self) -> dict[str, Floats]:
        gammas = list(self._gammas) if self._space.shifted else []
        own = list(zip(self._space.families, self._locations, self._shapes, strict=True))
        locations = [at if family.location_name == "mu" else np.exp(at) for family, at, _ in own]
        shapes = [1 / shape if family.sigma_name == "sigma" else shape for family, _, shape in own]
        return dict(zip(self._space.names, [*locations, *shapes, *gammas, *self._weights], strict=True))

    def _z(self, part: int, time: ArrayLike) -> tuple[Floats, Floats | float]:
        """With dt/dx, for the x of the part's own axis."""
        family = self._space.families[part]
        age = np.maximum(floats(time) - self._gammas[part], 1e-300) if family.logarithmic else 1.0
        x = np.log(age) if family.logarithmic else floats(time)
        z = np.minimum(self._shapes[part] * (x - self._locations[part]), 600)
        return z if family.shape.exponential_hazard else np.maximum(z, -600), age

    def _log_survival(self, part: int, time: ArrayLike) -> Floats:
        return self._space.families[part].shape.log_survival(self._z(part, time)[0])

    def _log_survival_and_rate(self, part: int, time: ArrayLike) -> tuple[Floats, Floats]:
        shape, (z, stretch) = self._space.families[part].shape, self._z(part, time)
        log_survival = shape.log_survival(z)
        rate = -log_survival if shape.exponential_hazard else np.exp(shape.density_terms(z)[0] - log_survival)
        return log_survival, rate * self._shapes[part] / stretch

    def _by_group(self, by_part: Sequence[Floats]) -> Floats:
        parts = np.array(by_part)
        return parts if self._space.structure.is_mixture else np.tensordot(self._space.members, parts, 1)

    def _log_reliability(self, logs: Floats) -> Floats:
        """From each group's."""
        failed = -(self._weights * np.expm1(logs)).sum(axis=0)
        return np.where(failed < 0.5, np.log1p(-np.minimum(failed, 0.5)), _log_sum(np.log(self._weights) + logs))

    def _log_density(self, time: ArrayLike) -> tuple[Floats, Floats]:
        """With each group's log reliability."""
        parts = [self._log_survival_and_rate(part, time) for part in range(self._space.parts)]
        logs, rates = map(self._by_group, zip(*parts, strict=True))
        return _log_sum(np.log(self._weights * rates) + logs), logs

    def log_reliability(self, time: ArrayLike) -> Floats:
        by_part = [self._log_survival(part, time) for part in range(self._space.parts)]
        return self._log_reliability(self._by_group(by_part))

    def log_density(self, time: ArrayLike) -> Floats:
        return self._log_density(time)[0]

    def hazard(self, time: ArrayLike) -> Floats:
        log_density, logs = self._log_density(time)
        return np.exp(log_density - self._log_reliability(logs))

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
            np.exp(sum(self._log_survival(part, time) for part in group))
            for time in (edges, (edges[:-1] + edges[1:]) / 2)
        )
        return floats(edges[0] + (np.diff(edges, axis=0) * (ends[:-1] + 4 * middles + ends[1:])).sum(axis=0) / 6)

    def _group_mean(self, group: tuple[int, ...]) -> Floats:
        """By the trapezoid rule on ln t, with nodes that crowd where the group's reliability falls."""
        members = list(group)
        start, steepest = self._gammas[members].min(axis=0), self._shapes[members].mean(axis=0)
        centre = -np.logaddexp.reduce(-self._locations[members] * steepest) / steepest
        nodes = _NODES.reshape(-1, *[1] * centre.ndim)
        age = np.exp(np.clip(centre + np.sinh(nodes) / steepest, -600, 600))
        surviving = np.exp(sum(self._log_survival(part, start + age) for part in group))
        return floats(start + (surviving * age * np.cosh(nodes)).sum(axis=0) * (_NODES[1] - _NODES[0]) / steepest)


def _log_sum(logs: Floats) -> Floats:
    """Over the first axis; several times as fast as np.logaddexp.reduce."""
    top = np.maximum(logs.max(axis=0), -1e300)
    return floats(top + np.log(np.exp(logs - top).sum(axis=0)))
