"""A plot in the window, with grips that follow the mouse and the keyboard without a full redraw."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QSizePolicy

from workbench.analysis.analysis import Analysis
from workbench.analysis.preview import is_approximate
from workbench.errors import WorkbenchError
from workbench.stats.arrays import Floats
from workbench.ui.canvas.editable_canvas import ARROWS, EditableCanvas, Key
from workbench.ui.canvas.grips import Grip
from workbench.ui.canvas.handles import paint_end, paint_glow, paint_hint, paint_tab
from workbench.ui.plot_editing.targets import Target, movables
from workbench.ui.session import Change, Session
from workbench.ui.widgets.basic import described

REACH = 8.0  # logical pixels
_HOW_TO_EDIT = "Double-click a title, an axis or a series to edit it. The wheel zooms."
_APPROXIMATE = "Approximate: all the points are fitted when you let go"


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
    change: Change | None = None
    background: Any = None
    refusal: str = ""
    caution: str = ""


def _placed(point: Floats, view: tuple[float, float, float, float], area: QRectF) -> QPointF:
    across, up = (min(max((float(point[i]) - view[i]) / view[i + 2], -1e3), 1e3) for i in (0, 1))
    return QPointF(area.left() + across * area.width(), area.bottom() - up * area.height())


def _moved(grip: Grip, shift: Floats) -> tuple[Change | None, str]:
    """The change, or else the reason for refusing the move."""
    try:
        return grip.move(shift), ""
    except WorkbenchError as error:
        return None, str(error)


class Canvas(EditableCanvas):
    """Handles are painted by Qt over the picture, so no export can hold one."""

    def __init__(self, session: Session, name: str, tip: str = "") -> None:
        super().__init__(session)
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

    def position_of(self, axes: Axes, point: Floats) -> QPointF:
        return _placed(point, axes.viewLim.bounds, self.area_of(axes))

    def area_of(self, axes: Axes) -> QRectF:
        return self.rectangle_of(axes.bbox)

    def grip_at(self, pixel: Floats) -> Grip | None:
        reach = REACH * self.device_pixel_ratio
        near = [g for g in self.grips if g.distance(pixel) <= reach and g.axes.bbox.padded(reach).contains(*pixel)]
        ends = [grip for grip in near if grip.kind in ("start", "end")]  # an end wins over the line that it lies on
        return min(ends or near, key=lambda grip: grip.distance(pixel), default=None)

    @property
    def chosen_grip(self) -> Grip | None:
        return next((grip for grip in self.grips if grip.key == self.chosen), None)

    def choose(self, grip: Grip | None) -> None:
        self.chosen, self.picked_movable = grip.key if grip else None, None
        if grip:
            self.pointed.emit(f"{grip.title}: arrow keys move it (Shift for more), Space picks the next.")
        self.update()

    def begin_drag(self, grip: Grip, name: str, pixel: Floats) -> None:
        self._drag = _Drag(grip, name, pixel)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._drag:
            return
        if event.button() == Qt.MouseButton.LeftButton and not self._held:
            self.settle_view()
            grip = None if self.movable_under(event) else self.grip_at(self.pixel_of(event))
            self.choose(grip)
            if grip:
                return self.begin_drag(grip, f"Move {grip.name.lower()}", self.pixel_of(event))
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel, drag = self.pixel_of(event), self._drag
        if self._held:
            super().mouseMoveEvent(event)
        elif not drag and self.movable_under(event):
            self._hover(None)
            self.setCursor(Qt.CursorShape.OpenHandCursor)
            self.pointed.emit("Drag it to move it, or double-click to edit it.")
        elif not drag:
            self._hover(self.grip_at(pixel))
            self.pointed.emit(_HOW_TO_EDIT if self.figure.axes else "")
        elif drag.background or np.linalg.norm(pixel - drag.pressed) > 3 * self.device_pixel_ratio:
            box, to_data = drag.grip.axes.bbox, drag.grip.axes.transData.inverted().transform
            shift = to_data(np.clip(pixel, box.min, box.max)) - to_data(drag.pressed)
            change, drag.refusal = _moved(drag.grip, shift)
            if change or drag.grip.is_new:
                drag.change = change
                preview = self.session.preview(change or self.session.settings)
                drag.caution = _APPROXIMATE if is_approximate(preview) else ""
                self._blit(drag, preview)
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
        if drag.background is None or self.is_drawing:
            self.finish_building()
            for artist in (*self.live.artists(), *self.live.outdated):
                artist.set_visible(False)
            self.draw()
            drag.background = self.copy_from_bbox(self.figure.bbox)  # type: ignore[no-untyped-call]
        self.grips = self.live.follow(analysis)
        self.restore_region(drag.background)  # type: ignore[no-untyped-call]
        for artist in self.live.artists():
            artist.set_visible(True)
            artist.draw(self.renderer)
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._drag and event.button() == Qt.MouseButton.LeftButton:
            drag, under_mouse = self._drag, self.grip_at(self.pixel_of(event))
            if drag.change and under_mouse:  # a line dragged past another changes its name
                self.chosen = under_mouse.key
            self._end_drag(drag.change)
            # A mere click leaves the message, or the plot would jump between the clicks of a double click.
            if drag.grip.is_new and (drag.change or drag.refusal):
                self.session.told.emit(drag.refusal and f"The line was not drawn. {drag.refusal}")
        super().mouseReleaseEvent(event)

    def _end_drag(self, change: Change | None) -> None:
        drag, self._drag = self._drag, None
        if drag and self.session.dragging:
            self.finished.emit()
            self.session.end_preview(drag.name, change)
        self.update()

    def focusOutEvent(self, event: Any) -> None:
        self._end_drag(None)
        self.let_go()
        super().focusOutEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)
        self.pointed.emit("")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, grip = event.key(), self.chosen_grip
        if self._drag:
            if key == Key.Key_Escape:
                self._end_drag(None)
        elif self._held:
            super().keyPressEvent(event)
        elif key == Key.Key_Escape:
            self.choose(None)
        elif key == Key.Key_Space:
            self._pick_next(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        elif grip and key in ARROWS:
            shift = self.nudge_of(event) * grip.axes.viewLim.size / grip.axes.bbox.size
            change, refusal = _moved(grip, shift)
            if change:
                self.session.make(f"Nudge {grip.name.lower()}", change, target=grip.title)
            elif refusal:
                self.pointed.emit(refusal)
        elif key in (Key.Key_Delete, Key.Key_Backspace) and grip and grip.removed and (without := grip.removed()):
            self.choose(None)
            self.session.edit_settings(f"Delete {grip.name.lower()}", without)
        else:
            super().keyPressEvent(event)

    def _pick_next(self, step: int) -> None:
        """Goes through the grips, and then the notes and the legend."""
        things: list[Grip | Target] = [*self.grips, *(movables(self.figure) if self.edited_plot() else ())]
        if not things:
            return
        now = self.chosen_grip or self.picked_movable
        first = 0 if step > 0 else len(self.grips) - 1
        picked = things[(things.index(now) + step if now in things else first) % len(things)]
        self.choose(picked if isinstance(picked, Grip) else None)
        if isinstance(picked, Target):
            self.pick_movable(picked)

    def paint_handles(self, painter: QPainter) -> None:
        self.paint_over(painter)
        self.paint_movable(painter)

    def paint_over(self, painter: QPainter) -> None:
        theme = self.theme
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
        if (drag := self._drag) and (hint := drag.refusal or self.drag_hint() or drag.caution):
            paint_hint(painter, theme, hint, self.area_of(drag.grip.axes), bool(drag.refusal))

    def drag_hint(self) -> str:
        return ""
