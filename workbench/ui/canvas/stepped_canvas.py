"""A canvas that builds and draws its figure over many turns of the event loop, and shows the old plot meanwhile."""

import numpy as np
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtCore import QEvent
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent

from workbench.plotting.toolkit.steps import Steps, complete, drawing_figure
from workbench.plotting.toolkit.text_stamps import StampingRenderer
from workbench.ui.tasks import Stepper

_NEED_THE_PLOT = {
    QEvent.Type.MouseButtonPress,
    QEvent.Type.MouseButtonDblClick,
    QEvent.Type.KeyPress,
    QEvent.Type.ContextMenu,
}


class SteppedCanvas(FigureCanvasQTAgg):
    """While it `is_drawing`, the figure may be old or half built. Code that reads it calls `finish_drawing` first."""

    renderer: StampingRenderer

    def __init__(self) -> None:
        self.is_drawing = False
        self._renderer_size: tuple[int, int, float] | None = None
        super().__init__(Figure(dpi=96))
        self._stepper = Stepper(self, self._show_drawn)
        self._building: Steps = iter(())
        self._old_plot = QPixmap()
        self._has_pixels = False

    def get_renderer(self) -> StampingRenderer:
        if self._renderer_size != (size := (*self.get_width_height(physical=True), self.figure.dpi)):
            self.renderer, self._renderer_size = StampingRenderer(*size), size
        return self.renderer

    def rebuild(self, building: Steps, at_once: bool = False) -> None:
        self._keep_old_plot()
        self._building = building
        self._stepper.start(self._drawing(), at_once)

    def draw_idle(self, at_once: bool = False) -> None:
        """With `at_once` it takes one turn: a plot that follows the mouse would otherwise never be finished."""
        self.rebuild(self._building, at_once)

    def draw(self) -> None:
        self.draw_idle()
        self.finish_drawing()

    def finish_drawing(self) -> None:
        self._stepper.finish()

    def finish_building(self) -> None:
        complete(self._building)

    def hide_old_plot(self) -> None:
        self._old_plot = QPixmap()

    def _drawing(self) -> Steps:
        for _ in self._building:
            yield
        renderer = self.get_renderer()
        renderer.clear()
        yield from drawing_figure(self.figure, renderer)

    def _keep_old_plot(self) -> None:
        if not self.is_drawing and self._has_pixels:
            self._old_plot = QPixmap(*map(int, self.renderer.get_canvas_width_height()))
            self._old_plot.setDevicePixelRatio(self.device_pixel_ratio)
            with QPainter(self._old_plot) as painter:
                self._paint_plot(painter)
        self.is_drawing = True

    def _show_drawn(self) -> None:
        self.is_drawing, self._has_pixels = False, hasattr(self, "renderer")
        self.hide_old_plot()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._keep_old_plot()  # while the handles still have their old places
        super().resizeEvent(event)

    def event(self, event: QEvent) -> bool:
        if self.is_drawing:
            if event.type() in _NEED_THE_PLOT:
                self.finish_drawing()
            elif event.type() == QEvent.Type.MouseMove and isinstance(event, QMouseEvent) and not event.buttons():
                return True  # a mouse that merely rests on the plot must not hurry it
            elif isinstance(event, QMouseEvent) or event.type() == QEvent.Type.Wheel:
                self.finish_building()
        return bool(super().event(event))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self._has_pixels and not self.is_drawing:
                return self._paint_plot(painter)
            painter.fillRect(self.rect(), self.palette().base())
            painter.drawPixmap(0, 0, self._old_plot)

    def _paint_plot(self, painter: QPainter) -> None:
        """Straight from matplotlib's buffer, without its copy, erase and blend."""
        pixels = np.asarray(self.buffer_rgba())
        picture = QImage(pixels.data, pixels.shape[1], pixels.shape[0], QImage.Format.Format_RGBX8888)
        picture.setDevicePixelRatio(self.device_pixel_ratio)
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)
        painter.drawImage(0, 0, picture)
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.paint_handles(painter)

    def paint_handles(self, painter: QPainter) -> None:
        """What Qt paints over the plot."""
