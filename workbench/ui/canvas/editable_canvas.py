"""What every plot in the window can do: zoom, pan, move its legend and notes, and open its editors."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from matplotlib.transforms import Bbox
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPen, QPixmap, QWheelEvent
from PySide6.QtWidgets import QMenu

from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.plot_axes import PlotAxes, panels
from workbench.plotting.toolkit.settings import adopt_own_settings
from workbench.plotting.toolkit.steps import Steps
from workbench.plotting.toolkit.theme import Theme
from workbench.stats.arrays import Floats
from workbench.ui.canvas.moving import Movable
from workbench.ui.canvas.navigation import Navigation
from workbench.ui.canvas.stepped_canvas import SteppedCanvas
from workbench.ui.plot_editing import commands
from workbench.ui.plot_editing.edited_plot import EditedPlot
from workbench.ui.plot_editing.targets import Target, movable_at, movables, panel_at, side_at, target_at
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, current_theme

Key = Qt.Key
ARROWS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, 1), Key.Key_Down: (0, -1)}
ZOOM_STEP = 1.4


@dataclass
class _Held:
    """What the mouse is dragging: the paper of a panel, or else a movable, of which `ghost` is the picture."""

    pressed: Floats
    axes: PlotAxes | None = None
    movable: Movable | None = None
    ghost: QPixmap | None = None
    shift: Floats = field(default_factory=lambda: np.zeros(2))


class EditableCanvas(SteppedCanvas):
    """`picked_movable` is the legend or the note that the keys act on."""

    pointed = Signal(str)
    finished = Signal()
    """A drag has ended or been abandoned, and the plot must be built again."""
    rested = Signal()
    """The plot is no longer held, so its page can bring it up to date."""

    def __init__(self, session: Session) -> None:
        adopt_own_settings()
        super().__init__()
        self.session, self.theme = session, current_theme()
        self.picked_movable: Target | None = None
        self._picture: Picture | None = None
        self._held: _Held | None = None
        self._navigation = Navigation()
        self._pause = QTimer(self, singleShot=True, interval=250)
        self._pause.timeout.connect(self._keep_view)
        session.committing.connect(self._keep_view)
        self.zoom_button = button("Reset zoom", "Undoes all zooming and panning (Home).", self.reset_zoom)
        self.zoom_button.setParent(self)
        self.zoom_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.zoom_button.move(3, 3)
        self.zoom_button.hide()

    def show_picture(self, picture: Picture, theme: Theme, building: Steps, at_once: bool) -> None:
        """Told by the page, with the steps that build the figure."""

        def steps() -> Steps:
            yield from building
            sides = (axis for axes in panels(self.figure) for axis in axes.sides)
            self.zoom_button.setVisible(any(axis.own(theme.edits.zoom) for axis in sides))

        self.rebuild(steps(), at_once)
        self._picture, self.theme = picture, theme

    def edited_plot(self) -> EditedPlot | None:
        """None while the figure holds only a message."""
        self.finish_drawing()  # the legend and the notes find their places as they are drawn
        if not (self._picture and panels(self.figure)):
            return None
        return EditedPlot(self.session, self, self.figure, self._picture)

    @property
    def is_held(self) -> bool:
        return bool(self._held or self._navigation.moved)

    def pixel_of(self, event: QMouseEvent | Any) -> Floats:
        """In physical pixels from the bottom left, as matplotlib counts."""
        return self._pixel_at(event.position())

    def _pixel_at(self, position: QPointF) -> Floats:
        ratio = self.device_pixel_ratio
        return np.array([position.x() * ratio, self.figure.bbox.height - position.y() * ratio])

    def point_of(self, pixel: Any) -> QPointF:
        return QPointF(pixel[0], self.figure.bbox.height - pixel[1]) / self.device_pixel_ratio

    def rectangle_of(self, box: Bbox) -> QRectF:
        return QRectF(self.point_of((box.x0, box.y1)), self.point_of((box.x1, box.y0)))

    def movable_under(self, event: QMouseEvent) -> Target | None:
        return None if self.is_drawing or self.session.dragging else movable_at(self.figure, self.pixel_of(event))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() not in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton) or self._held:
            return
        self.settle_view()
        pixel, plot = self.pixel_of(event), self.edited_plot()
        target = self.movable_under(event) if event.button() == Qt.MouseButton.LeftButton else None
        self.pick_movable(None)
        if plot and target:
            movable = Movable(plot, target)
            self._held = _Held(pixel, None, movable, self.grab(self.rectangle_of(movable.box).toAlignedRect()))
            self.pick_movable(replace(target, kind="note" if target.kind == "arrow" else target.kind, series=""))
        elif (axes := panel_at(self.figure, pixel)) and axes.bbox.contains(*pixel):
            self._held = _Held(pixel, axes)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not (held := self._held):
            return
        shift = self.pixel_of(event) - held.pressed
        if held.shift.any() or np.linalg.norm(shift) > 3 * self.device_pixel_ratio:
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            if held.axes:
                self._navigation.pan(held.axes, (held.shift - shift) / held.axes.bbox.size)
                self.draw_idle(at_once=True)
            held.shift = shift
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, self._held = self._held, None
        if held and held.movable and held.shift.any():
            self.session.edit(f"Move {held.movable.name}", held.movable.moved(held.shift))
        if held:
            self._keep_view()
            self.rested.emit()
            self.update()

    def let_go(self) -> None:
        """Abandons a pan, or a move of the legend or a note."""
        if self._held:
            self._held, self._navigation = None, Navigation()
            self.finished.emit()
            self.rested.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        plot = self.edited_plot() if event.button() == Qt.MouseButton.LeftButton else None
        if plot and not self.session.dragging and (target := target_at(self.figure, self.pixel_of(event))):
            commands.edit(plot, target, event.globalPosition().toPoint())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.session.dragging or self._held:
            return
        self.session.committing.emit()
        menu, plot = QMenu(self), self.edited_plot()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        pixel = self._pixel_at(QPointF(event.pos())) if event.reason() == QContextMenuEvent.Reason.Mouse else None
        self.start_menu(menu, pixel)
        menu.addSeparator()
        if plot:
            picked = self._picked()
            target = (picked and picked.target) if pixel is None else target_at(self.figure, pixel)
            near = None if pixel is None else QPoint(event.globalPos())
            commands.fill_menu(menu, plot, target or Target("paper"), pixel, near)
            menu.addSeparator()
        menu.addActions(self.actions())
        menu.popup(event.globalPos())

    def start_menu(self, menu: QMenu, pixel: Floats | None) -> None:
        """Adds the commands for what is under the mouse. The keyboard gives no `pixel`."""

    def wheelEvent(self, event: QWheelEvent | Any) -> None:
        """Over an axis's numbers, the wheel zooms that axis alone."""
        pixel, notches = self.pixel_of(event), event.angleDelta().y() / 120
        if notches and not self.session.dragging and (axes := panel_at(self.figure, pixel)):
            about = np.clip((pixel - axes.bbox.min) / axes.bbox.size, 0, 1)
            self._navigation.magnify(axes, 1.2**notches, about, side_at(axes, pixel))
            self._show_view()

    def magnify(self, factor: float) -> None:
        self.finish_building()
        for axes in panels(self.figure):
            self._navigation.magnify(axes, factor)
        self._show_view()

    def _show_view(self) -> None:
        self.draw_idle(at_once=True)
        self._pause.start()

    def _keep_view(self) -> None:
        if self._navigation.moved and self._picture and not self._held:
            navigation, self._navigation = self._navigation, Navigation()
            plot = EditedPlot(self.session, self, self.figure, self._picture)
            self.finished.emit()
            plot.change("Zoom", f"zoom {self._picture.key}", zoom=navigation.zoom(plot.edits.zoom))
            self.rested.emit()

    def settle_view(self) -> None:
        """Ends a zoom that is still under way, so that a press meets the plot as it will stay."""
        self._keep_view()
        self.edited_plot()

    def reset_zoom(self) -> None:
        self.session.committing.emit()
        if self._picture:
            EditedPlot(self.session, self, self.figure, self._picture).change("Reset zoom", zoom=())

    def pick_movable(self, target: Target | None) -> None:
        self.picked_movable = target
        if target:
            removal = "hides" if target.kind == "legend" else "removes"
            self.pointed.emit(f"{target.kind.capitalize()}: arrow keys move it, Enter edits it, Delete {removal} it.")
        self.update()

    def _picked(self) -> Movable | None:
        plot, target = self.picked_movable and self.edited_plot(), self.picked_movable
        return Movable(plot, target) if plot and target and target in movables(self.figure) else None

    def nudge_of(self, event: QKeyEvent) -> Floats:
        """In pixels."""
        step = 12 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 2
        return np.asarray(np.array(ARROWS[Key(event.key())]) * step * self.device_pixel_ratio)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, picked = event.key(), self._picked()
        if self._held:
            if key == Key.Key_Escape:
                self.let_go()
        elif picked and key in ARROWS:
            self.session.edit(f"Nudge {picked.name}", picked.moved(self.nudge_of(event)), str(picked.target))
        elif picked and key in (Key.Key_Delete, Key.Key_Backspace):
            self.pick_movable(None)
            picked.remove()
        elif picked and key in (Key.Key_Return, Key.Key_Enter, Key.Key_F2) and (plot := self.edited_plot()):
            commands.edit(plot, picked.target)
        elif key in ARROWS:
            for axes in panels(self.figure):
                self._navigation.pan(axes, 0.1 * np.array(ARROWS[Key(key)]))
            self._show_view()
        elif key in (Key.Key_Plus, Key.Key_Equal, Key.Key_Minus):
            self.magnify(1 / ZOOM_STEP if key == Key.Key_Minus else ZOOM_STEP)
        elif key in (Key.Key_Home, Key.Key_0):
            self.reset_zoom()
        else:
            event.ignore()

    def paint_movable(self, painter: QPainter) -> None:
        """Outlines the one that is picked. During a drag, its picture follows the mouse."""
        held = self._held
        if not (movable := (held and held.movable) or self._picked()):
            return
        box, tip = movable.after(held.shift) if held and held.shift.any() else (movable.box, movable.tip)
        area = self.rectangle_of(box)
        painter.setClipping(False)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(QColor(self.theme.accent(1)), 1.5))
        if held and held.ghost and held.shift.any():
            painter.fillRect(self.rectangle_of(movable.box), QColor(f"#c0{self.theme.background[1:]}"))
            if tip is not None:
                painter.drawLine(area.center(), self.point_of(tip))
            painter.drawPixmap(area.topLeft(), held.ghost)
        painter.drawRect(area.adjusted(-2, -2, 2, 2))
        if tip is not None:
            painter.drawEllipse(self.point_of(tip), 7, 7)
