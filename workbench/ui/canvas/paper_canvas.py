"""The paper under the mouse: drawing lines, picking points, zoom and pan."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QMenu, QToolTip

from workbench.analysis.alternatives import MEMBERSHIPS
from workbench.analysis.analysis import Analysis
from workbench.analysis.stress.reach import at_use
from workbench.formatting import counted, percent, with_unit
from workbench.plotting.paper import PaperPlot
from workbench.plotting.toolkit.paper_axes import MAX_MARKERS
from workbench.plotting.toolkit.theme import Theme
from workbench.stats.arrays import Floats, Ints
from workbench.stats.data.life_data import INTERVAL
from workbench.stats.estimation.graphical.drawn_lines import MAX_LINES
from workbench.stats.models.families import LocationScale
from workbench.stats.nonparametric.sample import Sample
from workbench.ui.canvas.grips import Grip, eye_grips, segment_grips
from workbench.ui.canvas.line_drawing import NewLine
from workbench.ui.canvas.plot_canvas import REACH, Canvas, Live
from workbench.ui.canvas.point_labels import row_details, row_name, row_numbers
from workbench.ui.session import Session
from workbench.ui.widgets.basic import no_mnemonic, tooltip

_MOST_IN_MENU = 10


def movable_line(analysis: Analysis) -> LocationScale | None:
    """The model, if it is a fitted line on its own paper, which can be placed by eye."""
    model = analysis.model
    if not isinstance(model, LocationScale) or analysis.method.gives_bound:
        return None
    return model if model.family.paper == analysis.settings.style.paper else None


class PaperCanvas(Canvas):
    line_drawn = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Probability paper", "Space picks a line or a cut, arrow keys move it, + and - zoom.")
        self.plot: PaperPlot | None = None
        self.drawing = True
        self.new_line: NewLine | None = None
        self._pressed = np.zeros(2)
        session.selection_changed.connect(self.update)

    def build(self, analysis: Analysis, theme: Theme) -> None:
        plot = self.plot = PaperPlot(self.figure, analysis, theme)

        def follow(preview: Analysis) -> list[Grip]:
            plot.show(preview)
            return self._grips(preview, plot)

        self.live, self.grips = Live(lambda: plot.live, follow, plot.settled), self._grips(analysis, plot)

    def _grips(self, analysis: Analysis, plot: PaperPlot) -> list[Grip]:
        if analysis.has_stress:
            return []
        grips = segment_grips(analysis, plot.axes, plot.paper)
        if plot.x.size and (model := movable_line(analysis)):
            grips += eye_grips("Fitted line", analysis.settings, plot.axes, plot.paper, model)
        return grips

    @property
    def can_draw(self) -> bool:
        analysis = self.session.analysis
        return self.drawing and not analysis.has_stress and len(analysis.lines) < MAX_LINES

    def idle_cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.CrossCursor if self.can_draw else Qt.CursorShape.ArrowCursor

    def grip_at(self, pixel: Floats) -> Grip | None:
        # While drawing, a new line often starts where the last one ended.
        return None if self.can_draw and not self.session.dragging else super().grip_at(pixel)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.session.dragging:
            return
        self.settle_view()
        pixel, plot, left = self.pixel_of(event), self.plot, event.button() == Qt.MouseButton.LeftButton
        self._pressed, self.new_line = pixel, None
        if plot and left and self.can_draw and plot.axes.bbox.contains(*pixel) and not self.movable_under(event):
            self.new_line = NewLine(self, plot, self.session.analysis, pixel)
            self.choose(None)
            self.begin_drag(self.new_line.grip, "Draw line", pixel)
            return
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel, plot = self.pixel_of(event), self.plot
        super().mouseMoveEvent(event)
        if not plot or self.is_held:
            return
        x, y = plot.axes.transData.inverted().transform(pixel)
        digits = 4 + max(int(-np.log10(plot.axes.viewLim.width / (1 if plot.paper.logarithmic else abs(x) or 1))), 0)
        time = with_unit(float(plot.paper.time(x)), self.session.dataset.unit, min(digits, 14))
        if plot.axes.bbox.contains(*pixel) and not self.movable_under(event):
            self.pointed.emit(f"t = {time}, F = {percent(float(plot.paper.fraction(y)))}")
        if not self.session.dragging:
            QToolTip.showText(event.globalPosition().toPoint(), tooltip(self.about_point_at(pixel)), self)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drew = self.session.dragging and self.new_line and self.new_line.taken
        clicked = (
            not self.session.dragging
            and np.linalg.norm(self.pixel_of(event) - self._pressed) <= 3 * self.device_pixel_ratio
        )
        super().mouseReleaseEvent(event)
        if not self.session.dragging:
            self.new_line = None
        if drew:
            self.line_drawn.emit()
        elif clicked and event.button() == Qt.MouseButton.LeftButton and (rows := self._rows_at(self._pressed)).size:
            self.session.select_rows(rows)

    def _rows_at(self, pixel: Floats) -> Ints:
        point = self._point_at(pixel)
        return self._excluded_at(pixel) if point is None else self._rows_of(point)

    def _excluded_at(self, pixel: Floats) -> Ints:
        """The rows of the greyed points within reach, nearest first."""
        plot = self.plot
        if not (plot and plot.excluded_rows.size and plot.axes.bbox.padded(REACH).contains(*pixel)):
            return np.zeros(0, np.int64)
        rows, places = plot.excluded_rows, np.column_stack((plot.excluded_x, plot.excluded_y))
        distances = np.linalg.norm(plot.axes.transData.transform(places) - pixel, axis=1)
        near = np.flatnonzero((distances <= REACH * self.device_pixel_ratio) & (rows < len(self.session.dataset.sheet)))
        return np.array(list(dict.fromkeys(rows[near[np.argsort(distances[near])]].tolist())), np.int64)

    def start_menu(self, menu: QMenu, pixel: Floats | None) -> None:
        session, sheet = self.session, self.session.dataset.sheet
        if session.dataset.chart:  # its rows follow from the lots
            return
        if pixel is None:
            rows = session.selected_rows[session.selected_rows < len(sheet)]
        else:
            rows = np.union1d(self._rows_at(pixel), self._excluded_at(pixel))

        def offer(text: str, rows: Ints, excluded: bool) -> None:
            menu.addAction(no_mnemonic(text)).triggered.connect(lambda: session.exclude(rows, excluded))

        for verb, excluded in (("Exclude", True), ("Include", False)):
            others = rows[sheet.filled[rows] & (sheet.excluded[rows] != excluded)]
            for row in others[:_MOST_IN_MENU].tolist():
                units = f", {counted(sheet.count[row], 'unit')}" if sheet.count[row] > 1 else ""
                offer(f"{verb} {row_name(sheet, row)}{units}", np.array([row]), excluded)
            if others.size > 1:
                offer(f"{verb} these {others.size:,} rows", others, excluded)
        if sheet.excluded.any():
            offer("Include all rows", np.flatnonzero(sheet.excluded), False)

    def _point_at(self, pixel: Floats) -> int | None:
        plot = self.plot
        if not (plot and plot.x.size and self.session.analysis.plotted_samples and plot.axes.bbox.contains(*pixel)):
            return None
        distances = np.linalg.norm(plot.axes.transData.transform(np.column_stack((plot.x, plot.y))) - pixel, axis=1)
        return int(np.argmin(distances)) if distances.min() <= REACH * self.device_pixel_ratio else None

    def _rows_of(self, point: int) -> Ints:
        assert self.plot
        sample = self.plot.samples[self.plot.owner[point]]
        data, time = sample.data, self.plot.time[point]
        covering = (data.state == INTERVAL) & (data.start < time) & (time < data.time)
        return np.asarray(data.row[data.failed & ((data.time == time) | (covering & sample.steps.overlapping))])

    def about_point_at(self, pixel: Floats) -> str:
        point, analysis = self._point_at(pixel), self.session.analysis
        sheet, unit = analysis.dataset.sheet, analysis.dataset.unit
        if point is None and (rows := self._excluded_at(pixel)[:1]).size:
            about = f"{row_numbers(rows)}: {with_unit(sheet.time[rows[0]], unit, 10)}, excluded"
            return "\n".join([about, *row_details(sheet, rows)])
        if point is None or not self.plot or not (rows := self._rows_of(point)).size:
            return ""
        failed = percent(float(self.plot.paper.fraction(self.plot.y[point])))
        age, levels = with_unit(self.plot.time[point], unit, 10), analysis.plotted_levels
        if levels:
            age += f" at {levels[self.plot.owner[point]].label}"
        elif analysis.has_stress:
            moved = with_unit(self.plot.time[point], unit) + at_use(analysis)
            age = f"{with_unit(sheet.time[rows[0]], unit, 10)}, equivalent to {moved}"
        about = f"{row_numbers(rows)}: {age}, {failed} failed"
        about = "\n".join([about, *row_details(sheet, rows)])
        shares = analysis.get(MEMBERSHIPS)
        if shares is not None and analysis.compound:
            about += "\n" + ", ".join(
                f"{name} {share:.0%}"
                for name, share in zip(analysis.compound.part_names, shares[:, rows[0]], strict=True)
            )
        return about

    def highlighted(self) -> Floats:
        """The (x, y) of the points of the selected rows; a suspension's is on the bottom edge."""
        plot, rows = self.plot, self.session.selected_rows
        if not (plot and rows.size) or rows.size > 5 * MAX_MARKERS:
            return np.empty((0, 2))
        samples = [sample for sample in self.session.analysis.plotted_samples if sample.data.row.size]
        return np.vstack([np.empty((0, 2)), *(self._places_of(plot, sample, rows) for sample in samples)])

    def _places_of(self, plot: PaperPlot, sample: Sample, rows: Ints) -> Floats:
        data, points = sample.data, sample.points
        places = np.minimum(np.searchsorted(data.row, rows), data.row.size - 1)
        places = places[data.row[places] == rows]
        failed, others = (
            np.unique(data.time[places[data.failed[places]]]),
            places[~data.failed[places] & (data.count[places] > 0)],
        )
        spans = zip(np.searchsorted(points.time, failed), np.searchsorted(points.time, failed, "right"), strict=True)
        shown = np.array(
            [index for first, after in spans for index in range(first, after, (after - first) // 30 + 1)], int
        )
        x = plot.paper.x(np.append(points.time[shown], data.time[others]))
        y = np.append(plot.paper.y(points.fraction[shown]), np.full(others.size, plot.axes.get_ylim()[0]))
        return np.column_stack((np.where(np.isfinite(x), x, plot.axes.get_xlim()[0]), y))[:: x.size // 300 + 1]

    def paint_over(self, painter: QPainter) -> None:
        if self.plot:
            painter.setClipRect(self.area_of(self.plot.axes).adjusted(-9, -9, 9, 9))
            painter.setPen(QPen(QColor(self.theme.warning), 2))
            if not self.session.dragging:
                for point in self.highlighted():
                    painter.drawEllipse(self.position_of(self.plot.axes, point), 8, 8)
            elif self.new_line:
                self.new_line.paint(painter, self.theme)
        super().paint_over(painter)

    def drag_hint(self) -> str:
        return self.new_line.hint if self.new_line else ""
