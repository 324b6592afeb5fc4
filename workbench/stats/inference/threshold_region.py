"""The likelihood region of a three-parameter model, as a stack of two-parameter regions, one for each γ."""

import math

import numpy as np

from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats
from workbench.stats.estimation.maximum_likelihood import ThresholdSurface
from workbench.stats.inference.likelihood_region import Contour, contour, ring_maximum
from workbench.stats.inference.quantities import Quantity

_SLICES, _RAYS = 33, 40
_STRIDE = 0.25  # in the log of the gap between γ and the first failure
_NEAREST, _FARTHEST = -20.0, 9.0  # the same, over the span of the data
_STILL_MOVING = 0.01  # of an interval's width


class ThresholdRegion:
    """The region around the interior maximum.

    Far below the data it may stay open. Towards the first failure the likelihood may dip and then rise without bound;
    the region then ends at the dip, and γ may be anything up to the first failure.
    """

    def __init__(self, surface: ThresholdSurface, drop: float, progress: Progress = no_progress) -> None:
        self._surface, self._progress = surface, progress
        self._floor = surface.with_gap(surface.gap)[1] - drop
        (self._near, self._near_closed), (self._far, self._far_closed) = self._end(-1), self._end(1)
        # Slices crowd towards the ends, as the latitudes of a globe do.
        along = (1 - np.cos(np.linspace(0, np.pi, _SLICES))) / 2
        self._slices = [self._slice(self._near + (self._far - self._near) * share) for share in along.tolist()]

    def _excess(self, log_gap: float) -> float:
        self._progress(0.2)
        try:
            return max(self._surface.with_gap(math.exp(log_gap))[1] - self._floor, -1e6)
        except WorkbenchError:
            return -1e6

    def _end(self, direction: int) -> tuple[float, bool]:
        """The log gap at which the region ends, and whether the likelihood is what ends it."""
        from scipy.optimize import brentq

        here = math.log(self._surface.gap)
        last = math.log(self._surface.span) + (_FARTHEST if direction > 0 else _NEAREST)
        excess = self._excess(here)
        while (last - here) * direction > 0:
            further = here + direction * _STRIDE
            there = self._excess(further)
            if there < 0:
                return float(brentq(self._excess, here, further, xtol=1e-9)), True
            if direction < 0 and there > excess + 1e-9:
                break
            here, excess = further, there
        return here, False

    def _slice(self, log_gap: float) -> Contour:
        self._progress(0.6)
        estimate, loglik = self._surface.with_gap(math.exp(log_gap))
        if not estimate.surface:
            return Contour([estimate.model] * 2, {})
        return contour(estimate.surface(), max(loglik - self._floor, 0), _RAYS)

    def extremes(self, quantity: Quantity) -> tuple[Floats, Floats]:
        if quantity.parameter == "gamma":
            low = self._surface.first - math.exp(self._far) if self._far_closed else math.nan
            high = self._surface.first - (math.exp(self._near) if self._near_closed else 0)
            return np.array([low]), np.array([high])
        lows, highs = map(np.array, zip(*(each.extremes(quantity) for each in self._slices), strict=True))
        width = np.fmax.reduce(highs) - np.fmin.reduce(lows)
        return -self._highest(-lows, width, quantity), self._highest(highs, width, quantity)

    def _highest(self, values: Floats, width: Floats, quantity: Quantity) -> Floats:
        there_and_back = np.concatenate((values, values[-2:0:-1]))
        highest = np.where(np.isnan(values).any(axis=0), np.nan, ring_maximum(there_and_back))
        top = np.argmax(np.nan_to_num(values), axis=0)
        if not self._far_closed:
            moving = values[-1] - values[-6] > _STILL_MOVING * width
            highest = np.where((top == _SLICES - 1) & moving, np.nan, highest)
        if not self._near_closed and quantity.parameter:
            highest = np.where(top == 0, np.nan, highest)
        return highest
