"""What all confidence bounds share, and Fisher bounds. Each kind bounds any Quantity."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal

import numpy as np

from workbench.caching import cached_property
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats
from workbench.stats.estimation.estimate import LikelihoodSurface
from workbench.stats.inference.confidence.likelihood_region import axes_of
from workbench.stats.inference.confidence.quantities import Quantity
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import LocationScale

Sides = Literal["two", "lower", "upper"]
Ends = tuple[Floats, Floats]
BOUNDS_TITLES = {"fisher": "Fisher", "likelihood": "likelihood-ratio", "bootstrap": "bootstrap"}
_LOG_SIGMA = Quantity(lambda model, at: np.log(model.parameters.get("sigma", 1e-9)) + at, np.zeros(1))


@dataclass(frozen=True, eq=False)
class ConfidenceInterval:
    """NaN where a side was not asked for, or is open: the data set no limit there."""

    low: Floats
    high: Floats

    def is_open(self, sides: Sides) -> bool:
        """Whether an end that was asked for is missing."""
        found = np.count_nonzero(~np.isnan(np.concatenate((self.low, self.high))))
        return bool(found < self.low.size * (2 if sides == "two" else 1))


@dataclass(frozen=True, eq=False)
class Bounds(ABC):
    """One-sided `lower` bounds are the pessimistic side: low for a life or a reliability, high for a failure rate."""

    model: Distribution
    confidence: float
    sides: Sides

    @property
    def tail(self) -> float:
        return (1 - self.confidence) / (2 if self.sides == "two" else 1)

    @cached_property
    def z(self) -> float:
        return NormalDist().inv_cdf(1 - self.tail)

    @abstractmethod
    def _scaled_range(self, quantity: Quantity, progress: Progress) -> Ends: ...

    def of(self, quantity: Quantity, progress: Progress = no_progress) -> ConfidenceInterval:
        return self.of_each([quantity], progress)[0]

    def _scaled_ranges(self, quantities: Sequence[Quantity], progress: Progress) -> list[Ends]:
        return [self._scaled_range(quantity, progress) for quantity in quantities]

    def _scaled_curve(self, quantity: Quantity, progress: Progress) -> Ends:
        return self._scaled_range(quantity, progress)

    def of_each(self, quantities: Sequence[Quantity], progress: Progress = no_progress) -> list[ConfidenceInterval]:
        with np.errstate(all="ignore"):
            return list(map(self._interval, quantities, self._scaled_ranges(quantities, progress)))

    def along(self, quantity: Quantity, progress: Progress = no_progress) -> ConfidenceInterval:
        """For a curve to be drawn: smooth, quick at many points, and within a line's width of `of`."""
        with np.errstate(all="ignore"):
            return self._interval(quantity, self._scaled_curve(quantity, progress))

    def _interval(self, quantity: Quantity, scaled: Ends) -> ConfidenceInterval:
        ends = [quantity.unscale(end) for end in scaled]
        # A life that has run off to 0 is no bound.
        tested = [end + raw for end, raw in zip(ends, scaled, strict=True)] if quantity.is_magnitude else ends
        ends = [np.where(np.isfinite(test), end, np.nan) for end, test in zip(ends, tested, strict=True)]
        low, high = ends if quantity.is_rising else ends[::-1]
        if self.sides == "two":
            return ConfidenceInterval(low, high)
        unasked = np.full(low.shape, np.nan)
        if (self.sides == "lower") != quantity.worse_when_high:
            return ConfidenceInterval(low, unasked)
        return ConfidenceInterval(unasked, high)


def _independent_steps(surface: LikelihoodSurface) -> Floats:
    """Rows of one standard error each. A well-determined pair takes Cholesky's factor, far quicker than `axes_of`."""
    if surface.information.shape == (2, 2):
        (aa, ab), (_, bb) = surface.information.tolist()
        if 0 < aa < math.inf and 0 <= 1e-8 * bb < (rest := bb - ab * ab / aa) < math.inf:
            return np.array([[aa**-0.5, 0], [-ab / aa * rest**-0.5, rest**-0.5]])
    return axes_of(surface).T


@dataclass(frozen=True, eq=False)
class FisherBounds(Bounds):
    surface: LikelihoodSurface

    @cached_property
    def _nudged(self) -> list[tuple[Distribution, Distribution, float]]:
        """Models a small step either way along each independent direction, with the step in standard errors."""
        surface, nudged = self.surface, []
        for axis in _independent_steps(surface):
            step = 1e-4 / max(1.0, *map(abs, axis.tolist()))
            up, down = surface.model_at(surface.mle + step * axis), surface.model_at(surface.mle - step * axis)
            nudged.append((up, down, step))
        return nudged

    def _scaled_range(self, quantity: Quantity, progress: Progress) -> Ends:
        centre = quantity.scaled(self.model)
        slopes = [(quantity.scaled(up) - quantity.scaled(down)) / (2 * step) for up, down, step in self._nudged]
        reach = np.where(np.isinf(centre), 0, self.z * np.sqrt(sum(slope * slope for slope in slopes)))
        return centre - reach, centre + reach

    def allows_infinite_mean(self) -> bool:
        """As a Fréchet or a loglogistic does once σ's upper bound reaches 1. The mean's own slope cannot show that."""
        if not isinstance(self.model, LocationScale):
            return False
        widest = float(np.exp(np.minimum(self._scaled_range(_LOG_SIGMA, no_progress)[1][0], 700)))
        return self.model.family.logarithmic and math.isinf(self.model.family.shape.exp_mean(widest))


@dataclass(frozen=True, eq=False)
class SpanningBounds(Bounds):
    """The widest of several bounds, each around an optimum of its own."""

    around: tuple[Bounds, ...]

    def _scaled_range(self, quantity: Quantity, progress: Progress) -> Ends:
        return self._scaled_ranges([quantity], progress)[0]

    def _scaled_ranges(self, quantities: Sequence[Quantity], progress: Progress) -> list[Ends]:
        each = [bounds._scaled_ranges(quantities, progress) for bounds in self.around]
        return [_widest(ends) for ends in zip(*each, strict=True)]

    def _scaled_curve(self, quantity: Quantity, progress: Progress) -> Ends:
        return _widest([bounds._scaled_curve(quantity, progress) for bounds in self.around])


def _widest(ends: Sequence[Ends]) -> Ends:
    lows, highs = zip(*ends, strict=True)
    return np.min(lows, axis=0), np.max(highs, axis=0)
