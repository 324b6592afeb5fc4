"""The things that get confidence bounds, each on a scale where its bounds stay in range."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from workbench.caching import cached_property
from workbench.stats.arrays import Floats, floats
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import LocationScale
from workbench.stats.models.parameters import domain
from workbench.stats.models.shapes import SEV, Curve


@dataclass(frozen=True, eq=False)
class Quantity:
    """`scaled_at` gives its values on the unbounded scale, and `unscale`, which is monotone, brings them back.

    `at` holds the times or the fractions failed that it is asked at; a parameter or a mean has one dummy entry.
    """

    scaled_at: Callable[[Distribution, Floats], Floats]
    at: Floats
    unscale: Curve = floats
    worse_when_high: bool = False
    parameter: str = ""
    is_quantile: bool = False

    @property
    def is_magnitude(self) -> bool:
        """A life or a parameter, on the log scale or as log odds."""
        return self.unscale is not floats and (self.is_quantile or self.at is _ONCE)

    @property
    def is_mean(self) -> bool:
        return self.at is _ONCE and not self.parameter

    @cached_property
    def is_rising(self) -> bool:
        """Whether it grows with its scaled value."""
        return bool(np.less(*self.unscale(np.array([-2.0, -1.0]))))

    def scaled(self, model: Distribution) -> Floats:
        return self.scaled_at(model, self.at)


_ONCE = np.zeros(1)


def _on_log_scale(value: Callable[[Distribution, Floats], Floats], at: ArrayLike, positive: bool = True) -> Quantity:
    if not positive:
        return Quantity(value, floats(at))
    return Quantity(lambda model, at: np.log(np.maximum(value(model, at), 0)), floats(at), np.exp)


@cache
def parameter(name: str) -> Quantity:
    def value(model: Distribution, at: Floats) -> Floats:
        # A part's γ is left out of its parameters while it is 0.
        return model.parameters.get(name, 0.0) + at

    def log_odds(model: Distribution, at: Floats) -> Floats:
        return -np.log(1 / value(model, at) - 1)

    if domain(name) == "fraction":
        return Quantity(log_odds, _ONCE, lambda odds: 1 / (1 + np.exp(-odds)), parameter=name)
    return replace(_on_log_scale(value, _ONCE, domain(name) == "positive"), parameter=name)


def _are_positive(fitted: Distribution, fractions: ArrayLike) -> bool:
    """Beside a part on a log axis, one that reaches back before time 0 still describes lives."""
    if isinstance(fitted, Compound) and fitted.earliest == -np.inf:
        of_lives = any(family.logarithmic for family in fitted.families)
        return of_lives and bool(np.all(fitted.fraction_failed(0) < floats(fractions)))
    return fitted.earliest >= 0


def b_lives(fitted: Distribution, fractions: ArrayLike) -> Quantity:
    lives = _on_log_scale(lambda model, at: model.quantile(at), fractions, _are_positive(fitted, fractions))
    return replace(lives, is_quantile=True)


def mean_life(fitted: Distribution) -> Quantity:
    return _on_log_scale(lambda model, at: model.mean() + at, _ONCE, _are_positive(fitted, 0.01))


def weibull_height(model: Distribution, times: Floats) -> Floats:
    return np.log(-model.log_reliability(times))


def reliability(fitted: Distribution, times: ArrayLike) -> Quantity:
    """On the y of the model's own paper, or of Weibull paper."""
    shape = fitted.family.shape if isinstance(fitted, LocationScale) else SEV

    def height(model: Distribution, at: Floats) -> Floats:
        return model.z_of(at) if isinstance(model, LocationScale) else weibull_height(model, at)

    return Quantity(height, floats(times), lambda y: np.exp(shape.log_survival(y)))


def hazard(times: ArrayLike) -> Quantity:
    return replace(_on_log_scale(lambda model, at: model.hazard(at), times), worse_when_high=True)


def density(times: ArrayLike) -> Quantity:
    return Quantity(lambda model, at: model.log_density(at), floats(times), np.exp)


def mission_reliability(ages: ArrayLike, length: float) -> Quantity:
    def height(model: Distribution, at: Floats) -> Floats:
        return np.log(np.maximum(model.log_reliability(at) - model.log_reliability(at + length), 0))

    return Quantity(height, floats(ages), lambda y: np.exp(-np.exp(y)))
