"""The current data set: its grid, its unit, its part number and its notes."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from workbench.analysis.analysis import STRESS_DATA
from workbench.formatting import named
from workbench.project.data.cell_text import COLUMNS
from workbench.project.data.stress_columns import bad_stress_cells, stress_problem
from workbench.project.project import FOLLOWS_CHART, Project
from workbench.stats.arrays import Ints
from workbench.ui.grid.column_commands import ColumnCommands
from workbench.ui.grid.data_grid import DataGrid
from workbench.ui.grid.find_bar import FindBar
from workbench.ui.session import Session
from workbench.ui.widgets.basic import (
    button,
    column,
    current_theme,
    heading,
    holding,
    row,
    show_text,
    text_label,
)
from workbench.ui.widgets.fields import TEXT, Binding, Form
from workbench.ui.widgets.fold import Fold


class DataPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, form = session, Form(session, self)
        self.unit = form.field(
            "Unit", "The unit of time, such as hours, miles or cycles.", "dataset.unit", TEXT, "unit"
        )
        self.unit.setFixedWidth(60)
        self.grouped = form.choice(
            "Kind of times",
            "With ends of intervals, each failure lies between the table's previous time and its own. "
            "Exact times turns intervals into failures at their ends.",
            Binding(self._kind_of_times, self._with_kind_of_times),
            self._kinds_of_times,
        ).shrinkable()
        self.mode = form.choice(
            "Failure mode",
            "Analyses one mode, with the other failures suspended.",
            "dataset.settings.fit.mode",
            self._modes,
        ).shrinkable()
        self.grid = DataGrid(session)
        self.columns, self.finder = ColumnCommands(self.grid, session), FindBar(self.grid)
        self.problem = text_label()
        self._bad_stresses: list[tuple[int, Ints]] = []
        self.mend = button("Go to it", "Moves to the next marked cell.", self.go_to_problem)
        self._problem_row = holding(column(self.problem, row(None, self.mend)))
        self.notes = form.notes(
            "Notes", "Notes on this data set. They are saved and appear in the report.", "dataset.notes"
        )
        self.notes.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 8)
        self.notes.setMaximumHeight(5 * self.fontMetrics().lineSpacing() + 8)
        self.part_number = form.field(
            "Part number", "For the title block of plots and reports.", "dataset.part_number", TEXT, "Part number"
        )
        details = holding(column(self.part_number, self.notes))
        self.show_details = Fold("Part number and notes", "Shows this data set's part number and notes.", details)
        self.from_chart = text_label("From the chart", muted=True)
        self.from_chart.setToolTip(FOLLOWS_CHART)
        times = row(self.grouped, self.from_chart, self.unit)
        times.setStretch(0, 1)
        times.setStretch(1, 1)
        layout = column(
            heading("Data"), times, self.mode, self.grid, self.finder, self._problem_row, self.show_details, details
        )
        layout.setStretch(3, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.grid)
        form.follow(self._refresh)
        session.selection_changed.connect(self._show_problem)

    def _kinds_of_times(self) -> dict[str, str]:
        entered = {"entered": "Intervals as entered"} if self._session.dataset.sheet.has_intervals else {}
        return {"exact": "Exact times", "grouped": "Ends of intervals"} | entered

    def _kind_of_times(self) -> str:
        dataset = self._session.dataset
        if dataset.settings.fit.grouped:
            return "grouped"
        return "entered" if dataset.sheet.has_intervals else "exact"

    def _with_kind_of_times(self, kind: str) -> Project:
        dataset = self._session.dataset
        sheet = dataset.sheet.as_exact() if kind == "exact" else dataset.sheet
        settings = dataset.settings.with_fit(grouped=kind == "grouped")
        return self._session.project.with_dataset(replace(dataset, sheet=sheet, settings=settings))

    def _modes(self) -> dict[str | None, str]:
        session = self._session
        whole = (
            session.analysis.sample.data.failure_modes
            if session.analysis.sample and session.settings.fit.mode is None
            else sorted(session.dataset.sheet.modes[1:])
        )
        return {None: "All modes"} | {label: named("Mode", label) for label in whole[:200]}

    def _refresh(self) -> None:
        refused = self._session.analysis.why_not(STRESS_DATA)
        self._bad_stresses = bad_stress_cells(self._session.dataset.sheet) if refused else []
        self.grouped.setVisible(self._session.dataset.chart is None)
        self.from_chart.setVisible(self._session.dataset.chart is not None)
        self.mode.setVisible(self.mode.count() > 1 or self._session.settings.fit.mode is not None)
        self._show_problem()

    def _show_problem(self) -> None:
        stress, rows = self._marked_rows()
        self._problem_row.setVisible(bool(rows.size))
        if not rows.size:
            return
        sheet, current = self._session.dataset.sheet, self.grid.currentIndex().row()
        at = current if current in rows else int(rows[0])
        if stress is None:
            show_text(self.problem, f"Row {at + 1} is set aside. {sheet.row_problem(at)}")
        else:
            show_text(self.problem, f"Row {at + 1}: {stress_problem(sheet.extras[stress], at)}")
        self.problem.setStyleSheet(f"color: {current_theme().warning}")
        self.mend.setText("Go to it" if rows.size == 1 else f"Next of {rows.size:,}")

    def _marked_rows(self) -> tuple[int | None, Ints]:
        """The rows that cannot be read; or else the first stress column with bad cells, and their rows."""
        faulty = self._session.dataset.sheet.faulty_rows
        return self._bad_stresses[0] if self._bad_stresses and not faulty.size else (None, faulty)

    def go_to_problem(self) -> None:
        sheet, (stress, rows) = self._session.dataset.sheet, self._marked_rows()
        later = rows[rows > self.grid.currentIndex().row()]
        at = int(later[0] if later.size else rows[0])
        marked = next(name for name in COLUMNS if sheet.problem(at, name)) if stress is None else stress
        self.grid.go_to_column(marked, at)
        self.grid.setFocus()

    def start_typing(self) -> None:
        self.grid.go_to(0)
        self.grid.setFocus()
