"""The data grid, which behaves like a spreadsheet."""

import csv
import io
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QTableView, QWidget

from workbench.analysis.analysis import Analysis
from workbench.errors import WorkbenchError
from workbench.project.cell_text import COLUMNS
from workbench.project.sheet import Sheet
from workbench.reports.table import clipboard_cell
from workbench.stats.arrays import Ints
from workbench.tables import Source
from workbench.ui.dialogs.file_dialogs import reporting
from workbench.ui.dialogs.importing import datasets_of, read_tables, tell_notes
from workbench.ui.grid.grid_model import PART_COLUMN, GridModel
from workbench.ui.session import Session
from workbench.ui.tasks import wait_for
from workbench.ui.widgets.basic import described
from workbench.ui.widgets.result_table import EditableTable, lighten_headers, selected_ranges

_WIDTHS = (84, 44, 48, 64, 70, 64, 102)
_Keys = QKeySequence.StandardKey


class DataGrid(EditableTable):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.cells = session, GridModel(session, self)
        self.all_columns = False
        self._following = False
        self._laid_out: object = None
        self.setModel(self.cells)
        described(self, "Data grid", "")
        lighten_headers(self)
        self.horizontalHeader().setMinimumSectionSize(36)
        self.horizontalHeader().sectionDoubleClicked.connect(self._sort_by_header)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setCurrentIndex(self.cells.index(0, 0))
        self.selectionModel().selectionChanged.connect(self._publish_selection)
        session.changed.connect(self.refresh)
        session.opened.connect(lambda: self.go_to(0))
        session.previewed.connect(self._show_preview)
        session.selection_changed.connect(self._follow_selection)
        self.edit_in(session)
        self.refresh()

    def refresh(self) -> None:
        self.cells.show(self._session.analysis)
        for place, name in enumerate(COLUMNS):
            self.setColumnHidden(
                place, place > 2 and not (self.all_columns or name in self.cells.sheet.optional_columns)
            )
        self.setColumnHidden(PART_COLUMN, self.cells.shares is None)
        self._share_width()
        self.horizontalHeader().viewport().update()
        self.viewport().update()

    def _show_preview(self, analysis: Analysis) -> None:
        """Repaints only the visible rows that change segment."""
        top = max(self.rowAt(0), 0)
        rows = range(top, top + self.height() // self.verticalHeader().defaultSectionSize() + 1)
        before = self.cells.styles_of(rows)
        self.cells.show(analysis)
        for row, old, new in zip(rows, before, self.cells.styles_of(rows), strict=False):
            if old != new:
                self.update(self.cells.index(row, 0))

    def _share_width(self) -> None:
        shown = [place for place in range(PART_COLUMN + 1) if not self.isColumnHidden(place)]
        if (layout := (shown, self.viewport().width())) != self._laid_out:
            self._laid_out = layout
            needed = sum(_WIDTHS[place] for place in shown)
            self.setMinimumWidth(min(needed + 58, 340))
            scale = max(self.viewport().width() / needed, 0.85 if len(shown) > 4 and shown[-1] != PART_COLUMN else 1)
            for place in shown:
                self.setColumnWidth(place, int(_WIDTHS[place] * scale))

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._share_width()

    def go_to(self, row: int, column: int = 0) -> None:
        self.setCurrentIndex(self.cells.index(min(row, len(self.cells.sheet)), column))
        self.scrollTo(self.currentIndex())

    def selected_rows(self) -> Ints:
        ranges = [
            np.arange(part.top(), min(part.bottom() + 1, len(self.cells.sheet))) for part in selected_ranges(self)
        ]
        return ranges[0] if len(ranges) == 1 else np.unique(np.concatenate([np.empty(0, np.int64), *ranges]))

    def _selected_columns(self) -> list[str]:
        """Hidden columns count if they lie between selected ones, as in a spreadsheet."""
        places = {place for part in selected_ranges(self) for place in range(part.left(), part.right() + 1)}
        last = max((place for place in places if place < PART_COLUMN and not self.isColumnHidden(place)), default=-1)
        return [COLUMNS[place] for place in sorted(places) if place <= last]

    def _publish_selection(self) -> None:
        if not self._following:
            self._following = True
            self._session.select_rows(self.selected_rows())
            self._following = False

    def _follow_selection(self) -> None:
        rows = self._session.selected_rows[:1000].tolist()
        if rows and not self._following:
            self._following, selection = True, QItemSelection()
            for row in rows:
                selection.select(self.cells.index(row, 0), self.cells.index(row, PART_COLUMN))
            self.go_to(rows[0])
            self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
            self._following = False

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        hints = QAbstractItemDelegate.EndEditHint
        across = {
            hints.EditNextItem: self.CursorAction.MoveNext,
            hints.EditPreviousItem: self.CursorAction.MovePrevious,
        }
        super().closeEditor(editor, hints.NoHint)
        if hint == hints.SubmitModelCache:
            self._move_down()
        elif hint in across:
            self.setCurrentIndex(self.moveCursor(across[hint], Qt.KeyboardModifier.NoModifier))

    def _move_down(self) -> None:
        """A new row starts at its time."""
        row = self.currentIndex().row() + 1
        self.go_to(row, 0 if row >= len(self.cells.sheet) else self.currentIndex().column())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if self.state() == QTableView.State.EditingState:
            if key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
                self.commit()
            super().keyPressEvent(event)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._move_down()
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.clear_cells()
        elif event.matches(_Keys.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        sheet, rows, columns = self.cells.sheet, self.selected_rows(), self._selected_columns()

        def text() -> str:
            cells = [sheet.texts(rows, name) for name in columns]
            for name, texts in zip(columns, cells, strict=True):
                if name == "mode" or sheet.unread:
                    own = set(sheet.modes if name == "mode" else sheet.unread.values())
                    texts[:] = [clipboard_cell(each) if each in own else each for each in texts]
            return "".join("\t".join(line) + "\n" for line in zip(*cells, strict=True))

        if rows.size and columns:
            QApplication.clipboard().setText(wait_for(self, "Copying", lambda _: text(), can_cancel=False))

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def clear_cells(self) -> None:
        sheet = self.cells.sheet
        for part in selected_ranges(self):
            rows = np.arange(part.top(), min(part.bottom() + 1, len(sheet)))
            sheet = sheet.cleared(rows, COLUMNS[part.left() : part.right() + 1])
        self._session.edit_sheet("Clear cells", sheet.trimmed())

    def paste(self) -> None:
        self.commit()
        text, ranges = QApplication.clipboard().text(), selected_ranges(self)
        top = min((part.top() for part in ranges), default=max(self.currentIndex().row(), 0))
        left = min((part.left() for part in ranges), default=0)
        if not text.strip():
            return self._session.told.emit("The clipboard holds no text. Copy a column of times first.")
        with reporting(self, "Nothing was pasted"):
            rows = self.selected_rows()
            if rows.size > 1 and left < PART_COLUMN and len(text.split()) == 1 and "," not in text:
                one = Sheet.blank().with_texts([(0, COLUMNS[left], text)]).padded(1)
                unread = {(row, COLUMNS[left]): text.strip() for row in range(rows.size)} if one.unread else {}
                filled = replace(one.take(np.zeros(rows.size, np.int64)), unread=unread)
                self._session.edit_sheet("Paste", self.cells.sheet.with_rows(rows, filled, [COLUMNS[left]]))
            elif left:
                self._paste_cells(text, top, left)
            else:
                self._paste_table(text, top)

    def _paste_cells(self, text: str, top: int, left: int) -> None:
        """Beside the time column, a block goes in cell for cell."""
        sheet = self.cells.sheet

        def pasted() -> Sheet:
            try:
                lines = list(csv.reader(io.StringIO(text, newline=None), delimiter="\t"))
            except csv.Error as error:
                raise WorkbenchError(
                    f"The clipboard holds no table ({error}). Copy cells from a spreadsheet."
                ) from error
            if any("".join(line[len(COLUMNS) - left :]).strip() for line in lines):
                raise WorkbenchError("The block is wider than the columns from here on. Paste it into the time column.")
            return sheet.with_texts(
                (row, name, cell)
                for row, line in enumerate(lines, top)
                for name, cell in zip(COLUMNS[left:], line or [""], strict=False)
            )

        self._session.edit_sheet("Paste", wait_for(self, "Pasting", lambda _: pasted()))

    def _paste_table(self, text: str, top: int) -> None:
        session = self._session
        tables = read_tables(self, Source.from_text(text))
        if len(tables) > 1:
            session.edit("Paste", session.project.taking_in(*datasets_of(tables)))
        elif tables:
            table, dataset = tables[0], session.dataset
            if len(dataset.sheet) and table.unit and dataset.unit and table.unit.casefold() != dataset.unit.casefold():
                raise WorkbenchError(
                    f"The pasted times are in {table.unit}, but this data set is in {dataset.unit}. "
                    "Add a data set for them, or change the unit."
                )
            sheet = dataset.sheet.with_rows(top + np.arange(len(table.sheet)), table.sheet, table.columns)
            session.edit_dataset("Paste", replace(dataset, sheet=sheet, unit=table.unit or dataset.unit))
        tell_notes(session, tables)

    def insert_rows(self) -> None:
        rows = self.selected_rows()
        at = int(rows[0]) if rows.size else len(self.cells.sheet)
        self._session.edit_sheet("Insert rows", self.cells.sheet.inserted(at, max(rows.size, 1)))

    def delete_rows(self) -> None:
        if (rows := self.selected_rows()).size:
            self._session.edit_sheet("Delete rows", self.cells.sheet.without(rows))
            self.go_to(int(rows[0]), max(self.currentIndex().column(), 0))

    def sort(self, descending: bool = False, place: int | None = None) -> None:
        place = self.currentIndex().column() if place is None else place
        column = COLUMNS[place if 0 <= place < PART_COLUMN else 0]
        sheet = self.cells.sheet
        self._session.edit_sheet(
            "Sort", wait_for(self, "Sorting", lambda _: sheet.sorted_by(column, descending), can_cancel=False)
        )

    def _sort_by_header(self, place: int) -> None:
        before = self.cells.sheet
        self.sort(False, place)
        if self.cells.sheet is before:
            self.sort(True, place)
