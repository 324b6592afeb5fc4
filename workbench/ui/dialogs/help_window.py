"""The manual, offline: the same pages as docs/."""

from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QShortcut, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

from workbench.bundled import bundled
from workbench.ui.widgets.basic import column, described, fit_to_screen, row

_FIRST = ("walkthrough", "window", "data", "plots", "planning", "report", "notes", "methods", "mixtures")
_PICTURE_WIDTH = 720


class ManualPage(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture, ratio = QImage(str(bundled("docs") / "images" / QUrl(name).fileName())), self.devicePixelRatioF()
        width = min(_PICTURE_WIDTH, self.window().width() - 310)  # less the contents and the margins
        picture = picture.scaledToWidth(int(width * ratio), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Probability Workbench help")
        self._paths = sorted(
            bundled("docs").glob("*.md"), key=lambda path: ((*_FIRST, path.stem).index(path.stem), path)
        )
        self.contents = described(QListWidget(), "Contents", "The pages of the manual.")
        self.contents.addItems(
            [path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for path in self._paths]
        )
        self.contents.setFixedWidth(220)
        self.page = described(ManualPage(openExternalLinks=True), "Help page", "")
        self.page.document().setDocumentMargin(14)
        self.contents.currentRowChanged.connect(
            lambda place: self.page.setSource(QUrl.fromLocalFile(self._paths[place]))
        )
        self.page.sourceChanged.connect(self._follow_link)
        self.wanted = described(QLineEdit(), "Find", "Enter finds the next place on this page.")
        self.wanted.setPlaceholderText("Find on this page")
        self.wanted.setFixedWidth(220)
        self.wanted.returnPressed.connect(self._find)
        QShortcut(QKeySequence(QKeySequence.StandardKey.Find), self).activated.connect(self.wanted.setFocus)
        self.setLayout(row(column(self.contents, self.wanted), self.page, margin=6))
        fit_to_screen(self, 1030, 660)
        self.contents.setCurrentRow(0)

    def _find(self) -> None:
        if not self.page.find(self.wanted.text()):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.wanted.text())

    def _follow_link(self, url: QUrl) -> None:
        names = [path.name for path in self._paths]
        if url.fileName() in names:
            self.contents.blockSignals(True)
            self.contents.setCurrentRow(names.index(url.fileName()))
            self.contents.blockSignals(False)
