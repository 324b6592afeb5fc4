"""The grid of a warranty chart. The Edit menu's commands on rows act on its lots."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QItemSelectionModel, QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QTableView, QWidget

from workbench.errors import WorkbenchError
from workbench.project.warranty import editing
from workbench.project.warranty.chart import Chart
from workbench.reports.table import clipboard_cell
from workbench.tables import Source, read
from workbench.ui.dialogs.file_dialogs import reporting
from workbench.ui.dialogs.importing import read_tables, reading_message
from workbench.ui.grid.chart_model import FIRST_PERIOD, NAME, SHIPPED_IN, UNITS, ChartModel, with_typed
from workbench.ui.grid.clipboard import as_cells
from workbench.ui.session import Session
from workbench.ui.widgets.basic import described
from workbench.ui.widgets.table_base import EditableTable, lighten_headers, selected_ranges


def _is_whole_chart(text: str) -> bool:
    with suppress(WorkbenchError):
        return read(Source.from_text(text)).is_chart
    return False


class ChartGrid(EditableTable):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.cells = session, ChartModel(session, self)
        self.setModel(self.cells)
        described(self, "Warranty chart", "")
        lighten_headers(self)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.edit_in(session)

    @property
    def chart(self) -> Chart:
        return self.cells.chart

    def sizeHint(self) -> QSize:
        return QSize(200, 5 * self.verticalHeader().defaultSectionSize())

    def show_chart(self, chart: Chart) -> None:
        self.cells.show(chart)
        header, width = self.horizontalHeader(), self.fontMetrics().horizontalAdvance
        label, largest = chart.calendar.label(chart.periods - 1), f"{chart.returns.max(initial=0):.0f}"
        needed = max(*map(width, label.split()), width(largest), width("2000")) + 12
        if header.defaultSectionSize() != needed:
            header.setDefaultSectionSize(needed)
        names = [lot.name[:20] for lot in chart.lots]
        widest = {
            NAME: ["Name", *names],
            SHIPPED_IN: ["Shipped in", label],
            UNITS: ["Units", f"{chart.shipped.max(initial=0):.0f}"],
        }
        for place, texts in widest.items():
            self.setColumnWidth(place, max(map(width, texts)) + 14)
        if not self.currentIndex().isValid():
            self.go_to(0, UNITS)

    def go_to(self, row: int, column: int) -> None:
        index = self.cells.index(min(row, self.cells.rowCount() - 1), min(column, self.cells.columnCount() - 1))
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    def _move_down(self) -> None:
        self.go_to(self.currentIndex().row() + 1, self.currentIndex().column())

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        hints, at = QAbstractItemDelegate.EndEditHint, self.currentIndex()
        super().closeEditor(editor, hints.NoHint)
        if hint == hints.SubmitModelCache:
            self._move_down()
        elif hint in (hints.EditNextItem, hints.EditPreviousItem):
            self.go_to(at.row(), max(at.column() + (1 if hint == hints.EditNextItem else -1), 0))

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
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def _selected(self) -> list[tuple[int, int]]:
        return [
            (row, column)
            for part in selected_ranges(self)
            for row in range(part.top(), part.bottom() + 1)
            for column in range(part.left(), part.right() + 1)
        ]

    def selected_lots(self) -> set[int]:
        return {row for part in selected_ranges(self) for row in range(part.top(), part.bottom() + 1)}

    def _change(self, name: str, change: Callable[[Chart], Chart]) -> None:
        self._session.committing.emit()
        with reporting(self, "The chart was not changed"):
            self.cells.edit(name, change(self.chart))

    def copy(self) -> None:
        """The whole chart goes with its headers, so that it can be pasted as one."""
        cells = self._selected()
        rows, columns = sorted({row for row, _ in cells}), sorted({column for _, column in cells})
        lines = [[self.cells.text(row, column) for column in columns] for row in rows]
        if len(cells) == self.cells.rowCount() * self.cells.columnCount():
            lines.insert(0, [self.cells.title(column) for column in columns])
            lines[0][UNITS] = "Units shipped"
        if cells:
            QApplication.clipboard().setText("".join("\t".join(map(clipboard_cell, line)) + "\n" for line in lines))

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def clear_cells(self) -> None:
        self._change("Clear cells", lambda chart: with_typed(chart, [(*cell, "") for cell in self._selected()]))

    def paste(self) -> None:
        """A chart with its headers takes this one's place. Other cells go in from the selection's corner."""
        text, selected = QApplication.clipboard().text(), self._selected() or [(0, NAME)]
        if not text.strip():
            return self._session.told.emit("The clipboard holds no text. Copy cells of a chart first.")
        if _is_whole_chart(text):
            return self._paste_chart(text)

        def pasted(chart: Chart) -> Chart:
            lines, (top, left) = as_cells(text), min(selected)
            if len(lines) == len(lines[0]) == 1:
                return with_typed(chart, [(*cell, lines[0][0]) for cell in selected])
            rows = enumerate(lines, top)
            return with_typed(chart, [(row, at, cell) for row, line in rows for at, cell in enumerate(line, left)])

        self._change("Paste", pasted)

    def _paste_chart(self, text: str) -> None:
        session, tables = self._session, read_tables(self, Source.from_text(text))
        if tables and (chart := tables[0].chart):
            dataset = session.dataset.with_chart(replace(chart, ageing=self.chart.ageing))
            session.edit_dataset("Paste chart", replace(dataset, unit=tables[0].unit))
            session.told.emit(reading_message(tables))

    def add_period(self) -> None:
        self._change("Add period", lambda chart: editing.with_periods(chart, chart.periods + 1))
        self.go_to(0, FIRST_PERIOD + self.chart.periods - 1)
        self.setFocus()

    def remove_period(self) -> None:
        self._change("Remove last period", editing.without_last_period)

    def insert_rows(self) -> None:
        self._change("Add lot", editing.with_new_lots)
        self.go_to(len(self.chart.lots) - 1, UNITS)
        self.setFocus()

    def delete_rows(self) -> None:
        self._change("Remove lots", lambda chart: editing.without_lots(chart, self.selected_lots()))

    def exclude_rows(self, excluded: bool = True) -> None:
        name = "Leave lots out" if excluded else "Include lots"
        self._change(name, lambda chart: editing.leaving_out(chart, self.selected_lots(), excluded))

    def include_all_rows(self) -> None:
        self._change("Include lots", lambda chart: editing.leaving_out(chart, range(len(chart.lots)), False))

    def go_to_problem(self) -> None:
        chart, at = self.chart, self.currentIndex()
        cells = [(lot, FIRST_PERIOD + period) for lot, period in chart.problems if lot in chart.set_aside]
        if cells:
            self.go_to(*next((cell for cell in cells if cell > (at.row(), at.column())), cells[0]))
            self.setFocus()
