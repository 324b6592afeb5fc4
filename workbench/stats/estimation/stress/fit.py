"""Maximum likelihood for life against stress, and the ordinary estimate that it gives at any one level."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.stats.arrays import Floats
from workbench.stats.estimation.estimate import Estimate, LikelihoodSurface
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.stress.data import StressData
from workbench.stats.estimation.stress.likelihood import LinearLikelihood, Ratio
from workbench.stats.estimation.stress.requirements import require_estimable
from workbench.stats.models.families import Family, LocationScale
from workbench.stats.models.life_stress import StressModel, design_of, level_label
from workbench.stats.nonparametric.sample import Sample

_LARGEST_LOG_FACTOR = 100.0


@dataclass(frozen=True)
class StressSpec:
    """`held` may hold the shape, by its name. `coefficients` has one for each stress: held, or None to estimate."""

    family: Family
    held: Mapping[str, float]
    coefficients: tuple[float | None, ...]

    @property
    def sigma(self) -> float | None:
        return self.family.sigma_in(self.held)

    @property
    def free(self) -> list[int]:
        """The places of the stresses whose coefficients are estimated."""
        return [place for place, value in enumerate(self.coefficients) if value is None]

    @property
    def known(self) -> Floats:
        """The held coefficients, with 0 for the others."""
        return np.array([value or 0.0 for value in self.coefficients])

    def design(self, data: StressData, values: ArrayLike) -> tuple[Floats, Floats]:
        """The columns with an estimated coefficient, and the part of ln T that is known."""
        x, offset = design_of(data.stresses, values)
        return x[..., self.free], offset + x @ self.known


@dataclass(frozen=True, eq=False)
class StressFit:
    """`point` is the maximum, in the coordinates of `likelihood`."""

    data: StressData
    spec: StressSpec
    likelihood: LinearLikelihood
    point: Floats
    log_likelihood: float

    @cached_property
    def model(self) -> StressModel:
        spec, found = self.spec, self.likelihood.coefficients(self.point)
        coefficients = spec.known
        coefficients[spec.free] = found[1:]
        sigma = self.likelihood.sigma(self.point)
        return StressModel(spec.family, self.data.stresses, float(found[0]), tuple(coefficients.tolist()), sigma)

    @property
    def free_count(self) -> int:
        return int(self.likelihood.free_axes.shape[1])

    @cached_property
    def information(self) -> Floats:
        return self.likelihood.information(self.point)

    @cached_property
    def locations(self) -> Floats:
        """Of ln T, for each row."""
        return self.model.location(self.data.values)

    @cached_property
    def compared_levels(self) -> list[tuple[float, ...]]:
        """The levels; for a continuous stress, those of the rows with the longest and the shortest fitted life."""
        if self.data.levels:
            return [level.values for level in self.data.levels]
        used = np.flatnonzero(self.data.data.count > 0)
        ends = used[[np.argmax(self.locations[used]), np.argmin(self.locations[used])]]
        return sorted(map(tuple, self.data.values[ends].tolist()))

    def log_life(self, values: ArrayLike, z: float = 0.0) -> Ratio:
        """The location at one level, plus σ z."""
        columns, offset = self.spec.design(self.data, values)
        weights, constant = self.likelihood.ratio(np.append(1.0, columns), z)
        return Ratio(np.append(weights[:-1], weights[-1] + offset), constant)

    def sample_at(self, use: Sequence[float]) -> Sample:
        """Every unit at its equivalent age: the age at which it would have had as much wear at the level `use`."""
        log_factors = self.model.location(use) - self.locations
        if not np.abs(log_factors).max() < _LARGEST_LOG_FACTOR:
            raise WorkbenchError(
                f"At {level_label(self.data.stresses, use)} the law changes life by a factor of over 1e43, which "
                "means nothing. Check the use level, its unit and any held coefficient."
            )
        return self.data.scaled(np.exp(log_factors))

    @cached_property
    def residuals(self) -> Sample:
        """Each age over the fitted scale at its own stress, exp(location). They should follow `residual_model`."""
        return self.data.scaled(np.exp(-np.clip(self.locations, -300, 300)))

    @property
    def residual_model(self) -> LocationScale:
        return LocationScale(self.spec.family, 0.0, self.model.sigma)

    def estimate_at(self, use: Sequence[float]) -> Estimate:
        """Its surface spans every coefficient, so its bounds allow for the extrapolation."""
        return Estimate(
            self.model.at(use), MLE, self.free_count, frozenset(self.spec.held), surface=lambda: self._surface(use)
        )

    def _surface(self, use: Sequence[float]) -> "StressSurface":
        likelihood, location, free = self.likelihood, self.log_life(use), self.free_count

        def whole(point: Floats) -> Floats:
            return np.concatenate((point, self.point[free:]))

        def model_at(point: Floats) -> LocationScale:
            full = whole(point)
            full[-1] = max(full[-1], 1e-9)  # a random draw may overshoot a slope of 0
            return LocationScale(self.spec.family, location.at(full), likelihood.sigma(full))

        def log_likelihood_at(point: Floats) -> float:
            return likelihood.value(whole(point)).loglik

        return StressSurface(self.point[:free], self.information, model_at, log_likelihood_at, self, location)


@dataclass(frozen=True, eq=False)
class StressSurface(LikelihoodSurface):
    """In all the coordinates of `fit`. The models are those at the level whose `location` is given."""

    fit: StressFit
    location: Ratio


def fit_stress(data: StressData, spec: StressSpec) -> StressFit:
    data.data.require_not_negative(spec.family.name)
    require_estimable(data, spec.free)
    likelihood = LinearLikelihood(data.data, spec.family.shape, *spec.design(data, data.values), spec.sigma)
    summit = likelihood.maximize()
    if not likelihood.is_regular(summit):
        shape = f" or {spec.family.sigma_name}" if spec.sigma is None else ""
        late = ", or late entry hides how many units failed unseen" if data.data.late_units else ""
        raise WorkbenchError(
            "The likelihood has no finite maximum: the failures could all lie exactly on the law, or a level shows "
            f"only that its units had failed by the first inspection{late}. Add data, or hold a coefficient{shape} "
            "at a value you trust."
        )
    return StressFit(data, spec, likelihood, summit.point, summit.loglik)
