"""The outline of a two-parameter likelihood region with late entry, slice by slice along its ridge.

The ridge bends, and may run on for ever, so straight rays from the maximum would cut the region short.
"""

import math

import numpy as np

from workbench.stats.estimation.maximum_likelihood import RidgeSurface
from workbench.stats.models.distribution import Distribution

_STRIDE = 0.25  # in the inverse sinh of standard errors
_FARTHEST = 12.0  # the same


def latitudes(first: float, last: float, count: int) -> list[float]:
    """Places for slices. They crowd towards the ends, as the latitudes of a globe do."""
    return [first + (last - first) * (1 - math.cos(math.pi * index / (count - 1))) / 2 for index in range(count)]


def ridge_outline(surface: RidgeSurface, drop: float, error: float, slices: int) -> list[Distribution | None]:
    """The models around the region, with None where it is open. `error` is the standard error of a."""
    ridge = _Ridge(surface, drop, error)
    (first, first_closed), (last, last_closed) = ridge.end(-1), ridge.end(1)
    flatter, steeper = zip(*map(ridge.edges, latitudes(first, last, slices)), strict=True)
    turn = [] if last_closed else [None, steeper[-1]]
    close = [] if first_closed else [steeper[0], None]
    return [*flatter, *turn, *steeper[-2:0:-1], *close]


class _Ridge:
    """The likeliest b for each a. A place is the inverse sinh of a's distance from the maximum, in standard errors."""

    def __init__(self, surface: RidgeSurface, drop: float, error: float) -> None:
        self._likelihood, self._error, self._top = surface.likelihood, error, float(surface.mle[0])
        self._floor = surface.log_likelihood_at(surface.mle) - drop
        self._slopes, self._model_at = {0.0: float(surface.mle[1])}, surface.model_at

    def _a(self, place: float) -> float:
        return self._top + self._error * math.sinh(place)

    def _excess(self, place: float) -> float:
        """How far the ridge stands above the region's floor."""
        nearest = min(self._slopes, key=lambda known: abs(known - place))
        best = self._likelihood.best_slope(self._a(place), self._slopes[nearest])
        self._slopes[place] = best.b
        return max(best.value.loglik - self._floor, -1e6)

    def end(self, direction: int) -> tuple[float, bool]:
        """The place at which the region ends, and whether the likelihood is what ends it."""
        from scipy.optimize import brentq

        here, stride = 0.0, _STRIDE
        while abs(here) < _FARTHEST and stride > _STRIDE / 100:
            further = here + direction * stride
            if self._likelihood.is_far_out(self._a(further)):
                stride /= 2
            elif self._excess(further) < 0:
                return float(brentq(self._excess, here, further, xtol=1e-9)), True
            else:
                here = further
        return here, False

    def edges(self, place: float) -> tuple[Distribution, Distribution]:
        """The flattest and the steepest model of one slice."""
        from scipy.optimize import brentq

        inside, a, middle = self._excess(place) > 1e-7, self._a(place), self._slopes[place]

        def excess(log_factor: float) -> float:
            return max(self._likelihood.value(a, middle * math.exp(log_factor)).loglik - self._floor, -1e6)

        def edge(reach: float) -> Distribution:
            if not (inside and excess(0) > 0):
                return self._model_at(np.array([a, middle]))
            while excess(reach) > 0 and abs(reach) < 20:
                reach *= 3
            found = reach if excess(reach) > 0 else brentq(excess, 0, reach, xtol=1e-9)
            return self._model_at(np.array([a, middle * math.exp(found)]))

        return edge(-0.1), edge(0.1)
