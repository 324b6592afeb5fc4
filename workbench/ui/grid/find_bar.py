"""Finds text in the data grid."""

from contextlib import suppress

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from workbench.progress import Cancelled
from workbench.project.data.blocks import find_cell
from workbench.ui.grid.data_grid import DataGrid
from workbench.ui.tasks import wait_for
from workbench.ui.widgets.basic import button, column, described, row, show_text, text_label


class FindBar(QWidget):
    def __init__(self, grid: DataGrid) -> None:
        super().__init__()
        self._grid = grid
        tip = "Enter finds the next cell that contains this text, and Shift+Enter the previous."
        self.field = described(QLineEdit(placeholderText="Find"), "Find", tip)
        self.verdict = text_label(muted=True)
        self.field.textChanged.connect(self.verdict.hide)
        self.next = button("Next", "Finds the next cell (F3).", self.find_next)
        close = button("Close", "Hides this bar (Esc).", self._close)
        for each in (self.next, close):
            each.setMaximumWidth(56)
        self.setLayout(column(row(self.field, self.next, close), self.verdict))
        self.verdict.hide()
        self.hide()

    def open(self) -> None:
        self.show()
        self.field.setFocus()
        self.field.selectAll()

    def _close(self) -> None:
        self._grid.setFocus()
        self.hide()

    def find_next(self, backwards: bool = False) -> None:
        grid, wanted = self._grid, self.field.text().strip()
        if not wanted:
            return self.open()
        sheet, current, columns = grid.cells.sheet, grid.currentIndex(), grid.shown_columns()
        here = grid.current_column()
        after = max(current.row(), 0), columns.index(here) if here in columns else len(columns)
        with suppress(Cancelled):
            found = wait_for(
                self, "Finding", lambda progress: find_cell(sheet, wanted, columns, after, backwards, progress)
            )
            show_text(self.verdict, "" if found else "No cell contains this text.")
            if found:
                grid.go_to_column(columns[found[1]], found[0])
            else:
                self.show()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.find_next(bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif event.key() == Qt.Key.Key_Escape:
            self._close()
        else:
            super().keyPressEvent(event)
