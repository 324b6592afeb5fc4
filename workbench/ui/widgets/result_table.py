"""Shows a results Table. It copies and saves at full precision."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QSize,
    Qt,
    QTimer,
)
from PySide6.QtGui import QAction, QColor, QFont, QFontMetrics, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QSizePolicy, QTableView

from workbench.formatting import without_flags
from workbench.project.data.number_format import localised
from workbench.project.plot_edits import Look
from workbench.reports.table import Table, clipboard_cell
from workbench.tables import write_table
from workbench.ui.dialogs.file_dialogs import TABLE_KINDS, choose_to_write, reporting
from workbench.ui.tasks import wait_for
from workbench.ui.widgets.basic import current_theme, described, scaled, tooltip
from workbench.ui.widgets.table_base import (
    LEFT,
    RIGHT,
    ROOT,
    EditableTable,
    Index,
    Role,
    lighten_headers,
    marker_icon,
    selected_ranges,
)

_SCALES = (1.0, 0.92, 0.84)
_PADDING, _SCROLLING_EXTRA, _MOST_EXTRA = 8, 4, 54  # pixels in each column


def _indent(table: Table, column: int) -> str:
    """Keeps words, which are set left, off the numbers before them, which are set right."""
    return "\N{EM SPACE}" if column and table.columns[column - 1].form and not table.columns[column].form else ""


def _as_typed(table: Table, row: int, column: int) -> str:
    """What a cell's editor starts with: a number loses its symbol and its separators, and a dash for none goes."""
    text = table.text(row, column)
    if not table.columns[column].form:
        return text
    return localised(text.removeprefix(table.prefixes.get((row, column), "")).replace(",", "").strip("–"))


class TableModel(QAbstractTableModel):
    """`editors` maps a (row, column) to what typing in it does. Rows in `muted` are secondary; `links` are to click."""

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.table, self.look = Table("", (), ()), Look()
        self.editors: Mapping[tuple[int, int], Callable[[str], None]] = {}
        self.muted: frozenset[int] = frozenset()
        self.links: frozenset[tuple[int, int]] = frozenset()
        self.emphasised: frozenset[tuple[int, int]] = frozenset()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.table.columns):
            column = self.table.columns[section]
            if role == Role.DisplayRole:
                return _indent(self.table, section) + column.title
            if role == Role.TextAlignmentRole:
                return RIGHT if column.form else LEFT
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        table, row, column = self.table, index.row(), index.column()
        if role == Role.DisplayRole:
            return _indent(table, column) + without_flags(table.text(row, column))
        if role == Role.EditRole:
            return _as_typed(table, row, column)
        if role == Role.TextAlignmentRole:
            return RIGHT if table.columns[column].form else LEFT
        if role == Role.DecorationRole and not column and row in table.styles:
            return marker_icon(table.styles[row], self.look)
        if role == Role.ForegroundRole and (row, column) in self.links:
            return QApplication.palette().link().color()
        if role == Role.ForegroundRole and row in self.muted:
            return QColor(current_theme().muted)
        if role == Role.BackgroundRole and (row == table.marked or (row, column) in self.emphasised):
            return QColor(255, 190, 60, 70)
        if role == Role.FontRole and row == table.marked:
            font = QFont()
            font.setBold(True)
            return font
        if role == Role.ToolTipRole and len(text := table.text(row, column)) > 12:
            return tooltip(without_flags(text))
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = (index.row(), index.column()) in self.editors
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable if editable else super().flags(index)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index, Role.EditRole):
            self.editors[index.row(), index.column()](str(value))
        return True


