"""The current data set's sheet, as Qt's table model."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor

from workbench.analysis.alternatives import MEMBERSHIPS
from workbench.analysis.analysis import Analysis
from workbench.plotting.toolkit.theme import part_style
from workbench.project.cell_text import COLUMNS
from workbench.stats.arrays import Floats
from workbench.stats.data.life_data import SUSPENDED
from workbench.ui.session import Session
from workbench.ui.widgets.basic import tooltip
from workbench.ui.widgets.result_table import LEFT, RIGHT, ROOT, Index, Role, marker_icon

PART_COLUMN = len(COLUMNS)
_TIPS = (
    "The age at failure or suspension, or the end of an interval.",
    "F failed, S suspended (still working), I failed between the start and the time.",
    "How many units this row stands for.",
    "Where an interval starts; 0 if only its end is known.",
    "The failure mode.",
    "The age at which the unit was first watched, if it was not new then.",
    "The likeliest subpopulation of this failure, and its probability.",
)
_ALIGNMENTS = {"state": Qt.AlignmentFlag.AlignCenter, "mode": LEFT}
_VIEWED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class GridModel(QAbstractTableModel):
    """One blank row always waits after the last."""

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.analysis = session.analysis
        self.sheet = self.analysis.dataset.sheet
        self.shares: Floats | None = None

    def show(self, analysis: Analysis) -> None:
        sheet, before = analysis.dataset.sheet, len(self.sheet)
        edited = sheet is not self.sheet
        if len(sheet) > before:
            self.beginInsertRows(ROOT, before + 1, len(sheet))
        elif len(sheet) < before:
            self.beginRemoveRows(ROOT, len(sheet) + 1, before)
        self.analysis, self.sheet, self.shares = analysis, sheet, analysis.get(MEMBERSHIPS)
        if len(sheet) > before:
            self.endInsertRows()
        elif len(sheet) < before:
            self.endRemoveRows()
        if edited:
            self.dataChanged.emit(self.index(0, 0), self.index(len(sheet), PART_COLUMN))

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.sheet) + 1

    def columnCount(self, parent: Index = ROOT) -> int:
        return PART_COLUMN + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _VIEWED if index.column() == PART_COLUMN else _VIEWED | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role == Role.DisplayRole:
                return str(section + 1)
            return RIGHT if role == Role.TextAlignmentRole else None
        if role == Role.DisplayRole:
            return (
                "End"
                if not section and self.analysis.settings.fit.grouped
                else (*COLUMNS, "part")[section].capitalize()
            )
        return f"{_TIPS[section]} Double-click to sort." if role == Role.ToolTipRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, place = index.row(), index.column()
        if place == PART_COLUMN:
            return self._part(row, role)
        column = COLUMNS[place]
        if role in (Role.DisplayRole, Role.EditRole):
            return self.sheet.text(row, column)
        if role == Role.TextAlignmentRole:
            return _ALIGNMENTS.get(column, RIGHT)
        if role == Role.DecorationRole and not place and (style := self.style_of(row)) is not None:
            return marker_icon(style)
        if role in (Role.BackgroundRole, Role.ToolTipRole, Role.AccessibleDescriptionRole) and (
            problem := self.problem(row, column)
        ):
            if role == Role.BackgroundRole:
                return QColor(230, 60, 50, 90)
            return tooltip(problem) if role == Role.ToolTipRole else problem
        return None

    def problem(self, row: int, column: str) -> str | None:
        sheet, problem = self.sheet, self.sheet.problem(row, column)
        negative = column in ("time", "start") and row < len(sheet) and -np.inf < sheet.column(column)[row] < 0
        if not problem and negative and not self.analysis.kind.takes_negative_times:
            return (
                "This model cannot take a negative time. Correct it, or choose a paper with a linear axis, "
                "such as normal."
            )
        return problem

    def style_of(self, row: int) -> int | None:
        return next(iter(self.styles_of(range(row, row + 1))), None)

    def styles_of(self, rows: range) -> list[int | None]:
        """The marker of each row's subpopulation, as far as the sheet goes."""
        sheet, cuts, mode = self.sheet, self.analysis.cuts, self.analysis.settings.fit.mode
        part = slice(rows.start, rows.stop)
        if self.shares is not None:
            places, parts = np.argmax(self.shares[:, part], axis=0), len(self.shares)
        else:
            places, parts = np.searchsorted(cuts, sheet.time[part]), len(cuts) + 1
        failed = (sheet.state[part] != SUSPENDED) & (sheet.count[part] > 0) & ~np.isnan(sheet.time[part]) & (parts > 1)
        if mode is not None:
            failed &= sheet.mode[part] == (*sheet.modes, mode).index(mode)
        return [
            part_style(place, parts) if shown else None
            for place, shown in zip(places.tolist(), failed.tolist(), strict=True)
        ]

    def _part(self, row: int, role: int) -> str | None:
        model = self.analysis.compound
        if self.shares is None or not model or row >= len(self.sheet) or np.isnan(self.shares[0, row]):
            return None
        named = [f"{name} {share:.0%}" for name, share in zip(model.part_names, self.shares[:, row], strict=True)]
        if role == Role.DisplayRole:
            return named[int(np.argmax(self.shares[:, row]))]
        return tooltip(", ".join(named)) if role == Role.ToolTipRole else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row, column = index.row(), COLUMNS[index.column()]
        if str(value) != self.sheet.text(row, column):
            self._session.edit_sheet("Type", self.sheet.with_texts([(row, column, str(value))]))
        return True
