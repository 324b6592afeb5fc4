"""The distributions that are a straight line on some paper: one table entry each."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from workbench.caching import cached_property
from workbench.stats.arrays import Floats, floats
from workbench.stats.models import shapes
from workbench.stats.models.distribution import Distribution


@dataclass(frozen=True)
class Family:
    """z = (x - location) / sigma has the given shape, where x is the time or its logarithm.

    A location not named `mu` is reported as a time, exp(location); a sigma not named `sigma` as a slope,
    1 / sigma. Without a sigma's name the sigma is 1.
    """

    name: str
    title: str
    shape: shapes.Shape
    logarithmic: bool
    location_name: str = "mu"
    sigma_name: str | None = "sigma"
    offers_gamma: bool = False
    has_gamma: bool = False

    @property
    def paper(self) -> str:
        return self.name.removesuffix("3")

    @cached_property
    def parameter_names(self) -> tuple[str, ...]:
        names = [self.location_name]
        if self.sigma_name:
            names.insert(1 if self.sigma_name == "sigma" else 0, self.sigma_name)
        return (*names, "gamma") if self.has_gamma else tuple(names)

    def x_of(self, time: ArrayLike, gamma: float = 0.0) -> Floats:
        if not self.logarithmic:
            return floats(time)
        age = floats(time) - gamma if gamma else floats(time)
        if not age.size:
            return age
        with np.errstate(divide="ignore"):
            return np.log(np.maximum(age, 0))

    def location_in(self, values: Mapping[str, float], gamma: float = 0.0) -> float | None:
        value = values.get(self.location_name)
        if value is None or self.location_name == "mu":
            return value
        return math.log(value - gamma if self.shape.bounded else value)

    def sigma_in(self, values: Mapping[str, float]) -> float | None:
        value = values.get(self.sigma_name) if self.sigma_name else 1.0
        return value if value is None or self.sigma_name == "sigma" else 1 / value

    def model(self, values: Mapping[str, float]) -> "LocationScale":
        gamma = values.get("gamma", 0.0)
        location, sigma = self.location_in(values, gamma), self.sigma_in(values)
        if location is None or sigma is None:
            raise KeyError(f"{self.name} needs {self.parameter_names}")
        return LocationScale(self, location, sigma, gamma)

    @property
    def name_with_gamma(self) -> str:
        return f"{self.paper}3"

    @property
    def has_constant_hazard(self) -> bool:
        return self.shape.exponential_hazard and self.logarithmic and self.sigma_name is None


_TABLE = (
    Family("weibull", "Weibull", shapes.SEV, True, "eta", "beta", offers_gamma=True),
    Family("exponential", "Exponential", shapes.SEV, True, "mttf", None),
    Family("normal", "Normal", shapes.NORMAL, False),
    Family("lognormal", "Lognormal", shapes.NORMAL, True, offers_gamma=True),
    Family("sev", "Smallest extreme value", shapes.SEV, False),
    Family("lev", "Largest extreme value", shapes.LEV, False),
    Family("logistic", "Logistic", shapes.LOGISTIC, False),
    Family("loglogistic", "Loglogistic", shapes.LOGISTIC, True),
    Family("frechet", "Fréchet", shapes.LEV, True),
    Family("ntic", "N-tic", shapes.NTIC, True, "limit", "shape", offers_gamma=True),
    Family("ultimate", "Ultimate value", shapes.ULTIMATE, True, "limit", "shape", offers_gamma=True),
)
FAMILIES = {family.name: family for family in _TABLE} | {
    family.name_with_gamma: replace(
        family, name=family.name_with_gamma, title=f"{family.title}, 3 parameters", has_gamma=True
    )
    for family in _TABLE
    if family.offers_gamma
}


@dataclass(frozen=True)
class LocationScale(Distribution):
    family: Family
    location: float
    sigma: float
    gamma: float = 0.0

    @property
    def name(self) -> str:
        return self.family.name

    @property
    def slope(self) -> float:
        return 1 / self.sigma

    @property
    def scale(self) -> float:
        return math.exp(self.location) if self.location < 709 else math.inf

    @property
    def parameters(self) -> dict[str, float]:
        family = self.family
        values = {"mu": self.location, "sigma": self.sigma, "gamma": self.gamma}
        if family.location_name != "mu":
            values[family.location_name] = self.scale + (self.gamma if family.shape.bounded else 0)
        if family.sigma_name and family.sigma_name != "sigma":
            values[family.sigma_name] = self.slope
        return {name: float(values[name]) for name in family.parameter_names}

    @property
    def earliest(self) -> float:
        return self.gamma if self.family.logarithmic else -math.inf

    def z_of(self, time: ArrayLike) -> Floats:
        return (self.family.x_of(time, self.gamma) - self.location) / self.sigma

    def log_reliability(self, time: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):
            return self.family.shape.log_survival(self.z_of(time))

    def log_fraction_failed(self, time: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):
            return self.family.shape.log_cdf(self.z_of(time))

    def log_density(self, time: ArrayLike) -> Floats:
        with np.errstate(over="ignore", invalid="ignore"):
            x = self.family.x_of(time, self.gamma)
            value = self.family.shape.density_terms((x - self.location) / self.sigma)[0] - math.log(self.sigma)
            if not self.family.logarithmic:
                return value
            value = value - x
            if np.isnan(value).any():
                value = np.where(floats(time) == self.gamma, self._log_density_at_start(), value)
                return np.where(np.isnan(value), -np.inf, value)
            return value

    def _log_density_at_start(self) -> float:
        # Far in the lower tail ln f is linear in z, or falls faster than any line.
        tail_slope = float(self.family.shape.density_terms(np.array([-500.0]))[1][0]) / self.sigma
        return -self.location if tail_slope == 1 else math.copysign(math.inf, 1 - tail_slope)

    def quantile(self, fraction: ArrayLike) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):
            x = self.location + self.sigma * self.family.shape.quantile(floats(fraction))
            return self.gamma + np.exp(x) if self.family.logarithmic else x

    def mean(self) -> float:
        if self.family.logarithmic:
            return self.gamma + self.scale * self.family.shape.exp_mean(self.sigma)
        return self.location + self.sigma * self.family.shape.mean

    def log_hazard(self, time: ArrayLike) -> Floats:
        """From the shape's own hazard, since ln f - ln R loses its digits far in the upper tail."""
        with np.errstate(all="ignore"):
            x = self.family.x_of(time, self.gamma)
            value = self.family.shape.log_hazard((x - self.location) / self.sigma) - math.log(self.sigma)
            if not self.family.logarithmic:
                return value
            if np.isfinite(x).all():
                return value - x
            return np.where(x > -np.inf, value - x, self.log_density(time))


def weibull(beta: float, eta: float, gamma: float = 0.0) -> LocationScale:
    return LocationScale(WEIBULL3 if gamma else WEIBULL, math.log(eta), 1 / beta, gamma)


WEIBULL, WEIBULL3 = FAMILIES["weibull"], FAMILIES["weibull3"]
