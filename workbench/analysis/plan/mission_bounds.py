"""Bounds on the reliability of a mission, at every age that a plan can reach."""

from dataclasses import dataclass

import numpy as np

from workbench.analysis.analysis import FIT, Analysis, Stage
from workbench.analysis.questions import curve_range, curve_times, mission_length
from workbench.analysis.uncertainty import BOUNDS, bounds_kind
from workbench.progress import Progress
from workbench.stats.arrays import Floats
from workbench.stats.inference.confidence import quantities
from workbench.stats.inference.confidence.bounds import ConfidenceInterval
from workbench.stats.planning.decisions import last_age


@dataclass(frozen=True, eq=False)
class MissionBounds:
    """For a mission that starts at each of `ages`. An open lower bound assures nothing, so it counts as 0."""

    ages: Floats
    interval: ConfidenceInterval

    @property
    def _low(self) -> Floats:
        return np.nan_to_num(self.interval.low)

    @property
    def highest(self) -> float:
        """The best that the lower bound reaches."""
        return float(self._low.max())

    def lowest(self, start: float, end: float) -> float:
        between = self._low[(self.ages > start) & (self.ages < end)]
        return float(np.append(between, np.interp([start, end], self.ages, self._low)).min())

    def windows(self, required: float) -> list[tuple[float, float]]:
        """The stretches of age in which the lower bound meets the requirement."""
        ages, low = self.ages, self._low

        def edge(inside: int, outside: int) -> float:
            if not 0 <= outside < ages.size:
                return float(ages[inside])
            return float(np.interp(required, low[[outside, inside]], ages[[outside, inside]]))

        changes = np.flatnonzero(np.diff(low >= required, prepend=False, append=False)).tolist()
        return [
            (edge(first, first - 1), edge(after - 1, after))
            for first, after in zip(changes[::2], changes[1::2], strict=True)
        ]


def _own_reach(analysis: Analysis) -> float:
    """The user's latest age if it lies beyond those covered anyway. Otherwise 0, so a drag keeps the bounds."""
    questions = analysis.settings.questions
    own = questions.retirement or questions.burn_in or 0.0
    return own if own > curve_range(analysis)[1] and own > last_age(analysis.need(FIT).model) else 0.0


def _mission_bounds(analysis: Analysis, progress: Progress) -> MissionBounds:
    model, mission = analysis.need(FIT).model, mission_length(analysis)
    plotted, last = np.maximum(curve_times(analysis), 0), last_age(model)
    start, end = plotted[plotted > 0].min(initial=last), max(last, _own_reach(analysis))
    before, beyond = np.geomspace(start / 1000, start, 15), np.geomspace(max(plotted[-1], start), end, 150)
    # The curve changes fastest where a mission ends among the failures, which can be well short of the plot.
    steep = np.clip(model.quantile(np.geomspace(1e-6, 0.999, 60)) - mission, 0, last)
    ages = np.unique(np.concatenate((np.linspace(0, last, 50), before, plotted, beyond, steep)))
    asked = quantities.mission_reliability(ages, mission)
    # A bootstrap band is smoothed for drawing, but a verdict must agree with the calculator's figures.
    bound = analysis.need(BOUNDS).of if bounds_kind(analysis) == "bootstrap" else analysis.need(BOUNDS).along
    found = bound(asked, progress)
    if (level := _level_to_confirm(analysis)) and (meets := found.low >= level).any():
        closer = bound(quantities.mission_reliability(ages[meets], mission), progress)
        low = found.low.copy()
        low[meets] = np.minimum(low[meets], closer.low)
        found = ConfidenceInterval(low, found.high)
    return MissionBounds(ages, found)


def is_searched(analysis: Analysis) -> bool:
    """A compound model's likelihood band is a search at a few ages, and can miss a dip between them."""
    return bool(analysis.compound) and bounds_kind(analysis) == "likelihood"


def _level_to_confirm(analysis: Analysis) -> float | None:
    """Wherever a searched bound seems to meet the requirement, it is searched again more closely."""
    return analysis.settings.questions.required if is_searched(analysis) else None


def _inputs(a: Analysis) -> object:
    return (a.get(BOUNDS), a.settings.questions.mission, _own_reach(a), _level_to_confirm(a)) if a.get(BOUNDS) else None


MISSION_BOUNDS = Stage("Bounds", _inputs, _mission_bounds, BOUNDS.is_quick, routine=False)
