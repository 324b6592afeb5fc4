"""Systems that fail when any part does."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.stats.arrays import Floats, floats, gauss_legendre
from workbench.stats.models.distribution import Distribution

_LAST_LOG_TIME = 230.0


@dataclass(frozen=True)
class Series(Distribution):
    parts: tuple[Distribution, ...]
    quantities: tuple[int, ...]

    @property
    def name(self) -> str:
        return "series"

    @property
    def parameters(self) -> dict[str, float]:
        return {}

    @property
    def earliest(self) -> float:
        return min(0.0, *(part.earliest for part in self.parts))

    def quantile(self, fraction: ArrayLike) -> Floats:
        return self._quantile_with_parts(fraction, self.parts)

    def mean(self) -> float:
        """Infinite if some systems never fail, or if reliability falls no faster than 1/t."""
        end = float(self.quantile(1 - 1e-15))
        if not 0 < end < math.inf:
            return super().mean()
        # A heavy tail holds much of the mean beyond any quantile, so it is integrated over ln t.
        edges = np.linspace(math.log(end), max(_LAST_LOG_TIME, math.log(end) + 1), 500)
        half = (edges[1] - edges[0]) / 2
        places, weights = gauss_legendre()
        nodes = (edges[:-1] + half)[:, None] + half * places
        tail = float((np.exp(nodes + self.log_reliability(np.exp(nodes))) @ weights).sum() * half)
        before, last = self.log_reliability(np.exp(edges[-2:])).tolist()
        if remainder := math.exp(edges[-1] + last):
            power = (before - last) / (2 * half)  # by here, R falls as a power of t
            tail += remainder / (power - 1) if power > 1 + 1e-9 else math.inf
        return super().mean() + tail

    def cumulative_hazards(self, time: ArrayLike) -> Floats:
        """Johnson's entropies, a row for each part, all its copies together."""
        with np.errstate(over="ignore"):
            return np.array(
                [0.0 - n * part.log_reliability(time) for part, n in zip(self.parts, self.quantities, strict=True)]
            )

    def log_reliability(self, time: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):
            return floats(-self.cumulative_hazards(time).sum(axis=0))

    def log_density(self, time: ArrayLike) -> Floats:
        rate = sum(n * part.hazard(time) for part, n in zip(self.parts, self.quantities, strict=True))
        with np.errstate(divide="ignore"):
            return floats(np.log(rate) + self.log_reliability(time))


def superposed_confidence(confidences: Sequence[float]) -> float:
    """Johnson's rule of thumb, which adds the log odds. It is not a confidence bound."""
    evidence = sum(math.log(confidence / (1 - confidence)) for confidence in confidences)
    return (1 + math.tanh(evidence / 2)) / 2
