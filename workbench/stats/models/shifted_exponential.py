"""The two-parameter exponential distribution: no failures before γ, and a constant failure rate from then on."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.stats.arrays import Floats, floats
from workbench.stats.models.distribution import Distribution


@dataclass(frozen=True)
class ShiftedExponential(Distribution):
    scale: float
    gamma: float

    @property
    def name(self) -> str:
        return "exponential2"

    @property
    def parameters(self) -> dict[str, float]:
        return {"scale": self.scale, "gamma": self.gamma}

    @property
    def earliest(self) -> float:
        return self.gamma

    def log_reliability(self, time: ArrayLike) -> Floats:
        return np.minimum(self.gamma - floats(time), 0) / self.scale

    def log_density(self, time: ArrayLike) -> Floats:
        return np.where(floats(time) < self.gamma, -np.inf, self.log_reliability(time) - math.log(self.scale))

    def quantile(self, fraction: ArrayLike) -> Floats:
        with np.errstate(divide="ignore"):
            return self.gamma - self.scale * np.log1p(-floats(fraction))

    def mean(self) -> float:
        return self.gamma + self.scale
