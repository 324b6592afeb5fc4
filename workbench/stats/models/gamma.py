"""The generalised gamma distribution in Prentice's form, and the gamma distribution that it contains."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.caching import cached_property
from workbench.stats.arrays import Floats, floats
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import Family, LocationScale
from workbench.stats.models.log_gamma import log_gamma_shape


def log_gamma_family(lam: float) -> Family:
    """At any one λ, the generalised gamma is a location-scale family in log time."""
    return Family("gengamma", "Generalised gamma", log_gamma_shape(lam), logarithmic=True)


@dataclass(frozen=True)
class GeneralisedGamma(Distribution):
    """λ = 1 is the Weibull, 0 the lognormal, -1 the Fréchet, and λ = σ the gamma."""

    mu: float
    sigma: float
    lam: float

    @property
    def name(self) -> str:
        return "gengamma"

    @property
    def parameters(self) -> dict[str, float]:
        return {"mu": self.mu, "sigma": self.sigma, "lambda": self.lam}

    @property
    def is_lopsided(self) -> bool:
        """In log time, the density falls off like a cliff on one side of μ."""
        return abs(self.lam) > 2

    @cached_property
    def line(self) -> LocationScale:
        return LocationScale(log_gamma_family(self.lam), self.mu, self.sigma)

    def log_reliability(self, time: ArrayLike) -> Floats:
        return self.line.log_reliability(time)

    def log_fraction_failed(self, time: ArrayLike) -> Floats:
        return self.line.log_fraction_failed(time)

    def log_density(self, time: ArrayLike) -> Floats:
        time = floats(time)
        return np.where(time > 0, self.line.log_density(time), np.where(time < 0, -np.inf, self._log_density_at_0()))

    def _log_density_at_0(self) -> float:
        """Near 0 the density goes as t^(1 / λσ - 1) if λ is positive, and otherwise vanishes."""
        power = self.lam * self.sigma
        if abs(power - 1) < 1e-12:
            return float(self.line.log_density(self.line.scale * 1e-100))
        return math.inf if power > 1 else -math.inf

    def quantile(self, fraction: ArrayLike) -> Floats:
        return self.line.quantile(fraction)

    def mean(self) -> float:
        return self.line.mean()


class Gamma(GeneralisedGamma):
    @staticmethod
    def of(shape: float, scale: float) -> "Gamma":
        return Gamma(math.log(shape * scale), shape**-0.5, shape**-0.5)

    @property
    def name(self) -> str:
        return "gamma"

    @property
    def parameters(self) -> dict[str, float]:
        return {"shape": self.lam**-2, "scale": self.line.scale * self.lam**2}
