"""Likelihood regions that are built as a stack of simpler ones: one for each γ, or for each shape."""

import math

import numpy as np

from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats, floats
from workbench.stats.estimation.maximum_likelihood import ThresholdSurface
from workbench.stats.estimation.profiled.shape_profile import ProfileSurface
from workbench.stats.inference.confidence.likelihood_region import Contour, contour, lopsided_contour, ring_maximum
from workbench.stats.inference.confidence.quantities import Quantity
from workbench.stats.inference.confidence.ridge_region import latitudes

_SLICES, _SHAPE_SLICES, _RAYS = 33, 25, 40
_STRIDE = 0.25  # in the log of the gap between γ and the first failure
_NEAREST, _FARTHEST = -20.0, 9.0  # the same, over the span of the data
_STILL_MOVING = 0.01  # of an interval's width


def _highest_of_slices(values: Floats) -> Floats:
    there_and_back = np.concatenate((values, values[-2:0:-1]))
    return np.where(np.isnan(values).any(axis=0), np.nan, ring_maximum(there_and_back))


class ThresholdRegion:
    """The region around the interior maximum.

    Far below the data it may stay open. Towards the first failure the likelihood may dip and then rise without bound;
    the region then ends at the dip, and γ may be anything up to the first failure.
    """

    def __init__(self, surface: ThresholdSurface, drop: float, progress: Progress = no_progress) -> None:
        self._surface, self._progress = surface, progress
        self._floor = surface.with_gap(surface.gap)[1] - drop
        (self._near, self._near_closed), (self._far, self._far_closed) = self._end(-1), self._end(1)
        self._slices = list(map(self._slice, latitudes(self._near, self._far, _SLICES)))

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
        highest, top = _highest_of_slices(values), np.argmax(np.nan_to_num(values), axis=0)
        if not self._far_closed:
            moving = values[-1] - values[-6] > _STILL_MOVING * width
            highest = np.where((top == _SLICES - 1) & moving, np.nan, highest)
        if not self._near_closed and quantity.parameter:
            highest = np.where(top == 0, np.nan, highest)
        return highest


class ShapeRegion:
    """The region of a gamma or a generalised gamma. It may come in pieces, and may stay open at either end."""

    def __init__(self, surface: ProfileSurface, drop: float) -> None:
        self._surface, self._profile = surface, surface.profile
        self._floor = self._profile.loglik(surface.place) - drop
        self._places = [_shape_places(*piece) for piece in self._find_pieces()]
        self._stacks = [list(map(self._slice, places)) for places in self._places]

    def _excess(self, place: float) -> float:
        return max(self._profile.loglik(place) - self._floor, -1e6)

    def _find_pieces(self) -> list[tuple[float, float]]:
        from scipy.optimize import brentq

        surface = self._surface
        places = np.union1d(surface.places, [surface.place])
        # Outward from the peak, so that each fit starts from its neighbour's.
        self._profile.walk(places, int(np.searchsorted(places, surface.place)))
        tried = [place for place in self._profile.tried() if places[0] <= place <= places[-1]]
        inside = [self._excess(place) > 0 for place in tried]
        ends = [tried[0]] if inside[0] else []
        for index in np.flatnonzero(np.diff(inside)).tolist():
            edge = float(brentq(self._excess, tried[index], tried[index + 1], xtol=1e-7))
            ends.append(edge + (-3e-7 if inside[index] else 3e-7))
        ends += [tried[-1]] if inside[-1] else []
        return list(zip(ends[::2], ends[1::2], strict=True))

    def _slice(self, place: float) -> Contour:
        best = self._profile.at(place)
        if not best.surface:
            return Contour([best.model] * 2, {})
        trace = lopsided_contour if best.model and best.model.is_lopsided else contour
        return trace(best.surface(), max(best.loglik - self._floor, 0), _RAYS)

    def _is_open(self, end: float) -> bool:
        """The search stopped there, or the other parameters ceased to have a maximum."""
        return self._excess(end) > 1e-3

    def extremes(self, quantity: Quantity) -> tuple[Floats, Floats]:
        if quantity.parameter == self._surface.parameter:
            ends = self._places[0][0], self._places[-1][-1]
            models = [None if self._is_open(end) else self._profile.at(end).model for end in ends]
            low, high = (quantity.scaled(model) if model else np.array([np.nan]) for model in models)
            return low, high
        each = [np.array([ring.extremes(quantity) for ring in stack]) for stack in self._stacks]
        lows, highs = [ends[:, 0] for ends in each], [ends[:, 1] for ends in each]
        width = np.fmax.reduce(np.concatenate(highs)) - np.fmin.reduce(np.concatenate(lows))
        return -self._highest([-low for low in lows], width), self._highest(highs, width)

    def _highest(self, stacks: list[Floats], width: Floats) -> Floats:
        """NaN where the value at an open end is still rising, and would soon be the highest."""
        highest = np.max([_highest_of_slices(values) for values in stacks], axis=0)
        for places, values in zip(self._places, stacks, strict=True):
            for end in (0, -1):
                if self._is_open(places[end]):
                    rise = values[end] - values[np.abs(np.abs(np.subtract(places, places[end])) - 0.7).argmin()]
                    runs_on = (rise > _STILL_MOVING * width) & (values[end] + rise > highest)
                    highest = np.where(runs_on, np.nan, highest)
        return floats(highest)


def _shape_places(first: float, last: float) -> list[float]:
    """Slices also crowd towards 0, where the distribution changes most with its shape."""
    inner = latitudes(math.atan(first / 2), math.atan(last / 2), _SHAPE_SLICES)[1:-1]
    return [first, *(2 * math.tan(angle) for angle in inner), last]
