"""The data grid, which behaves like a spreadsheet."""

import operator
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QItemSelectionRange, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QTableView, QWidget

from workbench.analysis.analysis import STRESS_DATA, Analysis
from workbench.project.data.blocks import filled_with
from workbench.project.data.cell_text import COLUMNS
from workbench.project.data.sheet import ColumnKey
from workbench.stats.arrays import Ints
from workbench.ui.dialogs.file_dialogs import reporting
from workbench.ui.grid.clipboard import GridClipboard
from workbench.ui.grid.grid_model import GridModel
from workbench.ui.session import Session
from workbench.ui.tasks import wait_for
from workbench.ui.widgets.basic import described
from workbench.ui.widgets.table_base import EditableTable, lighten_headers, selected_ranges

FILL_DOWN = "Ctrl+D"
_WIDTHS = {"time": 60, "state": 39, "count": 42, "start": 56, "mode": 60, "entry": 56}
_TEXT_WIDTH, _PART_WIDTH, _PART_NAME_WIDTH = 70, 44, 56
_STRESS_WIDTH, _MARKER_WIDTH, _PADDING = 62, 18, 8
_ROWS_MEASURED, _MOST_DIGITS = 50, 9
_Keys = QKeySequence.StandardKey


def _is(event: QKeyEvent, keys: str) -> bool:
    modifiers = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier  # macOS counts the arrows as the keypad
    return QKeySequence(event.key() | modifiers.value) == QKeySequence(keys)


