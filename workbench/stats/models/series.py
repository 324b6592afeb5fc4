"""Systems that fail when any part does."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.stats.arrays import Floats, floats
from workbench.stats.models.distribution import Distribution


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

    def cumulative_hazards(self, time: ArrayLike) -> Floats:
        """Johnson's entropies, a row for each part, all its copies together."""
        return np.array(
            [0.0 - n * part.log_reliability(time) for part, n in zip(self.parts, self.quantities, strict=True)]
        )

    def log_reliability(self, time: ArrayLike) -> Floats:
        return floats(-self.cumulative_hazards(time).sum(axis=0))

    def log_density(self, time: ArrayLike) -> Floats:
        rate = sum(n * part.hazard(time) for part, n in zip(self.parts, self.quantities, strict=True))
        with np.errstate(divide="ignore"):
            return floats(np.log(rate) + self.log_reliability(time))


def superposed_confidence(confidences: Sequence[float]) -> float:
    """Johnson's rule of thumb, which adds the log odds. It is not a confidence bound."""
    evidence = sum(math.log(confidence / (1 - confidence)) for confidence in confidences)
    return (1 + math.tanh(evidence / 2)) / 2
