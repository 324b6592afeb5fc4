"""Johnson's universal CDF for healthy systems: a first Weibull slope of 1 and a finite longest life."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.stats.arrays import Floats, floats
from workbench.stats.models.distribution import Distribution


@dataclass(frozen=True)
class Universal(Distribution):
    shape: float
    limit: float
    phi: float = 0.0

    @property
    def name(self) -> str:
        return "universal"

    @property
    def parameters(self) -> dict[str, float]:
        return {"shape": self.shape, "limit": self.limit, "phi": self.phi}

    def _power(self, time: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):
            return floats(((self.limit - np.clip(floats(time), 0, self.limit)) / (self.limit - self.phi)) ** self.shape)

    def log_reliability(self, time: ArrayLike) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore"):
            return floats(np.log(np.expm1(-self._power(time)) / np.expm1(-self._power(0))))

    def log_density(self, time: ArrayLike) -> Floats:
        time, scale = floats(time), self.limit - self.phi
        with np.errstate(divide="ignore", invalid="ignore"):
            value = math.log(self.shape / scale) - self._power(time) - np.log(-np.expm1(-self._power(0)))
            if self.shape != 1:
                value = value + (self.shape - 1) * np.log((self.limit - time) / scale)
        return np.where((time >= 0) & (time <= self.limit), value, -np.inf)

    def quantile(self, fraction: ArrayLike) -> Floats:
        power = -np.log1p((1 - floats(fraction)) * np.expm1(-self._power(0)))
        return floats(self.limit - (self.limit - self.phi) * power ** (1 / self.shape))
