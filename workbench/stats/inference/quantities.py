"""The things that get confidence bounds, each on a scale where its bounds stay in range."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.stats.arrays import Floats, floats
from workbench.stats.models.distribution import Life
from workbench.stats.models.families import LineModel
from workbench.stats.models.parameters import domain
from workbench.stats.models.shapes import SEV, Curve


@dataclass(frozen=True)
class Quantity:
    """`scaled` gives an array on the unbounded scale and `unscale`, which is monotone, brings it back."""

    scaled: Callable[[Life], Floats]
    unscale: Curve = floats
    worse_when_high: bool = False


def _on_log_scale(value: Callable[[Life], Floats], positive: bool, worse_when_high: bool = False) -> Quantity:
    if not positive:
        return Quantity(value)
    return Quantity(lambda life: np.log(np.maximum(value(life), 0)), np.exp, worse_when_high)


def parameter(name: str) -> Quantity:
    def value(life: Life) -> Floats:
        # A part's γ is left out of its parameters while it is 0.
        return np.array([life.parameters.get(name, 0.0)])

    if domain(name) == "fraction":
        return Quantity(lambda life: -np.log(1 / value(life) - 1), lambda odds: 1 / (1 + np.exp(-odds)))
    return _on_log_scale(value, domain(name) == "positive")


def b_lives(model: Life, fractions: ArrayLike) -> Quantity:
    return _on_log_scale(lambda life: life.quantile(fractions), model.earliest >= 0)


def mean_life(model: Life) -> Quantity:
    return _on_log_scale(lambda life: np.array([life.mean()]), model.earliest >= 0)


def reliability(model: Life, times: ArrayLike) -> Quantity:
    """On the y of the model's own paper, or of Weibull paper."""
    shape = model.family.shape if isinstance(model, LineModel) else SEV

    def height(life: Life) -> Floats:
        return life.z_of(times) if isinstance(life, LineModel) else np.log(-life.log_reliability(times))

    return Quantity(height, lambda y: np.exp(shape.log_survival(y)))


def hazard(times: ArrayLike) -> Quantity:
    return _on_log_scale(lambda life: life.hazard(times), True, worse_when_high=True)


def density(times: ArrayLike) -> Quantity:
    return Quantity(lambda life: life.log_density(times), np.exp)


def mission_reliability(ages: ArrayLike, length: float) -> Quantity:
    def height(life: Life) -> Floats:
        return np.log(np.maximum(life.log_reliability(ages) - life.log_reliability(floats(ages) + length), 0))

    return Quantity(height, lambda y: np.exp(-np.exp(y)))
