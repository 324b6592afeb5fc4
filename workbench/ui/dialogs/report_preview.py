"""The report's real pages, kept up with the project by a worker thread."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QImage, QPalette, QPixmap, QResizeEvent
from PySide6.QtWidgets import QLabel, QProgressBar, QScrollArea, QVBoxLayout, QWidget

from workbench.errors import WorkbenchError
from workbench.formatting import counted, without_flags
from workbench.project.project import Project
from workbench.reports.drafts import Drafts
from workbench.reports.writers.pdf import PageImage, page_images
from workbench.ui.tasks import Runner, Task
from workbench.ui.widgets.basic import column, described, holding, text_label

_MARGIN = 10
_PAUSE_MS = 250


def _waiting_sign() -> QWidget:
    bar = QProgressBar(maximum=0, textVisible=False)
    bar.setAccessibleName("Making the first preview")
    words = "Making the preview. The first takes longest, since it\nranks the models and finishes the bounds."
    sign = holding(column(text_label(words, wrap=False), bar, margin=14))
    sign.setAutoFillBackground(True)
    sign.setBackgroundRole(QPalette.ColorRole.Window)
    return sign


class ReportPreview(QScrollArea):
    told = Signal(str)

    def __init__(self, drafts: Drafts) -> None:
        super().__init__(widgetResizable=True)
        described(self, "Preview", "The pages of the PDF. Enlarge the dialog to read them more easily.")
        self.setBackgroundRole(QPalette.ColorRole.Dark)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.pages: list[QLabel] = []
        self._column = QVBoxLayout()
        self._column.setContentsMargins(0, _MARGIN, 0, _MARGIN)
        self._column.setSpacing(_MARGIN)
        self._waiting = _waiting_sign()
        self._column.addWidget(self._waiting, 1, Qt.AlignmentFlag.AlignCenter)
        self._column.addStretch()
        self.setWidget(holding(self._column))
        self._drafts, self._runner = drafts, Runner(self)
        self._project: Project | None = None
        self._asked: tuple[Project, int] | None = None
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._start)

    @property
    def busy(self) -> bool:
        return bool(self._runner.task) or self._pause.isActive()

    def follow(self, project: Project) -> None:
        if project is not self._project:
            self._project = project
            self._outdate()

    def stop(self) -> None:
        self._project = None
        self._pause.stop()
        self._runner.cancel()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._project and self._asked and self._asked[1] != self._page_pixels():
            self._outdate()

    def _page_pixels(self) -> int:
        return max(round((self.viewport().width() - 2 * _MARGIN) * self.devicePixelRatioF()), 100)

    def _outdate(self) -> None:
        self.told.emit("Updating the preview…" if self.pages else "Finishing the analysis and making the preview…")
        self._pause.start(_PAUSE_MS if self._asked else 0)

    def _start(self) -> None:
        # A draft under way is left to finish: the next one needs its analysis and its plots.
        if self._runner.task or not self._project:
            return
        drafts, project, width = self._drafts, self._project, self._page_pixels()
        self._asked = project, width
        self._runner.start(lambda progress: page_images(drafts.pdf(project, progress), width, progress), self._deliver)

    def _deliver(self, task: Task[list[PageImage]]) -> None:
        if not self._asked or self._asked[0] is not self._project or self._asked[1] != self._page_pixels():
            return self._start()
        self._pause.stop()
        images, said = [], "The preview could not be made."
        try:
            images = task.result()
            said = counted(len(images), "page")
        except WorkbenchError as error:
            said = without_flags(str(error))
        finally:
            self._show(images)
            self.told.emit(said)

    def _show(self, images: list[PageImage]) -> None:
        """The labels are reused, so that the view stays where it was scrolled to."""
        self._waiting.hide()
        while len(self.pages) > len(images):
            self.pages.pop().deleteLater()
        for place, image in enumerate(images):
            if place == len(self.pages):
                self.pages.append(QLabel(alignment=Qt.AlignmentFlag.AlignCenter))
                self.pages[place].setAccessibleName(f"Page {place + 1}")
                self.pages[place].setMinimumWidth(1)
                self._column.insertWidget(place, self.pages[place])
            pixels = QImage(image.pixels, image.width, image.height, image.stride, QImage.Format.Format_RGB888)
            pixmap = QPixmap.fromImage(pixels)
            pixmap.setDevicePixelRatio(self.devicePixelRatioF())
            self.pages[place].setPixmap(pixmap)
