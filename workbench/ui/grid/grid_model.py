"""The current data set's sheet, as Qt's table model."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QTableView

from workbench.analysis.alternatives import MEMBERSHIPS
from workbench.analysis.analysis import STRESS_DATA, Analysis
from workbench.analysis.stress.groups import groups_of
from workbench.plotting.toolkit.theme import part_style
from workbench.project.data.columns import header_of
from workbench.project.data.sheet import ColumnKey
from workbench.project.data.stress_columns import stress_problem
from workbench.project.data.stress_role import StressRole
from workbench.project.project import FOLLOWS_CHART
from workbench.stats.arrays import Floats
from workbench.stats.data.life_data import SUSPENDED
from workbench.stats.models.life_stress import LAWS
from workbench.ui.session import Session
from workbench.ui.widgets.basic import current_theme, tooltip
from workbench.ui.widgets.table_base import LEFT, RIGHT, ROOT, Index, Role, marker_icon

_TIPS = {
    "time": "The age at failure or suspension, or the end of an interval.",
    "state": "F failed, S suspended (still working), I failed between the start and the time.",
    "count": "How many units this row stands for.",
    "start": "Where an interval starts; 0 if only its end is known.",
    "mode": "The failure mode.",
    "entry": "The age at which the unit was first watched, if it was not new then.",
}
_BLOCK = 64
_EXCLUDED = "This row is excluded from the analysis."
_ALIGNMENTS = {"state": Qt.AlignmentFlag.AlignCenter, "mode": LEFT}
_VIEWED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


def _excluded_look(role: int) -> Any:
    if role == Role.FontRole:
        font = QFont()
        font.setStrikeOut(True)
        return font
    if role == Role.ForegroundRole:
        return QColor(current_theme().muted)
    if role == Role.BackgroundRole:
        return QColor(128, 128, 128, 40)
    return _EXCLUDED if role in (Role.ToolTipRole, Role.AccessibleDescriptionRole) else None


class GridModel(QAbstractTableModel):
    """One blank row always waits after the last. The columns are the roles, the text columns, and the part."""

    def __init__(self, session: Session, view: QTableView) -> None:
        super().__init__(view)
        self._session, self._view = session, view
        self.analysis = session.analysis
        self.sheet = self.analysis.dataset.sheet
        self.shares: Floats | None = None
        self._styles: dict[int, list[int | None]] = {}
        self._rows, self.part_column = len(self.sheet) + 1, len(self.sheet.column_keys)

    def show(self, analysis: Analysis) -> None:
        edited = analysis.dataset.sheet is not self.sheet
        self.analysis, self.sheet, self.shares = analysis, analysis.dataset.sheet, analysis.get(MEMBERSHIPS)
        self._styles = {}
        if edited:
            self._resize_columns(len(self.sheet.column_keys))  # first, as it is slow once there are a million rows
            self._resize_rows(len(self.sheet) + 1)
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.sheet), self.part_column))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.part_column)

    def look(self) -> object:
        """What the cells and headers depend on, besides the sheet, the shares and the stress levels."""
        analysis, settings = self.analysis, self.analysis.settings
        names = analysis.compound.part_names if analysis.compound else ()
        takes_negative = analysis.kind.allows_negative_times(analysis.spec)
        return analysis.cuts, names, takes_negative, settings.fit.mode, settings.fit.grouped, settings.style.look

    def _resize_rows(self, rows: int) -> None:
        if rows > self._rows:
            self.beginInsertRows(ROOT, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()
        elif rows < self._rows:
            self.beginRemoveRows(ROOT, rows, self._rows - 1)
            self._rows = rows
            self.endRemoveRows()

    def _resize_columns(self, part_column: int) -> None:
        if part_column > self.part_column:
            self.beginInsertColumns(ROOT, self.part_column, part_column - 1)
            self.part_column = part_column
            self.endInsertColumns()
        elif part_column < self.part_column:
            self.beginRemoveColumns(ROOT, part_column, self.part_column - 1)
            self.part_column = part_column
            self.endRemoveColumns()

    def key_at(self, place: int) -> ColumnKey | None:
        """None for the part, which is a result."""
        keys = self.sheet.column_keys
        return keys[place] if 0 <= place < len(keys) else None

    def rowCount(self, parent: Index = ROOT) -> int:
        return self._rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return self.part_column + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        fixed = index.column() == self.part_column or self.analysis.dataset.chart
        return _VIEWED if fixed else _VIEWED | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role == Role.DisplayRole:
                return str(section + 1)
            return RIGHT if role == Role.TextAlignmentRole else None
        if role == Role.DisplayRole:
            return self._fitted(self._title(self.key_at(section)), section)
        if role == Role.AccessibleTextRole:
            return self._title(self.key_at(section))
        return tooltip(self._about(self.key_at(section))) if role == Role.ToolTipRole else None

    def _title(self, column: ColumnKey | None) -> str:
        """A role has the header that it was read from beneath it, so that a wrong reading shows."""
        if column is None:
            return "Part"
        title = self.sheet.title(column)
        if stress := self._stress(column):
            return f"Stress {stress.unit}".strip() + f"\n{' '.join(title.split())}"
        if column == "time" and self.analysis.settings.fit.grouped:
            title = "End"
        header = self.sheet.headers.get(column, "") if isinstance(column, str) else ""
        if header.isdecimal() or header.casefold() in ("", column):
            return " ".join(title.split())
        return f"{title}\n{' '.join(header.split())}"

    def _stress(self, column: ColumnKey) -> StressRole | None:
        return self.sheet.extras[column].stress if isinstance(column, int) else None

    def _fitted(self, title: str, section: int) -> str:
        """Shortens the user's words, on the last line. Qt would shorten both lines as one."""
        if isinstance(self.key_at(section), str) and "\n" not in title:
            return title
        *role, words = title.split("\n")
        room = self._view.columnWidth(section) - 2
        return "\n".join([*role, self._view.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, room)])

    def _about(self, column: ColumnKey | None) -> str:
        if column is None:
            return "The likeliest subpopulation of this failure, and its probability."
        if stress := self._stress(column):
            unit = f" in {stress.unit}" if stress.unit else ""
            about = f"“{self.sheet.title(column)}” is a stress{unit}, under the {LAWS[stress.law].words}."
        elif isinstance(column, int):
            about = f"“{self.sheet.title(column)}” is text, and takes no part in the fit."
        else:
            header = header_of(self.sheet, column)
            about = f"{_TIPS[column]} Read from “{header}”." if header else _TIPS[column]
        if self.analysis.dataset.chart:
            return f"{about} {FOLLOWS_CHART}"
        return f"{about} Click to change its role, or to sort or split by it (Alt+Down)."

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), self.key_at(index.column())
        if column is None:
            return RIGHT if role == Role.TextAlignmentRole else self._part(row, role)
        if role in (Role.DisplayRole, Role.EditRole):
            return self.sheet.text(row, column)
        if role == Role.TextAlignmentRole:
            return LEFT if isinstance(column, int) else _ALIGNMENTS.get(column, RIGHT)
        if row < len(self.sheet) and self.sheet.excluded[row]:
            return _excluded_look(role)
        if role == Role.DecorationRole and column == "time" and (style := self.style_of(row)) is not None:
            return marker_icon(style, self.analysis.settings.style.look)
        if isinstance(column, int) and not self._stress(column):
            text = self.sheet.text(row, column) if role == Role.ToolTipRole else ""
            return tooltip(text[:1000]) if len(text) > 10 else None
        if role in (Role.BackgroundRole, Role.ToolTipRole, Role.AccessibleDescriptionRole) and (
            problem := self.problem(row, column)
        ):
            if role == Role.BackgroundRole:
                return QColor(230, 60, 50, 90)
            return tooltip(problem) if role == Role.ToolTipRole else problem
        return None

    def problem(self, row: int, column: ColumnKey) -> str | None:
        if isinstance(column, int):
            is_used = row < len(self.sheet) and self.sheet.filled[row]
            return stress_problem(self.sheet.extras[column], row) if is_used else None
        sheet, problem = self.sheet, self.sheet.problem(row, column)
        negative = column in ("time", "start") and row < len(sheet) and -np.inf < sheet.column(column)[row] < 0
        if not problem and negative and not self.analysis.kind.allows_negative_times(self.analysis.spec):
            return (
                "This model cannot take a negative time. Correct it, or choose a paper with a linear axis, "
                "such as normal."
            )
        return problem

    def style_of(self, row: int) -> int | None:
        """Rows are styled in blocks, since Qt asks for each visible one in turn."""
        block, place = divmod(row, _BLOCK)
        if block not in self._styles:
            self._styles[block] = self.styles_of(range(block * _BLOCK, (block + 1) * _BLOCK))
        return self._styles[block][place] if place < len(self._styles[block]) else None

    def styles_of(self, rows: range) -> list[int | None]:
        """The marker of each row's subpopulation or stress level, as far as the sheet goes."""
        if self.analysis.has_stress:
            return self._level_styles(range(rows.start, min(rows.stop, len(self.sheet))))
        sheet, cuts, mode = self.sheet, self.analysis.cuts, self.analysis.settings.fit.mode
        part = slice(rows.start, rows.stop)
        if self.shares is not None:
            places, parts = np.argmax(self.shares[:, part], axis=0), len(self.shares)
        else:
            places, parts = np.searchsorted(cuts, sheet.time[part]), len(cuts) + 1
        failed = (sheet.state[part] != SUSPENDED) & (sheet.count[part] > 0) & ~np.isnan(sheet.time[part]) & (parts > 1)
        failed &= ~sheet.excluded[part]
        if mode is not None:
            failed &= sheet.mode[part] == (*sheet.modes, mode).index(mode)
        return [
            part_style(place, parts) if shown else None
            for place, shown in zip(places.tolist(), failed.tolist(), strict=True)
        ]

    def _level_styles(self, rows: range) -> list[int | None]:
        data = self.analysis.get(STRESS_DATA)
        if not (data and data.data.row.size):
            return [None] * len(rows)
        places = np.minimum(np.searchsorted(data.data.row, rows), data.data.row.size - 1)
        styles = np.where(data.data.row[places] == rows, groups_of(data).of_row[places], -1)
        return [None if style < 0 else style for style in styles.tolist()]

    def _part(self, row: int, role: int) -> str | None:
        model = self.analysis.compound
        if self.shares is None or not model or row >= len(self.sheet) or np.isnan(self.shares[0, row]):
            return None
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        named = [f"{name} {share:.0%}" for name, share in zip(model.part_names, self.shares[:, row], strict=True)]
        if role == Role.DisplayRole:
            words = named[int(np.argmax(self.shares[:, row]))]
            longest = max(
                map(self._view.fontMetrics().horizontalAdvance, (f"{name} 100%" for name in model.part_names))
            )
            # In a narrow grid, the row's marker alone names the part.
            return words if longest + 8 <= self._view.columnWidth(self.part_column) else words.rpartition(" ")[2]
        return tooltip(", ".join(named))

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row, column = index.row(), self.key_at(index.column())
        if column is not None and str(value) != self.sheet.text(row, column):
            self._session.edit_sheet("Type", self.sheet.with_texts([(row, column, str(value))]))
        return True
