"""The things that get confidence bounds, each on a scale where its bounds stay in range."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.stats.arrays import Floats, floats
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import LocationScale
from workbench.stats.models.parameters import domain
from workbench.stats.models.shapes import SEV, Curve


@dataclass(frozen=True)
class Quantity:
    """`scaled` gives an array on the unbounded scale and `unscale`, which is monotone, brings it back."""

    scaled: Callable[[Distribution], Floats]
    unscale: Curve = floats
    worse_when_high: bool = False


def _on_log_scale(value: Callable[[Distribution], Floats], positive: bool, worse_when_high: bool = False) -> Quantity:
    if not positive:
        return Quantity(value)
    return Quantity(lambda candidate: np.log(np.maximum(value(candidate), 0)), np.exp, worse_when_high)


def parameter(name: str) -> Quantity:
    def value(candidate: Distribution) -> Floats:
        # A part's γ is left out of its parameters while it is 0.
        return np.array([candidate.parameters.get(name, 0.0)])

    if domain(name) == "fraction":
        return Quantity(lambda candidate: -np.log(1 / value(candidate) - 1), lambda odds: 1 / (1 + np.exp(-odds)))
    return _on_log_scale(value, domain(name) == "positive")


def b_lives(model: Distribution, fractions: ArrayLike) -> Quantity:
    return _on_log_scale(lambda candidate: candidate.quantile(fractions), model.earliest >= 0)


def mean_life(model: Distribution) -> Quantity:
    return _on_log_scale(lambda candidate: np.array([candidate.mean()]), model.earliest >= 0)


def reliability(model: Distribution, times: ArrayLike) -> Quantity:
    """On the y of the model's own paper, or of Weibull paper."""
    shape = model.family.shape if isinstance(model, LocationScale) else SEV

    def height(candidate: Distribution) -> Floats:
        return (
            candidate.z_of(times) if isinstance(candidate, LocationScale) else np.log(-candidate.log_reliability(times))
        )

    return Quantity(height, lambda y: np.exp(shape.log_survival(y)))


def hazard(times: ArrayLike) -> Quantity:
    return _on_log_scale(lambda candidate: candidate.hazard(times), True, worse_when_high=True)


def density(times: ArrayLike) -> Quantity:
    return Quantity(lambda candidate: candidate.log_density(times), np.exp)


def mission_reliability(ages: ArrayLike, length: float) -> Quantity:
    def height(candidate: Distribution) -> Floats:
        return np.log(np.maximum(candidate.log_reliability(ages) - candidate.log_reliability(floats(ages) + length), 0))

    return Quantity(height, lambda y: np.exp(-np.exp(y)))