class DataGrid(EditableTable):
    column_menu_wanted = Signal(int)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.cells = session, GridModel(session, self)
        self._clipboard = GridClipboard(self, session)
        self.all_columns = False
        self._following = False
        self._laid_out: object = None
        self._shown: tuple[object, ...] = ()
        self._look: object = None
        self.setModel(self.cells)
        described(self, "Data grid", "")
        lighten_headers(self)
        self.horizontalHeader().setMinimumSectionSize(36)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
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
        analysis = self._session.analysis
        self.cells.show(analysis)
        for place, name in enumerate(COLUMNS):
            self.setColumnHidden(
                place, place > 2 and not (self.all_columns or name in self.cells.sheet.optional_columns)
            )
        self.setColumnHidden(self.cells.part_column, self.cells.shares is None)
        self._share_width()
        # Most results change nothing here, and a repaint asks the model a thousand questions.
        shown, look = (self.cells.sheet, self.cells.shares, analysis.get(STRESS_DATA)), self.cells.look()
        if not (self._shown and all(map(operator.is_, shown, self._shown)) and look == self._look):
            self._shown, self._look = shown, look
            QTimer.singleShot(1, self, self._repaint)  # in a turn of its own, after the panels'

    def _repaint(self) -> None:
        self.horizontalHeader().viewport().update()
        self.viewport().update()

    def _show_preview(self, analysis: Analysis) -> None:
        """Repaints only the visible rows that change segment."""
        top = max(self.rowAt(0), 0)
        rows = range(top, top + self.height() // self.verticalHeader().defaultSectionSize() + 1)
        before, self._shown = self.cells.styles_of(rows), ()
        self.cells.show(analysis)
        for row, old, new in zip(rows, before, self.cells.styles_of(rows), strict=False):
            if old != new:
                self.update(self.cells.index(row, 0))

    def _share_width(self) -> None:
        part, extras = self.cells.part_column, self.cells.sheet.extras
        widths = [*_WIDTHS.values(), *(_STRESS_WIDTH if e.stress else _TEXT_WIDTH for e in extras), _PART_WIDTH]
        widths[0] = max(widths[0], self._width_of_times())
        shown = [place for place in range(part + 1) if not self.isColumnHidden(place)]
        if (layout := (shown, widths.copy(), self.viewport().width())) != self._laid_out:
            self._laid_out = layout
            needed = sum(widths[place] for place in shown)
            if part in shown and self.viewport().width() >= needed + _PART_NAME_WIDTH:
                widths[part] += _PART_NAME_WIDTH
                needed += _PART_NAME_WIDTH
            scale = max(self.viewport().width() / needed, 1)
            for place in shown:
                self.setColumnWidth(place, int(widths[place] * scale))

    def _width_of_times(self) -> int:
        """Judged by the first rows. A time cut short to "383…" would look like another number."""
        sheet, analysis = self.cells.sheet, self.cells.analysis
        texts = sheet.texts(np.arange(min(len(sheet), _ROWS_MEASURED)), "time")
        widest = max((self.fontMetrics().horizontalAdvance(text[:_MOST_DIGITS]) for text in texts), default=0)
        return widest + _PADDING + _MARKER_WIDTH * bool(analysis.has_stress or analysis.kind.structure)

    def sizeHint(self) -> QSize:
        """The grid takes all the room that is left, so it asks for little."""
        return QSize(160, 5 * self.verticalHeader().defaultSectionSize())

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._share_width()

    def go_to(self, row: int, column: int = 0) -> None:
        self.setCurrentIndex(self.cells.index(min(row, len(self.cells.sheet)), column))
        # A shortcut's Ctrl or Shift is still down, and would add to the selection.
        self.selectionModel().select(self.currentIndex(), QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(self.currentIndex())

    def go_to_column(self, column: ColumnKey, row: int | None = None) -> None:
        place = self.cells.sheet.column_keys.index(column)
        row = max(self.currentIndex().row(), 0) if row is None else row
        self.go_to(row, 0 if self.isColumnHidden(place) else place)

    def current_column(self) -> ColumnKey | None:
        return self.cells.key_at(max(self.currentIndex().column(), 0))

    def shown_columns(self) -> list[ColumnKey]:
        return [column for place, column in enumerate(self.cells.sheet.column_keys) if not self.isColumnHidden(place)]

    def _rows_in(self, part: QItemSelectionRange) -> Ints:
        return np.arange(part.top(), min(part.bottom() + 1, len(self.cells.sheet)))

    def _columns_in(self, part: QItemSelectionRange) -> tuple[ColumnKey, ...]:
        return self.cells.sheet.column_keys[part.left() : part.right() + 1]

    def selected_rows(self) -> Ints:
        ranges = [self._rows_in(part) for part in selected_ranges(self)]
        return ranges[0] if len(ranges) == 1 else np.unique(np.concatenate([np.empty(0, np.int64), *ranges]))

    def _block_columns(self) -> list[ColumnKey]:
        """What a copy or a paste spans. A hidden role counts if a shown one follows, as in the plain layout."""
        shown = self.shown_columns()
        last = max(place for place, role in enumerate(COLUMNS) if role in shown)
        return [*COLUMNS[: last + 1], *range(len(self.cells.sheet.extras))]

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
                selection.select(self.cells.index(row, 0), self.cells.index(row, self.cells.part_column))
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

    def event(self, event: QEvent) -> bool:
        # Elsewhere in the window, the same keys choose Draw lines.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and _is(event, FILL_DOWN):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if _is(event, FILL_DOWN):
            self.commit()
            self.fill_down()
        elif self.state() == QTableView.State.EditingState:
            if key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
                self.commit()
            super().keyPressEvent(event)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._move_down()
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.clear_cells()
        elif _is(event, "Alt+Down"):
            self.column_menu_wanted.emit(self.currentIndex().column())
        elif event.matches(_Keys.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        selected = {column for part in selected_ranges(self) for column in self._columns_in(part)}
        self._clipboard.copy(self.selected_rows(), [column for column in self._block_columns() if column in selected])

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def clear_cells(self) -> None:
        sheet = self.cells.sheet
        for part in selected_ranges(self):
            sheet = sheet.cleared(self._rows_in(part), self._columns_in(part))
        self._session.edit_sheet("Clear cells", sheet.trimmed())

    def paste(self) -> None:
        self.commit()
        sheet, ranges, rows = self.cells.sheet, selected_ranges(self), self.selected_rows()
        top = min((part.top() for part in ranges), default=max(self.currentIndex().row(), 0))
        left = min((part.left() for part in ranges), default=0)
        block = self._block_columns() if sheet.extras else COLUMNS
        columns = [column for column in sheet.column_keys[left:] if column in block]
        everything = any(
            part.height() > len(sheet) > 0 and set(self._columns_in(part)) >= set(self.shown_columns())
            for part in ranges
        )
        with reporting(self, "Nothing was pasted"):
            self._clipboard.paste(top, columns, rows, everything)

    def fill_down(self) -> None:
        """Copies the top row of each selected block over the rest. A single row takes the one above it."""
        sheet = self.cells.sheet
        for part in selected_ranges(self):
            single = part.height() == 1
            source = part.top() - 1 if single else part.top()
            rows = np.array([part.top()]) if single else self._rows_in(part)[1:]
            if source >= 0 and rows.size:
                sheet = filled_with(sheet, rows, sheet, source, self._columns_in(part))
        self._session.edit_sheet("Fill down", sheet)

    def exclude_rows(self, excluded: bool = True) -> None:
        self._session.exclude(self.selected_rows(), excluded)

    def include_all_rows(self) -> None:
        self._session.exclude(np.arange(len(self.cells.sheet)), False)

    def insert_rows(self) -> None:
        rows = self.selected_rows()
        at = int(rows[0]) if rows.size else len(self.cells.sheet)
        self._session.edit_sheet("Insert rows", self.cells.sheet.inserted(at, max(rows.size, 1)))

    def delete_rows(self) -> None:
        if (rows := self.selected_rows()).size:
            self._session.edit_sheet("Delete rows", self.cells.sheet.without(rows))
            self.go_to(int(rows[0]), max(self.currentIndex().column(), 0))

    def sort(self, descending: bool = False) -> None:
        sheet, current = self.cells.sheet, self.current_column()
        column = "time" if current is None else current
        self._session.edit_sheet(
            "Sort", wait_for(self, "Sorting", lambda _: sheet.sorted_by(column, descending), can_cancel=False)
        )
