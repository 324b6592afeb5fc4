"""The current data set's warranty chart, as Qt's table model."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor, QFont

from workbench.analysis.lots import compare_lots
from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.project.warranty import editing
from workbench.project.warranty.chart import SHIPPED, Chart
from workbench.tables.charts.labels import parse_label, period_of
from workbench.ui.session import Session
from workbench.ui.widgets.basic import current_theme, tooltip
from workbench.ui.widgets.table_base import LEFT, RIGHT, ROOT, Index, Role

NAME, SHIPPED_IN, UNITS, FIRST_PERIOD = range(4)
_TITLES = (
    ("Name", "A name for the lot, if its period is not enough."),
    ("Shipped in", "The period in which the lot was shipped."),
    ("Units", "How many units were shipped."),
)
_BAD, _QUERIED, _IDLE = QColor(230, 60, 50, 90), QColor(255, 190, 60, 90), QColor(128, 128, 128, 40)

Typed = tuple[int, int, str]
"""A row, a column and its text."""


def with_typed(chart: Chart, cells: Sequence[Typed]) -> Chart:
    """Adds lots and periods as needed."""
    counts = [(row, column - FIRST_PERIOD, text) for row, column, text in cells if column >= UNITS]
    chart = editing.with_texts(chart, counts)
    for row, column, text in cells:
        if column < UNITS and row >= len(chart.lots) and text.strip():
            chart = editing.with_new_lots(chart, row + 1 - len(chart.lots))
        if column == NAME and row < len(chart.lots):
            chart = editing.with_name(chart, row, text)
        elif column == SHIPPED_IN and text.strip():
            chart = editing.with_shipment(chart, row, _period(chart, text))
    return chart


def _period(chart: Chart, text: str) -> int:
    label = parse_label(text)
    period = period_of(label, chart.calendar) if label else None
    if period is None:
        raise WorkbenchError(
            f"“{text[:40]}” is not one of the chart's periods. Type it like {chart.calendar.label(0)}."
        )
    return period


class ChartModel(QAbstractTableModel):
    """A row for each lot. After its name, period and size comes a column for each period."""

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self.chart = session, Chart()
        self._rows, self._columns = 0, FIRST_PERIOD + 1

    def show(self, chart: Chart) -> None:
        if chart is self.chart:
            return
        rows, columns = len(chart.lots), FIRST_PERIOD + chart.periods
        # The view may ask for any cell meanwhile, so it shrinks before the chart changes, and grows after.
        if rows < self._rows:
            self.beginRemoveRows(ROOT, rows, self._rows - 1)
            self._rows = rows
            self.endRemoveRows()
        if columns < self._columns:
            self.beginRemoveColumns(ROOT, columns, self._columns - 1)
            self._columns = columns
            self.endRemoveColumns()
        self.chart = chart
        if rows > self._rows:
            self.beginInsertRows(ROOT, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()
        if columns > self._columns:
            self.beginInsertColumns(ROOT, self._columns, columns - 1)
            self._columns = columns
            self.endInsertColumns()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
        if rows:
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return self._rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return self._columns

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        chart = self.chart
        if orientation == Qt.Orientation.Vertical:
            if role == Role.DisplayRole and section < len(chart.lots):
                return chart.lot_name(section)[:20]
            if role == Role.ForegroundRole and any(odd.lot == section for odd in compare_lots(chart).odd):
                return QColor(current_theme().warning)
            return None
        title, is_period = self.title(section), section >= FIRST_PERIOD
        if role == Role.DisplayRole:
            return title.replace(" ", "\n") if is_period else title
        if role == Role.ToolTipRole:
            return f"The units that came back in {title}." if is_period else _TITLES[section][1]
        return None

    def title(self, column: int) -> str:
        return _TITLES[column][0] if column < FIRST_PERIOD else self.chart.calendar.label(column - FIRST_PERIOD)

    def text(self, row: int, column: int) -> str:
        lot = self.chart.lots[row]
        if column < UNITS:
            return lot.name if column == NAME else self.chart.calendar.label(lot.period)
        cell = lot.shipped if column == UNITS else lot.returns[column - FIRST_PERIOD]
        return "" if cell is None else str(cell)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role in (Role.DisplayRole, Role.EditRole):
            return self.text(row, column)
        if role == Role.TextAlignmentRole:
            return LEFT if column < UNITS else RIGHT
        if role == Role.BackgroundRole:
            return self._state(row, column - FIRST_PERIOD)[0]
        if role in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
            words = self._state(row, column - FIRST_PERIOD)[1]
            return tooltip(words) if role == Role.ToolTipRole else words
        if self.chart.lots[row].left_out and role == Role.FontRole:
            font = QFont()
            font.setStrikeOut(True)
            return font
        return None

    def _state(self, row: int, period: int) -> tuple[QColor | None, str]:
        """A cell's tint, and what it means."""
        chart, lot = self.chart, self.chart.lots[row]
        if lot.left_out:
            return _IDLE, "This lot is left out of the analysis."
        if problem := chart.problems.get((row, period)):
            return _BAD, problem
        if period <= SHIPPED:
            return None, ""
        if period < lot.period:
            return _IDLE, "The lot had not been shipped."
        if period == lot.period and chart.same_period != "first":
            queried = lot.returns[period] and chart.same_period == "ask"
            return _QUERIED if queried else _IDLE, "The period of shipment. Its returns count with the next period's."
        age = int(chart.cell_ages[row, period])
        if chart.age_limit and age > chart.age_limit:
            return _IDLE, "Past the last age recorded."
        if period > chart.now:
            return None, "This period counts once any of its cells is filled in."
        return None, f"Age {age}. Of this lot, {counted(chart.returns[row].sum(), 'unit')} came back in all."

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if str(value) != self.text(index.row(), index.column()):
            try:
                self.edit("Type", with_typed(self.chart, [(index.row(), index.column(), str(value))]))
            except WorkbenchError as error:
                self._session.told.emit(str(error))
        return True

    def edit(self, name: str, chart: Chart) -> None:
        self._session.edit_dataset(name, self._session.dataset.with_chart(chart))
