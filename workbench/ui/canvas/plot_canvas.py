"""A plot in the window, with grips that follow the mouse and the keyboard without a full redraw."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QImage, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QSizePolicy

from workbench.analysis.analysis import Analysis
from workbench.errors import WorkbenchError
from workbench.project.settings import Settings
from workbench.stats.arrays import Floats
from workbench.ui.canvas.grips import Grip
from workbench.ui.canvas.handles import paint_end, paint_glow, paint_hint, paint_tab
from workbench.ui.session import Session
from workbench.ui.widgets.basic import current_theme, described

Key = Qt.Key
ARROWS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, 1), Key.Key_Down: (0, -1)}
REACH = 8.0  # logical pixels


@dataclass
class Live:
    """What a drag repaints. `follow` brings the artists and the grips up to a preview."""

    artists: Callable[[], Sequence[Artist]]
    follow: Callable[[Analysis], list[Grip]]
    outdated: Sequence[Artist] = ()


@dataclass
class _Drag:
    grip: Grip
    name: str
    pressed: Floats
    settings: Settings | None = None
    background: Any = None
    refusal: str = ""


def _placed(point: Floats, view: tuple[float, float, float, float], area: QRectF) -> QPointF:
    across, up = (min(max((float(point[i]) - view[i]) / view[i + 2], -1e3), 1e3) for i in (0, 1))
    return QPointF(area.left() + across * area.width(), area.bottom() - up * area.height())


def _moved(grip: Grip, shift: Floats) -> tuple[Settings | None, str]:
    """The new settings, or else the reason for refusing the move."""
    try:
        return grip.move(shift), ""
    except WorkbenchError as error:
        return None, str(error)


class Canvas(FigureCanvasQTAgg):
    """Handles are painted by Qt over the picture, so no export can hold one."""

    pointed = Signal(str)
    finished = Signal()
    """A drag has ended or been abandoned, and the plot must be built again."""

    def __init__(self, session: Session, name: str, tip: str = "") -> None:
        super().__init__(Figure(dpi=96))  # type: ignore[no-untyped-call]
        self.session = session
        self.grips: list[Grip] = []
        self.live: Live | None = None
        self.chosen: tuple[str, str] | None = None
        self._hovered: tuple[str, str] | None = None
        self._drag: _Drag | None = None
        described(self, name, "")
        self.setAccessibleDescription(tip)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(320, 200)

    def pixel_of(self, event: QMouseEvent | Any) -> Floats:
        """In physical pixels from the bottom left, as matplotlib counts."""
        return self._pixel_at(event.position())

    def _pixel_at(self, position: QPointF) -> Floats:
        ratio = self.device_pixel_ratio
        return np.array([position.x() * ratio, self.figure.bbox.height - position.y() * ratio])

    def position_of(self, axes: Axes, point: Floats) -> QPointF:
        return _placed(point, axes.viewLim.bounds, self.area_of(axes))

    def area_of(self, axes: Axes) -> QRectF:
        left, bottom, width, height = (float(pixels) / self.device_pixel_ratio for pixels in axes.bbox.bounds)
        return QRectF(left, self.figure.bbox.height / self.device_pixel_ratio - bottom - height, width, height)

    def grip_at(self, pixel: Floats) -> Grip | None:
        reach = REACH * self.device_pixel_ratio
        near = [g for g in self.grips if g.distance(pixel) <= reach and g.axes.bbox.padded(reach).contains(*pixel)]
        ends = [grip for grip in near if grip.kind in ("start", "end")]  # an end wins over the line that it lies on
        return min(ends or near, key=lambda grip: grip.distance(pixel), default=None)

    @property
    def chosen_grip(self) -> Grip | None:
        return next((grip for grip in self.grips if grip.key == self.chosen), None)

    def choose(self, grip: Grip | None) -> None:
        self.chosen = grip.key if grip else None
        if grip:
            self.pointed.emit(f"{grip.title}: arrow keys move it (Shift for more), Space picks the next.")
        self.update()

    def begin_drag(self, grip: Grip, name: str, pixel: Floats) -> None:
        self._drag = _Drag(grip, name, pixel)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            grip = self.grip_at(self.pixel_of(event))
            self.choose(grip)
            if grip:
                self.begin_drag(grip, f"Move {grip.name.lower()}", self.pixel_of(event))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel, drag = self.pixel_of(event), self._drag
        if not drag:
            self._hover(self.grip_at(pixel))
        elif drag.background or np.linalg.norm(pixel - drag.pressed) > 3 * self.device_pixel_ratio:
            box, to_data = drag.grip.axes.bbox, drag.grip.axes.transData.inverted().transform
            shift = to_data(np.clip(pixel, box.min, box.max)) - to_data(drag.pressed)
            settings, drag.refusal = _moved(drag.grip, shift)
            if settings or drag.grip.is_new:
                drag.settings = settings
                self._blit(drag, self.session.preview(settings or self.session.settings))
            self.update()

    def _hover(self, grip: Grip | None) -> None:
        if not grip:
            self.setCursor(self.idle_cursor())
        elif grip.kind == "upright":
            self.setCursor(Qt.CursorShape.SizeHorCursor)
        else:
            self.setCursor(Qt.CursorShape.SizeAllCursor)
        if self._hovered != (grip.key if grip else None):
            self._hovered = grip.key if grip else None
            self.update()

    def idle_cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.ArrowCursor

    def _blit(self, drag: _Drag, analysis: Analysis) -> None:
        if not self.live:
            return
        if drag.background is None:
            for artist in (*self.live.artists(), *self.live.outdated):
                artist.set_visible(False)
            self.draw()  # type: ignore[no-untyped-call]
            drag.background = self.copy_from_bbox(self.figure.bbox)  # type: ignore[no-untyped-call]
        self.grips = self.live.follow(analysis)
        self.restore_region(drag.background)  # type: ignore[no-untyped-call]
        for artist in self.live.artists():
            artist.set_visible(True)
            self.figure.draw_artist(artist)
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._drag and event.button() == Qt.MouseButton.LeftButton:
            drag, under_mouse = self._drag, self.grip_at(self.pixel_of(event))
            if drag.settings and under_mouse:  # a line dragged past another changes its name
                self.chosen = under_mouse.key
            self._end_drag(drag.settings)
            if drag.grip.is_new:
                self.session.told.emit(drag.refusal and f"The line was not drawn. {drag.refusal}")

    def _end_drag(self, settings: Settings | None) -> None:
        drag, self._drag = self._drag, None
        if drag and self.session.dragging:
            self.finished.emit()
            self.session.end_preview(drag.name, settings)
        self.update()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.session.dragging:
            return
        self.session.committing.emit()
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        self.start_menu(menu, self._pixel_at(QPointF(event.pos())) if by_mouse else None)
        menu.addSeparator()
        menu.addActions(self.actions())
        menu.popup(event.globalPos())

    def start_menu(self, menu: QMenu, pixel: Floats | None) -> None:
        """Adds the commands for what is under the mouse. The keyboard gives no `pixel`."""

    def focusOutEvent(self, event: Any) -> None:
        self._end_drag(None)
        super().focusOutEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)
        self.pointed.emit("")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, grip = event.key(), self.chosen_grip
        if self._drag:
            if key == Key.Key_Escape:
                self._end_drag(None)
        elif key == Key.Key_Escape:
            self.choose(None)
        elif key == Key.Key_Space and self.grips:
            step = -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self.choose(self.grips[(self.grips.index(grip) + step) % len(self.grips) if grip else min(step, 0)])
        elif grip and key in ARROWS:
            pixels = self.device_pixel_ratio * (12 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 2)
            shift = np.array(ARROWS[Key(key)]) * pixels * grip.axes.viewLim.size / grip.axes.bbox.size
            settings, refusal = _moved(grip, shift)
            if settings:
                self.session.edit_settings(f"Nudge {grip.name.lower()}", settings, target=grip.title)
            elif refusal:
                self.pointed.emit(refusal)
        elif key in (Key.Key_Delete, Key.Key_Backspace) and grip and grip.removed and (without := grip.removed()):
            self.choose(None)
            self.session.edit_settings(f"Delete {grip.name.lower()}", without)
        else:
            event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        quick = self.session.dragging and self._drag
        if not quick:
            super().paintEvent(event)  # type: ignore[no-untyped-call]
        with QPainter(self) as painter:
            if quick:  # straight from matplotlib's buffer, without its copy, erase and blend
                pixels = np.asarray(self.buffer_rgba())  # type: ignore[no-untyped-call]
                picture = QImage(pixels.data, pixels.shape[1], pixels.shape[0], QImage.Format.Format_RGBX8888)
                picture.setDevicePixelRatio(self.device_pixel_ratio)
                painter.drawImage(0, 0, picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint_over(painter)

    def paint_over(self, painter: QPainter) -> None:
        theme = current_theme()
        active = {key[0] for key in (self.chosen, self._hovered) if key}
        frames = {axes: (axes.viewLim.bounds, self.area_of(axes)) for axes in {grip.axes for grip in self.grips}}
        along = QPointF()  # a line's grip comes before those of its ends
        for grip in self.grips:
            view, area = frames[grip.axes]
            colour = QColor(theme.ink if grip.style is None else theme.colour(grip.style))
            points = [_placed(at, view, area) for at in grip.at]
            painter.setClipRect(area.adjusted(-12, -12, 12, 12))
            if grip.kind == "upright":
                points = [QPointF(points[0].x(), y) for y in (area.top(), area.bottom())]
            if grip.caption and self.session.dragging:  # Qt writes text far quicker than matplotlib
                painter.setPen(QColor(theme.muted))
                painter.drawText(
                    QRectF(points[0].x() - 200, area.top() + 18, 200, 20), Qt.AlignmentFlag.AlignRight, grip.caption
                )
            lit = grip.key in (self.chosen, self._hovered)
            if len(points) == 2 and lit:
                paint_glow(painter, colour, points)
            if grip.kind == "upright":
                painter.setClipRect(area.adjusted(-9, -6, 9, 0))
                paint_tab(painter, theme, QColor(theme.muted) if grip.style is None else colour, points[0], lit)
            elif grip.kind == "line":
                along = points[1] - points[0]
            elif grip.name in active or grip.style is not None:
                paint_end(painter, colour, points[0], along, 15 if lit else 11)
        if (drag := self._drag) and (hint := drag.refusal or self.drag_hint()):
            paint_hint(painter, theme, hint, self.area_of(drag.grip.axes), bool(drag.refusal))

    def drag_hint(self) -> str:
        return ""
