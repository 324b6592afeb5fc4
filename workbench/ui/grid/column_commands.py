"""The menu of the grid's current column: its role, its name, and sorting and splitting by it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QMenu

from workbench.formatting import counted
from workbench.project.data import columns
from workbench.project.data.sheet import ColumnKey
from workbench.project.data.stress_columns import changing_stress, stress_roles, with_stress, without_stress
from workbench.project.data.text_column import TextColumn
from workbench.project.project import FOLLOWS_CHART
from workbench.project.validation import require
from workbench.stats.models.life_stress import LAWS, TEMPERATURE_UNITS
from workbench.ui.dialogs.column_dialogs import MOST_CODES, ask_name, ask_states
from workbench.ui.dialogs.file_dialogs import reporting
from workbench.ui.grid.data_grid import DataGrid
from workbench.ui.session import Session
from workbench.ui.tasks import wait_for

_ROLES = {
    "time": "&Time",
    "state": "&State",
    "count": "&Count",
    "start": "Start of &interval",
    "mode": "Failure &mode",
    "entry": "&Entry age",
    None: "&Plain text",
}


class ColumnCommands:
    """`menu` is the one in the menu bar, and `popup` the same commands under a header."""

    def __init__(self, grid: DataGrid, session: Session) -> None:
        self._grid, self._session = grid, session
        self.menu, self.popup = QMenu("&Column", grid), QMenu(grid)
        self._roles = {role: self._add(text, partial(self._give_role, role)) for role, text in _ROLES.items()}
        for action in self._roles.values():
            action.setCheckable(True)
        self._stress = self.menu.addMenu("Str&ess")
        self._laws = {
            name: self._add(f"{law.title} law", partial(self._give_law, name), self._stress)
            for name, law in LAWS.items()
        }
        self._stress.addSeparator()
        self._degrees = {
            unit: self._add(f"Temperatures are in {unit}", partial(self._give_unit, unit), self._stress)
            for unit in TEMPERATURE_UNITS
        }
        for action in (*self._laws.values(), *self._degrees.values()):
            action.setCheckable(True)
        self.menu.insertAction(self._roles[None], self._stress.menuAction())
        self.menu.addSeparator()
        self._add("Sort risin&g", grid.sort)
        self._add("Sort &falling", partial(grid.sort, True))
        self._split = self._add("Sp&lit into data sets", self._split_by)
        self.menu.addSeparator()
        self._add("&Add column…", self.add_column)
        self._rename = self._add("Re&name column…", self._rename_column)
        self._remove = self._add("&Remove column", self._remove_column)
        self.popup.addActions(self.menu.actions())
        for menu in (self.menu, self.popup):
            menu.aboutToShow.connect(self._refresh)
        header = grid.horizontalHeader()
        header.sectionClicked.connect(self._header_clicked)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(lambda at: self._open_at(header.logicalIndexAt(at)))
        grid.column_menu_wanted.connect(self._open_at)

    def _add(self, text: str, act: Callable[[], object], menu: QMenu | None = None) -> QAction:
        def carry_out() -> None:
            self._session.committing.emit()
            with reporting(self._grid, "The columns were not changed"):
                act()

        action = (menu or self.menu).addAction(text)
        action.triggered.connect(carry_out)
        return action

    def _header_clicked(self, place: int) -> None:
        if not QApplication.keyboardModifiers():  # with Shift or Ctrl, the click only selects
            self._open_at(place)

    def _open_at(self, place: int) -> None:
        grid, header = self._grid, self._grid.horizontalHeader()
        if self._session.dataset.chart:
            self._session.told.emit(FOLLOWS_CHART)
        elif place >= 0 and not self._session.dragging:
            self._session.committing.emit()
            if grid.currentIndex().column() != place:
                grid.go_to(max(grid.rowAt(0), 0), place)
            self.popup.popup(header.mapToGlobal(QPoint(max(header.sectionViewportPosition(place), 0), header.height())))

    def _refresh(self) -> None:
        column = self._grid.current_column()
        stress = stress_roles(self._session.dataset.sheet).get(column) if isinstance(column, int) else None
        self._stress.setEnabled(column not in (None, "time"))
        for name, action in self._laws.items():
            action.setChecked(bool(stress and stress.law == name))
        for unit, action in self._degrees.items():
            action.setVisible(bool(stress and LAWS[stress.law].of_temperature))
            action.setChecked(bool(stress and stress.unit == unit))
        for role, action in self._roles.items():
            action.setEnabled(column is not None)
            action.setChecked(isinstance(column, int) and not stress if role is None else column == role)
        self._split.setEnabled(column is not None)
        self._rename.setEnabled(isinstance(column, int))
        self._remove.setEnabled(column not in (None, "time"))

    def _give_law(self, law: str) -> None:
        sheet, column = self._session.dataset.sheet, self._grid.current_column()
        if isinstance(column, str):  # a stress that was read as a count or a mode, say
            name = columns.as_text(sheet, column).name
            sheet = columns.with_role(sheet, column, None)
            column = next(
                (place for place, extra in reversed(list(enumerate(sheet.extras))) if extra.name == name), None
            )
            require(column is not None, "This column is empty. Add a column for the stress, and give that the role.")
        if column is not None:
            self._session.edit_sheet("Change role", with_stress(sheet, column, law))
            self._session.told.emit("")
            self._grid.go_to_column(column)

    def _give_unit(self, unit: str) -> None:
        if isinstance(column := self._grid.current_column(), int):
            self._session.edit_sheet("Change unit", changing_stress(self._session.dataset.sheet, column, unit=unit))

    def _give_role(self, role: str | None) -> None:
        session, dataset, column = self._session, self._session.dataset, self._grid.current_column()
        if column is None or column == role:
            return
        if isinstance(column, int) and dataset.sheet.extras[column].stress:
            dataset = replace(dataset, sheet=without_stress(dataset.sheet, column))
        states = self._meanings(column) if role == "state" else {}
        if states is None:
            return
        sheet = wait_for(self._grid, "Reading", lambda _: columns.with_role(dataset.sheet, column, role, states))
        if sheet is session.dataset.sheet:
            return
        if "time" in (column, role):
            unit = f"The unit is still {dataset.unit}; change it if these times are in another."
            session.replace_data("Change role", dataset, sheet, unit if role == "time" and dataset.unit else "")
        else:
            session.edit_sheet("Change role", sheet)
        self._grid.go_to_column(role or (column if isinstance(column, int) else sheet.column_keys[-1]))

    def _meanings(self, column: ColumnKey) -> dict[str, str] | None:
        """None if the user cancels."""
        sheet = self._session.dataset.sheet
        codes = wait_for(self._grid, "Reading", lambda _: columns.unknown_states(sheet, column))
        require(
            len(codes) <= MOST_CODES,
            f"“{sheet.title(column)}” holds {len(codes):,} codes, too many for states. Choose another column.",
        )
        return ask_states(self._grid, sheet.title(column), codes) if codes else {}

    def add_column(self) -> None:
        if name := ask_name(self._grid, "Add column", ""):
            sheet = self._session.dataset.sheet
            self._session.edit_sheet("Add column", columns.with_column(sheet, TextColumn.blank(name, len(sheet))))
            self._grid.go_to_column(len(sheet.extras))

    def _rename_column(self) -> None:
        sheet, column = self._session.dataset.sheet, self._grid.current_column()
        if isinstance(column, int) and (name := ask_name(self._grid, "Rename column", sheet.title(column))):
            self._session.edit_sheet("Rename column", columns.renamed(sheet, column, name))

    def _remove_column(self) -> None:
        if (column := self._grid.current_column()) is not None:
            sheet = columns.without_column(self._session.dataset.sheet, column)
            self._session.edit_sheet("Remove column", sheet.trimmed())
            self._grid.go_to_column("time")

    def _split_by(self) -> None:
        project, column = self._session.project, self._grid.current_column()
        if column is not None:
            split = wait_for(self._grid, "Splitting", lambda _: columns.split_by(project, column))
            self._session.edit("Split data set", split)
            added = counted(len(split.datasets) - len(project.datasets), "data set")
            self._session.told.emit(f"Added {added}. Compare, in the project list, sets them side by side.")
