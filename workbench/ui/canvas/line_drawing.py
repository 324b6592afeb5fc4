"""A line while it is being drawn, and the points that it would take."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from workbench.analysis.analysis import Analysis
from workbench.analysis.segment_tool import SegmentTool
from workbench.formatting import counted, number, with_unit
from workbench.plotting.paper import PaperPlot
from workbench.plotting.toolkit.theme import Theme, part_style
from workbench.project.settings import Settings
from workbench.stats.arrays import Floats
from workbench.ui.canvas.grips import Grip, lines_with
from workbench.ui.canvas.plot_canvas import Canvas

_SHORTEST_LINE = 8.0  # logical pixels; anything shorter was a click
_MOST_HALOS = 150


class NewLine:
    """`taken` is the range of times that it takes, open at the start; None while the line cannot stand."""

    def __init__(self, canvas: Canvas, plot: PaperPlot, analysis: Analysis, pixel: Floats) -> None:
        self._canvas, self._plot, self._analysis, self._tool = canvas, plot, analysis, SegmentTool(analysis)
        start = plot.axes.transData.inverted().transform(pixel)
        self._ends, self._style = np.array([start, start]), 0
        self.taken: tuple[float, float] | None = None
        self.grip = Grip("New line", "end", plot.axes, start[None], self._drawn, is_new=True)

    def _drawn(self, shift: Floats) -> Settings | None:
        axes, self.taken = self._plot.axes, None
        self._ends[1] = self._ends[0] + shift
        if (
            np.linalg.norm(shift / axes.viewLim.size * axes.bbox.size)
            <= _SHORTEST_LINE * self._canvas.device_pixel_ratio
        ):
            return None
        lines, new = lines_with(self._analysis.lines, axes, self._plot.paper, self._ends)
        settings, place = self._tool.with_lines(lines, new), lines.index(new)
        if len(lines) == 1:  # alone it sorts nothing, so the hint shows the points along it
            self.taken = new.time1, new.time2
        else:
            edges = (-np.inf, *(self._tool.cuts_of(lines) or [np.inf] * len(lines)), np.inf)
            self.taken, self._style = (edges[place], edges[place + 1]), part_style(place, len(lines))
        return settings

    @property
    def hint(self) -> str:
        sample = self._analysis.sample
        if not (self.taken and sample):
            return ""
        first, after = np.searchsorted(sample.points.time, self.taken, "right")
        if first == after:
            return "No points along it yet"
        times, unit = sample.points.time, self._analysis.dataset.unit
        verb = "Takes" if self._analysis.lines else "Spans"
        return (
            f"{verb} {counted(after - first, 'point')}: {number(times[first])} to {with_unit(times[after - 1], unit)}"
        )

    def paint(self, painter: QPainter, theme: Theme) -> None:
        canvas, plot = self._canvas, self._plot
        if self.taken is None:
            painter.setPen(QPen(QColor(theme.warning), 1.5, Qt.PenStyle.DashLine))
            painter.drawLine(canvas.position_of(plot.axes, self._ends[0]), canvas.position_of(plot.axes, self._ends[1]))
            return
        first, after = np.searchsorted(plot.time, self.taken, "right")
        shown = np.unique(np.linspace(first, after - 1, min(after - first, _MOST_HALOS)).round().astype(int))
        area, view = canvas.area_of(plot.axes), plot.axes.viewLim
        xs = area.left() + (plot.x[shown] - view.x0) / view.width * area.width()
        ys = area.bottom() - (plot.y[shown] - view.y0) / view.height * area.height()
        halo = QColor(theme.colour(self._style))
        halo.setAlpha(70)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(halo)
        for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
            painter.drawEllipse(QPointF(x, y), 9, 9)