class ResultTable(EditableTable):
    """With `whole`, it is as tall as its rows, and takes smaller type before it scrolls sideways."""

    may_cut_words = True

    def __init__(self, name: str, tip: str, whole: bool = False) -> None:
        super().__init__()
        self.results, self._whole = TableModel(self), whole
        self.setModel(self.results)
        described(self, name, tip)
        lighten_headers(self)
        self.verticalHeader().hide()
        self.horizontalHeader().setResizeContentsPrecision(30)
        self.horizontalHeader().setMinimumSectionSize(8)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self._scale, self._overflows = 1.0, False
        if whole:
            self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            self.setShowGrid(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, act in (("Copy", self.copy), ("Copy table", self.copy_all), ("Save table…", self.save)):
            action = QAction(text, self)
            action.triggered.connect(act)
            self.addAction(action)

    @property
    def table(self) -> Table:
        return self.results.table

    def show_table(self, table: Table | None, measure: bool = True) -> None:
        """A table of the same shape keeps the selection and an open editor. A drag skips `measure`, for speed."""
        table, old, model = table or Table("", (), ()), self.table, self.results
        if len(table.rows) == len(old.rows) and table.headers == old.headers:
            model.table = table
            if measure:
                self.viewport().update()
            else:
                self._repaint_changes(old)
        else:
            model.beginResetModel()
            model.table = table
            model.endResetModel()
            self.updateGeometry()
            measure = True
        if measure:
            self._fit_columns()

    def show_look(self, look: Look) -> None:
        """The colours and markers of the plot that the table goes with."""
        if look != self.results.look:
            self.results.look = look
            self.viewport().update()

    def _repaint_changes(self, old: Table) -> None:
        for row, (before, after) in enumerate(zip(old.rows, self.table.rows, strict=True)):
            for column in (place for place, cell in enumerate(after) if cell != before[place]):
                self.update(self.results.index(row, column))

    def _needed_widths(self, scale: float) -> list[int]:
        table, font = self.table, QApplication.font()
        font.setPointSizeF(scale * font.pointSizeF())
        plain = QFontMetrics(font)
        font.setBold(True)
        bold, rows = QFontMetrics(font), range(min(len(table.rows), 24))
        widths = []
        for column, header in enumerate(table.headers):
            cells = [
                (bold if row == table.marked else plain).horizontalAdvance(table.text(row, column)) for row in rows
            ]
            if not column:  # room for the markers
                cells = [width + 18 if row in table.styles else width for row, width in enumerate(cells)]
            indent = plain.horizontalAdvance(_indent(table, column))
            widths.append(max([plain.horizontalAdvance(header), *cells]) + indent + _PADDING)
        return widths

    def _fit_columns(self) -> None:
        if not self.table.columns:
            return
        for scale in _SCALES if self._whole else _SCALES[:1]:
            widths = self._needed_widths(scale)
            if (spare := self.viewport().width() - sum(widths)) >= 0:
                break
        if spare < 0 and self.may_cut_words and (self._whole or not self.table.columns[-1].form):
            words = 0 if self._whole else -1  # a long name can be cut short, and has a tooltip; numbers cannot
            widths[words] = max(widths[words] + spare, min(widths[words], 110 if self._whole else 160))
        if (state := (scale, self._whole and sum(widths) > self.viewport().width())) != (self._scale, self._overflows):
            self._scale, self._overflows = state
            scaled(self, scale)
            scaled(self.horizontalHeader(), scale)
            QTimer.singleShot(0, self, self.updateGeometry)  # a layout ignores this while it is resizing the table
        extra = max(spare, 0) // len(widths)
        if not self._whole:
            extra = min(extra, _MOST_EXTRA) if spare >= 0 else _SCROLLING_EXTRA
        for place, width in enumerate(widths):
            self.setColumnWidth(place, width + extra)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def sizeHint(self) -> QSize:
        """A table that scrolls asks for three rows, and takes what else its layout can spare."""
        height = (len(self.table.rows) if self._whole else 3) * self.verticalHeader().defaultSectionSize()
        if self._overflows or not self._whole:
            height += self.horizontalScrollBar().sizeHint().height()
        return QSize(200, height + self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth())

    def minimumSizeHint(self) -> QSize:
        return QSize(120, self.sizeHint().height())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editor = self.results.editors.get((self.currentIndex().row(), self.currentIndex().column()))
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif editor and event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            editor("")
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        ranges = selected_ranges(self)
        if not ranges:
            return self.copy_all()
        rows = sorted({row for part in ranges for row in range(part.top(), part.bottom() + 1)})
        columns = sorted({column for part in ranges for column in range(part.left(), part.right() + 1)})
        self._copy(rows, columns, headed=len(rows) == len(self.table.rows) > 1)

    def copy_all(self) -> None:
        self._copy(list(range(len(self.table.rows))), list(range(len(self.table.columns))), headed=True)

    def _copy(self, rows: list[int], columns: list[int], headed: bool) -> None:
        table = self.table

        def text() -> str:
            lines = ["\t".join(clipboard_cell(table.value(row, column)) for column in columns) for row in rows]
            if headed:
                lines.insert(0, "\t".join(clipboard_cell(table.headers[column]) for column in columns))
            return "\n".join(lines)

        QApplication.clipboard().setText(wait_for(self, "Copying", lambda _: text(), can_cancel=False))

    def save(self) -> None:
        table = self.table
        path: Path | None = choose_to_write(self, "Save table", table.title, TABLE_KINDS)
        if path:
            with reporting(self, "The table was not saved"):
                wait_for(
                    self,
                    "Saving the table",
                    lambda progress: write_table(path, table.headers, table.values(), progress, len(table.rows)),
                )
