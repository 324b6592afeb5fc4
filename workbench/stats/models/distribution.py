"""What every life model can answer."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from workbench.stats.arrays import Floats, floats, gauss_legendre
from workbench.stats.data.observations import Observations
from workbench.stats.models.shapes import log_complement, log_difference

_PANEL_FRACTIONS = 1 / (1 + np.exp(-np.concatenate((np.arange(-24, -6), np.arange(-6, 6, 0.25), np.arange(6, 36)))))


class Distribution(ABC):
    """A distribution of life. Times may be numbers or arrays of any shape."""

    @property
    @abstractmethod
    def name(self) -> str:
        """The model's key, such as `weibull` or `summation`."""

    @property
    @abstractmethod
    def parameters(self) -> dict[str, float]: ...

    @property
    def earliest(self) -> float:
        """No unit fails before this time."""
        return 0.0

    @abstractmethod
    def log_reliability(self, time: ArrayLike) -> Floats: ...

    @abstractmethod
    def log_density(self, time: ArrayLike) -> Floats: ...

    def log_fraction_failed(self, time: ArrayLike) -> Floats:
        return log_complement(self.log_reliability(time))

    def reliability(self, time: ArrayLike) -> Floats:
        return np.exp(self.log_reliability(time))

    def fraction_failed(self, time: ArrayLike) -> Floats:
        return 0.0 - np.expm1(self.log_reliability(time))

    def fraction_ever_failed(self) -> float:
        """Below 1 if some units are immune."""
        return float(self.fraction_failed(1e120))

    def density(self, time: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):
            return np.exp(self.log_density(time))

    def hazard(self, time: ArrayLike) -> Floats:
        """The failure rate; NaN where no unit is left."""
        with np.errstate(invalid="ignore", over="ignore"):
            return np.exp(self.log_density(time) - self.log_reliability(time))

    def mission_reliability(self, age: ArrayLike, length: float) -> Floats:
        with np.errstate(invalid="ignore"):
            return np.exp(self.log_reliability(floats(age) + length) - self.log_reliability(age))

    def weibull_slope(self, time: ArrayLike) -> Floats:
        """The slope of the model's curve on Weibull paper."""
        with np.errstate(invalid="ignore", divide="ignore"):
            return floats(time) * self.hazard(time) / -self.log_reliability(time)

    def quantile(self, fraction: ArrayLike) -> Floats:
        """The time by which `fraction` has failed; infinite if that never happens."""
        return self._search_quantile(fraction, self.earliest)

    def _quantile_with_parts(self, fraction: ArrayLike, parts: Sequence["Distribution"]) -> Floats:
        if self.earliest > -np.inf:
            return self._search_quantile(fraction, self.earliest)
        # A part on a linear axis has no earliest time, so the search starts from where it has next to no failures.
        # A positive time is sought from 0, since a distant origin would swamp its digits.
        origin = min(float(part.quantile(1e-30)) for part in parts)
        wanted, later = floats(fraction), self._search_quantile(fraction, max(origin, 0.0))
        before = (wanted <= self.fraction_failed(0.0)) & (origin < 0)
        return np.where(before, self._search_quantile(wanted, origin), later) if before.any() else later

    def _search_quantile(self, fraction: ArrayLike, origin: float) -> Floats:
        wanted = floats(fraction).reshape(-1, 1)
        rows = np.arange(wanted.size)
        low, width = np.full(wanted.shape, -300.0), 600.0
        # The passes narrow the bracket on ln t 2³⁰-fold: a few fine ones for a few fractions, or else many coarse ones.
        passes, pieces = (5, 64) if wanted.size < 30 else (15, 4)
        for _ in range(passes):
            width /= pieces
            failed = self.fraction_failed(origin + np.exp(low + width * np.arange(pieces + 1)))
            below = np.clip((failed < wanted).sum(axis=1) - 1, 0, pieces - 1)
            low = low + width * below[:, None]
        left, right = failed[rows, below], failed[rows, below + 1]
        share = np.clip((wanted[:, 0] - left) / np.maximum(right - left, 1e-300), 0, 1)
        time = np.where(low[:, 0] > 299, np.inf, origin + np.exp(low[:, 0] + width * share))
        return time.reshape(np.shape(fraction))

    def working_time(self, until: ArrayLike) -> Floats:
        """The integral of R from 0 to each time: the mean time that a unit serves if it is retired then."""
        ends = floats(until)
        knots = self.quantile(_PANEL_FRACTIONS)
        knots = knots[np.isfinite(knots) & (knots > 0)]
        if knots.size:  # fills the long flat stretches between subpopulations
            knots = np.concatenate((knots, np.geomspace(knots[0], knots[-1], 200)))
        edges = np.unique(np.concatenate(([0.0], knots, ends.ravel())))
        half = np.diff(edges) / 2
        nodes, weights = gauss_legendre()
        panels = self.reliability((edges[:-1] + half)[:, None] + half[:, None] * nodes) @ weights * half
        return floats(np.concatenate(([0.0], np.cumsum(panels)))[np.searchsorted(edges, ends)])

    def mean(self) -> float:
        end = float(self.quantile(1 - 1e-15))
        if not np.isfinite(end):
            return np.inf
        return float(self.working_time(max(end, 0))) - self._time_before_zero()

    def log_interval(self, low: Floats, high: Floats) -> Floats:
        """ln P(low < life <= high), from whichever tail keeps its digits."""
        upper = self.log_reliability(low)
        return np.where(
            upper < -0.693,
            log_difference(upper, self.log_reliability(high)),
            log_difference(self.log_fraction_failed(high), self.log_fraction_failed(low)),
        )

    def log_likelihood(self, observations: Observations) -> float:
        return observations.log_likelihood(self)

    def _time_before_zero(self) -> float:
        """The integral of F below 0, for a model that can fail there."""
        if self.earliest >= 0:
            return 0.0
        edges = np.unique(np.minimum(np.append(self.quantile(_PANEL_FRACTIONS), 0), 0))
        half = np.diff(edges) / 2
        nodes, weights = gauss_legendre()
        return float(self.fraction_failed((edges[:-1] + half)[:, None] + half[:, None] * nodes) @ weights @ half)
