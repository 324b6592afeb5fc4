"""Demonstration tests: the binomial plan, with a Weibull shape to carry it from one age to another."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.stats.arrays import Floats, floats

MOST_UNITS = 10**12
_ROUNDING = 1e-12  # a plan that reaches its confidence exactly must not be lost to the last digit


@dataclass(frozen=True)
class Goal:
    """At most `fraction` of the units fail by the age `life`. With no fraction, `life` is the mean life."""

    life: float
    fraction: float | None = None

    def _log_hazard(self, beta: float) -> float:
        """The log of the cumulative hazard at `life`, for a Weibull that just meets the goal."""
        if self.fraction is None:
            return beta * math.lgamma(1 + 1 / beta)
        return math.log(-math.log1p(-self.fraction))

    def hazard_at(self, age: ArrayLike, beta: float) -> Floats:
        """The cumulative hazard of the Weibull that just meets the goal."""
        with np.errstate(over="ignore", divide="ignore"):
            return floats(np.exp(self._log_hazard(beta) + beta * np.log(floats(age) / self.life)))

    def age_at(self, hazard: ArrayLike, beta: float) -> Floats:
        """The inverse of `hazard_at`."""
        with np.errstate(over="ignore", divide="ignore"):
            return floats(self.life * np.exp((np.log(floats(hazard)) - self._log_hazard(beta)) / beta))

    def life_with(self, hazard: float, age: float, beta: float) -> float:
        """The goal's measure of life, for the Weibull that has this cumulative hazard at this age."""
        with np.errstate(over="ignore", divide="ignore"):
            return float(self.life * age / self.age_at(hazard, beta))


def pass_probability(units: ArrayLike, failures: int, hazard: ArrayLike) -> Floats:
    """The binomial chance of at most so many failures, if each unit gathers this cumulative hazard in the test."""
    from scipy.special import betaincc

    spare = floats(units) - failures
    return np.where(spare > 0, betaincc(failures + 1, np.maximum(spare, 1), -np.expm1(-floats(hazard))), 1.0)


def hazard_passing(units: ArrayLike, failures: int, probability: float) -> Floats:
    """The cumulative hazard at which the test is passed with this probability. Infinite if it cannot be failed."""
    from scipy.special import betainccinv

    spare = floats(units) - failures
    fraction = np.where(spare > 0, betainccinv(failures + 1, np.maximum(spare, 1), probability), 1.0)
    with np.errstate(divide="ignore"):
        return floats(-np.log1p(-fraction))


def demonstrates(units: int, failures: int, hazard: float, confidence: float) -> bool:
    """Whether a design with this cumulative hazard would pass seldom enough for a pass to rule it out."""
    return bool(pass_probability(units, failures, hazard) <= (1 - confidence) * (1 + _ROUNDING))


def units_needed(failures: int, hazard: float, confidence: float) -> int | None:
    """The fewest units that demonstrate a cumulative hazard, or None if that is more than MOST_UNITS."""
    enough = failures + 1
    while not demonstrates(enough, failures, hazard, confidence):
        if enough >= MOST_UNITS:
            return None
        enough = min(2 * enough, MOST_UNITS)
    fewest = max(enough // 2, failures + 1)
    counts = range(fewest, enough + 1)
    return fewest + bisect_left(counts, True, key=lambda units: demonstrates(units, failures, hazard, confidence))
