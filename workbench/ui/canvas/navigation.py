"""Zoom and pan. The axes follow at once, and the new view becomes an edit when the movement stops."""

import numpy as np

from workbench.plotting.toolkit.plot_axes import PlotAxes
from workbench.plotting.toolkit.scales import Span, is_drawable
from workbench.project.plot_edits import AxisLimits
from workbench.stats.arrays import Floats

_MOST_ZOOM_OUT = 1e3
_FINEST = 1e-9


class Navigation:
    def __init__(self) -> None:
        self.moved: dict[tuple[PlotAxes, int], Span] = {}

    def magnify(self, axes: PlotAxes, factor: float, about: Floats | None = None, only: int | None = None) -> None:
        """`about` is the place that stays still, in fractions of the axes. `only` is one side to magnify."""
        for side in (0, 1) if only is None else (only,):
            low, high = axes.span(side)
            length = (high - low) / factor
            self._show(axes, side, low + length * (factor - 1) * (0.5 if about is None else about[side]), length)

    def pan(self, axes: PlotAxes, fractions: Floats) -> None:
        for side in np.flatnonzero(fractions).tolist():
            low, high = axes.span(side)
            self._show(axes, side, low + fractions[side] * (high - low), high - low)

    def _show(self, axes: PlotAxes, side: int, low: float, length: float) -> None:
        scale, (first, last), now = axes.sides[side].scale, axes.sides[side].natural, axes.span(side)
        margin = _MOST_ZOOM_OUT * (last - first)
        least = min(max(scale.reach[0], first - margin), first, now[0])
        most = max(min(scale.reach[1], last + margin), last, now[1])
        length = min(length, most - least)
        low = float(np.clip(low, least, most - length))
        span = low, float(low + length)
        too_fine = length < _FINEST * max(abs(low), last - first) and length < now[1] - now[0]
        if not too_fine and is_drawable(*map(scale.value, span)):
            axes.steady = True
            self.moved[axes, side] = axes.show_span(side, span)

    def zoom(self, before: tuple[AxisLimits, ...]) -> tuple[AxisLimits, ...]:
        """The plot's zoom after these moves, in the numbers that its axes show."""
        for (axes, side), (low, high) in self.moved.items():
            axis = axes.sides[side]
            limits = AxisLimits(axis.quantity, axis.scale.value(low), axis.scale.value(high), axis.panel)
            before = (*(each for each in before if not axis.own([each])), limits)
        return before
