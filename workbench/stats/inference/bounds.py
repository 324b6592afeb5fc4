"""Confidence bounds of three kinds. Each kind bounds any Quantity."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal

import numpy as np

from workbench.caching import cached_property
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats
from workbench.stats.estimation.estimate import LikelihoodSurface
from workbench.stats.inference.bootstrap import Resamples
from workbench.stats.inference.likelihood_region import axes_of, contour, extreme
from workbench.stats.inference.quantities import Quantity
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import LocationScale

Sides = Literal["two", "lower", "upper"]
BOUNDS_TITLES = {"fisher": "Fisher", "likelihood": "likelihood-ratio", "bootstrap": "bootstrap"}


@dataclass(frozen=True, eq=False)
class ConfidenceInterval:
    """NaN where a side was not asked for, or the data do not determine it."""

    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class Bounds(ABC):
    """One-sided `lower` bounds are the pessimistic side: low for a life or a reliability, high for a failure rate."""

    model: Distribution
    confidence: float
    sides: Sides

    @property
    def tail(self) -> float:
        return (1 - self.confidence) / (2 if self.sides == "two" else 1)

    @property
    def z(self) -> float:
        return NormalDist().inv_cdf(1 - self.tail)

    @abstractmethod
    def _scaled_range(self, quantity: Quantity, progress: Progress) -> tuple[Floats, Floats]: ...

    def of(self, quantity: Quantity, progress: Progress = no_progress) -> ConfidenceInterval:
        with np.errstate(all="ignore"):
            ends = [quantity.unscale(end) for end in self._scaled_range(quantity, progress)]
        rising = bool(np.diff(quantity.unscale(np.array([-2.0, -1.0])))[0] > 0)
        low, high = (np.where(np.isfinite(end), end, np.nan) for end in (ends if rising else ends[::-1]))
        if self.sides == "two":
            return ConfidenceInterval(low, high)
        unasked = np.full(low.shape, np.nan)
        return (
            ConfidenceInterval(low, unasked)
            if (self.sides == "lower") != quantity.worse_when_high
            else ConfidenceInterval(unasked, high)
        )


@dataclass(frozen=True, eq=False)
class FisherBounds(Bounds):
    surface: LikelihoodSurface

    @cached_property
    def _nudged(self) -> list[tuple[Distribution, Distribution, float]]:
        """Models a small step either way along each independent direction, with the step in standard errors."""
        surface, nudged = self.surface, []
        for axis in axes_of(surface).T:
            step = 1e-4 / max(1.0, float(np.abs(axis).max()))
            up, down = surface.model_at(surface.mle + step * axis), surface.model_at(surface.mle - step * axis)
            nudged.append((up, down, step))
        return nudged

    def _scaled_range(self, quantity: Quantity, progress: Progress) -> tuple[Floats, Floats]:
        centre = quantity.scaled(self.model)
        slopes = [(quantity.scaled(up) - quantity.scaled(down)) / (2 * step) for up, down, step in self._nudged]
        reach = np.where(np.isinf(centre), 0, self.z * np.sqrt(np.square(slopes).sum(axis=0)))
        return centre - reach, centre + reach


@dataclass(frozen=True, eq=False)
class LikelihoodBounds(Bounds):
    """A quantity's extremes over the models whose log-likelihood is within χ²(1) / 2 of the peak."""

    surface: LikelihoodSurface

    @cached_property
    def _contour(self) -> list[Distribution | None]:
        return contour(self.surface, self.z**2 / 2)

    def _scaled_range(self, quantity: Quantity, progress: Progress) -> tuple[Floats, Floats]:
        centre = quantity.scaled(self.model)
        if self.surface.mle.size <= 2:
            values = np.array(
                [quantity.scaled(candidate) if candidate else centre * np.nan for candidate in self._contour]
            )
            return -_ring_maximum(-values), _ring_maximum(values)
        # Along a curve, the models that are extreme at some of its points bound the points between.
        chosen = np.unique(np.linspace(0, centre.size - 1, 12).round().astype(int))
        found, ends = [centre], []
        for sign in (-1, 1):
            unbounded = np.zeros(centre.size, bool)
            for index in chosen[np.isfinite(centre[chosen])]:
                progress(0.5)
                candidate = extreme(self.surface, self.z**2 / 2, quantity, int(index), sign)
                unbounded[index] = candidate is None
                found.append(quantity.scaled(candidate or self.model))
            ends.append(np.where(unbounded, np.nan, sign * np.fmax.reduce(sign * np.array(found))))
        return ends[0], ends[1]


def _ring_maximum(values: Floats) -> Floats:
    """The top of the parabola through the highest of a ring of values and its neighbours. NaN beside a gap."""
    top, columns = np.argmax(np.nan_to_num(values, nan=-np.inf, neginf=-np.inf), axis=0), np.arange(values.shape[1])
    before, peak, after = (values[(top + shift) % len(values), columns] for shift in (-1, 0, 1))
    if len(values) < 3:
        return np.where(np.isnan(before), np.nan, peak)
    lift = (after - before) ** 2 / (8 * (2 * peak - before - after))
    return np.where(np.isnan(before) | np.isnan(after), np.nan, peak + np.where(np.isfinite(lift), lift, 0))


@dataclass(frozen=True, eq=False)
class BootstrapBounds(Bounds):
    """`pivotal` suits a plain line. `centred` suits the graphical method, whose refits are all off the same way."""

    resamples: Resamples
    style: Literal["pivotal", "percentile", "centred"]

    @cached_property
    def _models(self) -> list[Distribution]:
        fitted = self.model
        if not (self.style == "pivotal" and isinstance(fitted, LocationScale)):
            return list(self.resamples.models)
        # Each refit's error is mirrored about the estimate, which is exact for complete data of any size.
        return [
            LocationScale(
                fitted.family,
                fitted.location - (candidate.location - fitted.location) * fitted.sigma / candidate.sigma,
                fitted.sigma**2 / candidate.sigma,
                fitted.gamma,
            )
            for candidate in self.resamples.models
            if isinstance(candidate, LocationScale)
        ]

    def _scaled_range(self, quantity: Quantity, progress: Progress) -> tuple[Floats, Floats]:
        values = []
        for candidate in self._models:
            progress(0.5)
            values.append(quantity.scaled(candidate))
        ordered = np.sort(values, axis=0)  # NaN, where no unit is left, goes last
        usable, columns = np.count_nonzero(~np.isnan(ordered), axis=0), np.arange(ordered.shape[1])
        beyond = max(math.floor((len(values) + 1) * self.tail + 1e-9), 1)
        if self.style == "centred":
            drift = ordered[np.maximum(usable - 1, 0) // 2, columns] - quantity.scaled(self.model)
            ordered = ordered - np.where(np.isfinite(drift), drift, 0)
        enough = usable > len(values) - beyond
        return np.where(enough, ordered[beyond - 1], np.nan), np.where(
            enough, ordered[usable - beyond, columns], np.nan
        )
