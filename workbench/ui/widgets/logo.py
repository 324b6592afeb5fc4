"""Choosing a company's logo, which is kept as a small PNG."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QSize, Qt, Signal
from PySide6.QtGui import QImageReader, QImageWriter, QPixmap
from PySide6.QtWidgets import QLabel, QWidget

from workbench.errors import WorkbenchError
from workbench.ui.dialogs.file_dialogs import choose_to_read, reporting
from workbench.ui.widgets.basic import button, described, row

LARGEST = QSize(800, 400)
_MOST_BYTES, _MOST_PIXELS = 20_000_000, 40_000_000
_PREVIEW = QSize(96, 24)


def read_logo(path: Path) -> bytes:
    """The picture as a PNG file's bytes, scaled down to fit `LARGEST`."""
    try:
        if (size := path.stat().st_size) > _MOST_BYTES:
            raise WorkbenchError(f"At {size / 1e6:,.0f} MB it is too large for a logo. Save a copy of under 20 MB.")
    except OSError as error:
        raise WorkbenchError(f"It cannot be opened ({error.strerror}). Choose another file.") from error
    reader = QImageReader(str(path))
    reader.setDecideFormatFromContent(True)
    reader.setAutoTransform(True)
    width, height = reader.size().width(), reader.size().height()
    if reader.format().startsWith(b"svg"):
        reader.setScaledSize(reader.size().scaled(LARGEST, Qt.AspectRatioMode.KeepAspectRatio))
    elif width * height > _MOST_PIXELS:
        raise WorkbenchError(f"At {width:,} × {height:,} pixels it is too large for a logo. Save a smaller copy.")
    picture = reader.read()
    if picture.width() > LARGEST.width() or picture.height() > LARGEST.height():
        picture = picture.scaled(
            LARGEST, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
        )
    stored = QBuffer()
    if picture.isNull() or not QImageWriter(stored, b"png").write(picture):
        raise WorkbenchError("It is not a picture that can be read. Choose a PNG, JPEG or SVG file.")
    return bytes(stored.data().data())


class LogoChooser(QWidget):
    """`chosen` carries the user's new `logo`: a PNG file's bytes, or none. `show_logo` does not emit it."""

    chosen = Signal(object)

    def __init__(self, logo: bytes = b"") -> None:
        super().__init__()
        self.preview = described(QLabel(), "Logo", "")
        self.preview.setStyleSheet("QLabel { background: white; }")  # as on the page
        self.choose = button("Choose…", "Chooses a picture for the title block of plots and reports.", self._choose)
        self.remove = button("Remove", "Does without a logo.", lambda: self._take(b""))
        self.setLayout(row(self.preview, self.choose, self.remove, None))
        self.setFocusProxy(self.choose)
        self.show_logo(logo)

    def show_logo(self, logo: bytes) -> None:
        self.logo, picture, ratio = logo, QPixmap(), self.devicePixelRatioF()
        if picture.loadFromData(logo):
            picture = picture.scaled(
                _PREVIEW * ratio, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            )
            picture.setDevicePixelRatio(ratio)
        self.preview.setPixmap(picture)
        for widget in (self.preview, self.remove):
            widget.setVisible(bool(logo))

    def _choose(self) -> None:
        kinds = "Pictures (*.png *.jpg *.jpeg *.svg *.bmp *.gif);;All files (*)"
        if path := choose_to_read(self, "Choose a logo", kinds):
            with reporting(self, "The logo was not changed", path.name):
                self._take(read_logo(path))

    def _take(self, logo: bytes) -> None:
        self.show_logo(logo)
        self.chosen.emit(logo)
