"""The version, the credits, and the licences of what the program is built on."""

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QListWidget, QPlainTextEdit, QWidget

from workbench import __version__
from workbench.licences import notices
from workbench.ui.widgets.basic import button, column, described, fit_to_screen, heading, row, scaled, text_label

_CREDITS = (
    "Probability papers, mixed-Weibull models and burn-in decisions.\n\n"
    "The summation model follows R. E. Starsman's 1970 thesis (AD733389). The N-tic, ultimate value and universal "
    "models follow the bulletins of the Detroit Research Institute. Each example names its source in its notes.\n\n"
    "The program uses the works below, each under its own licence. Qt, PySide6 and fpdf2 are used under the GNU Lesser "
    "General Public License, version 3."
)


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget, name: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"About {name}")
        found = notices()
        self.works = described(QListWidget(), "Third-party works", "Choose one to read its licence.")
        self.works.addItems([notice.title for notice in found])
        self.works.setFixedWidth(250)
        self.licence = described(QPlainTextEdit(readOnly=True), "Licence", "")
        self.licence.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.works.currentRowChanged.connect(lambda place: self.licence.setPlainText(found[place].text))
        self.works.setCurrentRow(0)
        title, close = scaled(heading(f"{name} {__version__}"), 1.3), button("Close", "Closes this box.", self.reject)
        self.setLayout(column(title, text_label(_CREDITS), row(self.works, self.licence), row(None, close), margin=10))
        fit_to_screen(self, 1000, 620)
