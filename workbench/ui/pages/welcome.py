"""What an empty window says."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from workbench.examples import examples
from workbench.ui.file_commands import FileCommands
from workbench.ui.widgets.basic import button, column, heading, row, scaled, text_label
from workbench.ui.widgets.icons import with_icon

_SHOWN = ("magnetron", "klystron", "mortality")
_SAMPLE_ROWS = (("120", "F", "failed"), ("455", "F", "failed"), ("900", "S", "suspended: still working"))


def _sample_table() -> QFrame:
    table = QFrame()
    table.setObjectName("advice")
    cells = QGridLayout(table)
    cells.setContentsMargins(18, 10, 18, 10)
    cells.setHorizontalSpacing(22)
    cells.setVerticalSpacing(3)
    for place, title in enumerate(("Time", "State")):
        cells.addWidget(heading(title), 0, place)
    for line, texts in enumerate(_SAMPLE_ROWS, 1):
        for place, text in enumerate(texts):
            cells.addWidget(text_label(text, wrap=False, muted=place == 2), line, place)
    return table


class Welcome(QWidget):
    def __init__(self, files: FileCommands, paste: Callable[[], None]) -> None:
        super().__init__(autoFillBackground=True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        title = scaled(text_label("Start with your failure times", bold=True), 1.7)
        how = text_label("Type them into the grid, paste them, or drop a file here.")
        self.paste = button("Paste", "Pastes times, with or without states and counts, from the clipboard.", paste)
        self.open = button(
            "Open a file…", "Opens a project, or data as CSV, text or a workbook.", files.choose_and_open
        )
        for each, picture in ((self.paste, "clipboard-paste"), (self.open, "folder-open")):
            with_icon(each, picture).setMinimumSize(130, 32)
        self.examples = {
            name: button(examples()[name].title, examples()[name].about, partial(files.open_example, name))
            for name in _SHOWN
        }
        also = text_label("Or try an example. There are more under File.", muted=True)
        for label in (title, how, also):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        trying = column(also, row(None, *self.examples.values(), None))
        trying.setContentsMargins(0, 16, 0, 0)
        starting = row(None, self.paste, self.open, None)
        layout = column(None, column(title, how), row(None, _sample_table(), None), starting, trying, None, margin=16)
        layout.setSpacing(18)
        self.setLayout(layout)
        self.setFocusProxy(self.paste)
