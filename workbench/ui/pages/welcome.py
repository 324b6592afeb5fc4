"""What an empty window says."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from workbench.examples import examples
from workbench.ui.file_commands import FileCommands
from workbench.ui.widgets.basic import button, column, row, text_label

_SHOWN = ("magnetron", "klystron", "mortality")


class Welcome(QWidget):
    def __init__(self, files: FileCommands, paste: Callable[[], None]) -> None:
        super().__init__()
        heading = text_label("Start with your failure times", bold=True)
        font = heading.font()
        font.setPointSizeF(1.6 * font.pointSizeF())
        heading.setFont(font)
        how = text_label(
            "Type them into the grid on the left, paste them from a spreadsheet, "
            "or open a file.\nGive units that are still working the state S."
        )
        self.paste = button("Paste", "Pastes times, with or without states and counts, from the clipboard.", paste)
        self.open = button(
            "Open a file…", "Opens a project, or data as CSV, text or a workbook.", files.choose_and_open
        )
        self.examples = {
            name: button(examples()[name].title, examples()[name].about, partial(files.open_example, name))
            for name in _SHOWN
        }
        also = text_label("Or try an example from Starsman's 1970 thesis. There are more under File.", muted=True)
        for label in (heading, how, also):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = column(
            None,
            heading,
            how,
            row(None, self.paste, self.open, None),
            also,
            row(None, *self.examples.values(), None),
            None,
            margin=20,
        )
        layout.setSpacing(16)
        self.setLayout(layout)
        self.setFocusProxy(self.paste)
