"""Exports the visible plot, or a blank sheet of paper."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, QRect, QSettings, QSize, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDoubleSpinBox,
    QFormLayout,
    QLineEdit,
    QSizePolicy,
    QSpinBox,
    QWidget,
)

from workbench.errors import WorkbenchError
from workbench.plotting.pictures import Picture, styled
from workbench.plotting.toolkit.images import Draw, Size, image
from workbench.plotting.toolkit.paper_axes import draw_blank, limits_for, paper_labels
from workbench.reports.writers.files import write_plot
from workbench.stats.models.papers import PAPERS
from workbench.ui.dialogs.file_dialogs import choose_to_write, reporting
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, described, row
from workbench.ui.widgets.fields import Choice, Form, read_number

_KINDS = {".png": "PNG image", ".pdf": "PDF drawing", ".svg": "SVG drawing"}
_PAGES = {"A4": Size(11.69, 8.27), "Letter": Size(11, 8.5)}


def export_size() -> Size:
    stored, usual = QSettings(), Size()
    return Size(*(type(value)(str(stored.value(f"export/{name}", value))) for name, value in vars(usual).items()))


def copy_plot(draw: Draw) -> None:
    QApplication.clipboard().setImage(QImage.fromData(image(draw, "png", export_size())))


class _Preview(QWidget):
    """Shows a picture as large as fits, so that the dialog can shrink to any screen."""

    def __init__(self) -> None:
        super().__init__()
        self.picture = QImage()
        self.setMinimumSize(240, 160)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def sizeHint(self) -> QSize:
        return QSize(600, min(420, self.screen().availableGeometry().height() - 170))

    def paintEvent(self, event: QPaintEvent) -> None:
        area = QRect(QPoint(), self.picture.size().scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio))
        area.moveCenter(self.rect().center())
        ratio, smooth = self.devicePixelRatioF(), Qt.TransformationMode.SmoothTransformation
        with QPainter(self) as painter:
            painter.drawImage(area, self.picture.scaled(area.size() * ratio, mode=smooth))


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, picture: Callable[[], Picture]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export plot")
        self._session, self._picture, size = session, picture, export_size()
        self.wide, self.high = (
            described(QDoubleSpinBox(minimum=4, maximum=40, decimals=1, suffix=" in"), name, f"{name} in inches.")
            for name in ("Width", "Height")
        )
        self.high.setMinimum(3)
        self.dpi = described(
            QSpinBox(minimum=50, maximum=1200, singleStep=50, suffix=" dpi"),
            "Resolution",
            "Dots per inch, for PNG and the clipboard.",
        )
        self.wide.setValue(size.width)
        self.high.setValue(size.height)
        self.dpi.setValue(size.dpi)
        self._preview = described(_Preview(), "Preview", "To change the plot, double-click on it in the window.")
        self.save = button("&Save…", "Saves as PNG, PDF or SVG.", self._save)
        self.copy = button("&Copy", "Copies the picture to the clipboard.", self._copy)
        self.save.setDefault(True)
        close = button("Close", "Closes this dialog.", self.reject)
        sizes = row("Size", self.wide, "×", self.high, self.dpi, None, self.save, self.copy, close)
        self.setLayout(column(self._preview, sizes, margin=10))
        for box in (self.wide, self.high, self.dpi):
            box.setKeyboardTracking(False)
            box.valueChanged.connect(self._show_preview)
        Form(session, self).follow(self._show_preview)

    def _draw(self) -> Draw:
        return styled(self._picture(), self._session.project)

    def _size(self) -> Size:
        size = Size(self.wide.value(), self.high.value(), self.dpi.value())
        for name, value in vars(size).items():
            QSettings().setValue(f"export/{name}", value)
        return size

    def _show_preview(self) -> None:
        size, ratio = self._size(), self.devicePixelRatioF()
        dpi = int(ratio * min(800 / size.width, 600 / size.height))
        self._preview.picture = QImage.fromData(image(self._draw(), "png", replace(size, dpi=dpi)))
        self._preview.update()

    def _save(self) -> None:
        self._session.committing.emit()
        picture = self._picture()
        name = picture.key if picture.of_project else f"{self._session.dataset.name} {picture.key}"
        if path := choose_to_write(self, "Export plot", name, _KINDS):
            with reporting(self, "The plot was not exported"):
                write_plot(path, self._draw(), self._size())
                self.accept()

    def _copy(self) -> None:
        self._session.committing.emit()
        with reporting(self, "The plot was not copied"):
            copy_plot(self._draw())
            self.accept()


class BlankPaperDialog(QDialog):
    def __init__(self, parent: QWidget, paper: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Blank paper")
        self.paper = described(Choice(), "Paper", "The kind of probability paper.")
        self.paper.offer({name: each.title for name, each in PAPERS.items()}, paper)
        self.page = described(Choice(), "Page", "The size of the sheet.")
        self.page.offer({name: name for name in _PAGES}, "A4")
        self.first = described(QLineEdit("1"), "First time", "The left end of the time axis.")
        self.last = described(QLineEdit("10000"), "Last time", "The right end of the time axis.")
        layout = QFormLayout()
        for control in (self.paper, self.page, self.first, self.last):
            layout.addRow(control.accessibleName(), control)
        self.save = button("&Save PDF…", "Writes the sheet, ready to print.", self._save)
        self.save.setDefault(True)
        self.setLayout(
            column(layout, row(None, self.save, button("Close", "Closes this dialog.", self.reject)), margin=10)
        )

    def _save(self) -> None:
        paper = PAPERS[self.paper.value]
        with reporting(self, "The sheet was not written"):
            times = np.array([read_number(self.first.text()), read_number(self.last.text())])
            if not (1e-100 if paper.logarithmic else -1e100) < times[0] < times[1] < 1e100:
                raise WorkbenchError(
                    "The last time must be after the first, and on a log axis the first must be above 0."
                )
            left, right = paper.x(times).tolist()
            limits = (left, right, *limits_for(paper, times, np.array([0.002, 0.998]))[2:])
            labels = paper_labels(f"{paper.title} paper", paper, "")
            if path := choose_to_write(self, "Blank paper", labels.title, {".pdf": "PDF"}):
                write_plot(
                    path,
                    lambda figure, theme: draw_blank(figure, theme, paper, labels, limits),
                    _PAGES[self.page.currentText()],
                )
                self.accept()
