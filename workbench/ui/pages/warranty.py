"""The Warranty tab: a Nevada chart to edit, over its return rates."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QSplitter

from workbench.analysis.analysis import Analysis
from workbench.analysis.lots import compare_lots, lots_verdict
from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.plotting.pictures import Picture
from workbench.plotting.return_rates import rates_picture
from workbench.project.project import Project
from workbench.project.warranty import editing
from workbench.project.warranty.chart import Chart
from workbench.tables.charts.labels import calendar_of, parse_label
from workbench.tables.charts.questions import SAME_PERIOD
from workbench.tables.charts.writing import write_chart
from workbench.ui.dialogs.file_dialogs import TABLE_KINDS, choose_to_write, reporting
from workbench.ui.grid.chart_grid import ChartGrid
from workbench.ui.pages.page import Page
from workbench.ui.pages.parts.layout import YieldingCanvas
from workbench.ui.pages.parts.statements import tinted_label
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, described, holding, row, scrolling, show_text, text_label
from workbench.ui.widgets.fields import TEXT, WHOLE, Binding, optional

_AGEINGS = {"interval": "within its period", "exact": "at its period's end"}
_LEAST_HEIGHT = 180
_EMPTY = "Type each lot's units and its returns, or paste a whole chart with its headers."


class WarrantyPage(Page):
    key = "chart"
    needs_data = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.grid = ChartGrid(session)
        self.canvas = YieldingCanvas(session, "Return rates by lot and age", least_height=_LEAST_HEIGHT)
        self.verdict, self.problem, self.question = text_label(bold=True), tinted_label(is_failure=True), tinted_label()
        self.mend = button("Go to it", "Moves to the next marked cell.", self.grid.go_to_problem)
        self.leave_out = button("Leave it out", "Fits the other lots alone.", self._leave_out_odd)
        self.same_period = self.form.choice(
            "Returns in the period of shipment",
            "If units are shipped early in the period, it is their first. If late, the next one is.",
            self._binding("same_period"),
            SAME_PERIOD,
        ).shrinkable()
        self.same_period.setPlaceholderText("Choose…")
        self._question_row = holding(row(self.question, self.same_period))
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for widget in (self.grid, self.canvas):
            widget.setMinimumHeight(_LEAST_HEIGHT)
            splitter.addWidget(widget)
        splitter.setSizes([5000, 5000])
        lines = [row(self.verdict, self.leave_out), row(self.problem, self.mend)]
        for line in lines:
            line.setStretch(0, 1)
        layout = column(*lines, self._question_row, self._settings(), self._commands(), splitter, margin=6)
        layout.setStretch(5, 1)
        self.setLayout(column(scrolling(layout)))
        self.setFocusProxy(self.grid)
        self._pause = QTimer(self, singleShot=True, interval=150)
        self._pause.timeout.connect(super().refresh)
        self.grid.selectionModel().currentChanged.connect(lambda: self._show_problem())

    def _settings(self) -> QHBoxLayout:
        self.ageing = self.form.choice(
            "Age of a return",
            "A return at age j failed between j − 1 and j, as in Minitab and JMP, or at exactly j, as in Weibull++.",
            self._binding("ageing"),
            _AGEINGS,
        )
        self.age_limit = self.form.field(
            "Last age recorded",
            "The age past which returns are not recorded, as when the warranty has run out.",
            self._binding("age_limit"),
            optional(WHOLE),
            "any",
        )
        self.age_limit.setFixedWidth(48)
        return row("A return failed", self.ageing, None, "Up to age", self.age_limit)

    def _commands(self) -> QHBoxLayout:
        grid, menu = self.grid, QMenu(self)
        self.first_period = self.form.field(
            "First period",
            "Relabels the periods. Type a month (Jan 2024), a quarter (Q1 2024), a week (2024-W05) or a number.",
            Binding(lambda: self._chart.calendar.label(0), self._starting),
            TEXT,
        )
        self.first_period.setMaximumWidth(90)
        self.add_period = button("Add period", "Adds a column for the next period's returns.", grid.add_period)
        self.add_lot = button("Add lot", "Adds a lot, shipped a period after the last.", grid.insert_rows)
        for group in (
            {"Cu&t": grid.cut, "&Copy": grid.copy, "&Paste": grid.paste},
            {
                "&Leave lots out": grid.exclude_rows,
                "&Include lots": partial(grid.exclude_rows, False),
                "&Remove lots": grid.delete_rows,
                "Re&move last period": grid.remove_period,
            },
            {"&Export chart…": self._export},
        ):
            if menu.actions():
                menu.addSeparator()
            for text, act in group.items():
                menu.addAction(text).triggered.connect(lambda _=False, act=act: act())
        self.more = described(QPushButton("More"), "More", "Leaves out or removes the selected lots, and exports.")
        self.more.setMenu(menu)
        grid.addActions(menu.actions())
        grid.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        return row(self.add_period, self.add_lot, self.more, None, "From", self.first_period)

    @property
    def _chart(self) -> Chart:
        return self.session.dataset.chart or Chart()

    def _binding(self, name: str) -> Binding:
        session = self.session
        return Binding(
            lambda: getattr(self._chart, name),
            lambda value: session.project.with_dataset(
                session.dataset.with_chart(replace(self._chart, **{name: value}))
            ),
        )

    def _starting(self, text: str) -> Project:
        if not (label := parse_label(text)):
            raise WorkbenchError("Type a month (Jan 2024), a quarter (Q1 2024), a week (2024-W05) or a number.")
        before, calendar = self._chart.calendar, calendar_of([label])
        if label.kind == "date" and not label.step and before.step in ("day", "week"):
            calendar = replace(before, origin=label.value)
        dataset = self.session.dataset.with_chart(replace(self._chart, calendar=calendar))
        unit = dataset.unit if calendar.step == before.step else calendar.unit
        return self.session.project.with_dataset(replace(dataset, unit=unit))

    def _leave_out_odd(self) -> None:
        self.session.committing.emit()
        odd = [each.lot for each in compare_lots(self._chart).odd]
        self.grid.cells.edit("Leave lots out", editing.leaving_out(self._chart, odd, True))

    def _export(self) -> None:
        self.session.committing.emit()
        if path := choose_to_write(self, "Export chart", self.session.dataset.name, TABLE_KINDS):
            with reporting(self, "The chart was not exported"):
                write_chart(path, self._chart)
                if left_out := int(self._chart.left_out.sum()):
                    self.session.told.emit(f"{path.name} does not hold the {counted(left_out, 'lot')} left out.")

    def refresh(self) -> None:
        """The plot takes longer than a keystroke, so it waits for a pause in typing."""
        is_typing = self.grid.isAncestorOf(self.focusWidget() or self) and self._chart is not self.grid.chart
        if self.isVisible() and (is_typing or self._pause.isActive()):
            self.describe(self.session.analysis)
            if is_typing:
                self._pause.start()
        else:
            super().refresh()

    def picture(self) -> Picture:
        return rates_picture(self.session.dataset)

    def inputs(self, analysis: Analysis) -> object:
        dataset = analysis.dataset
        return dataset.name, dataset.unit, dataset.chart

    def describe(self, analysis: Analysis) -> None:
        chart = self._chart
        self.grid.show_chart(chart)
        odd = compare_lots(chart).odd
        show_text(self.verdict, lots_verdict(chart) if chart.shipped.any() else _EMPTY)
        self.leave_out.setVisible(bool(odd))
        self.leave_out.setText("Leave them out" if len(odd) > 1 else "Leave it out")
        self._question_row.setVisible(bool(chart.same_period_returns) or chart.same_period == "first")
        asked = " What is their age?" if chart.same_period == "ask" else ""
        show_text(
            self.question, f"{counted(chart.same_period_returns, 'unit')} came back in the period of shipment.{asked}"
        )
        self._show_problem()

    def _show_problem(self) -> None:
        chart, current = self.grid.chart, self.grid.currentIndex().row()
        found = [(lot, reason) for (lot, _), reason in chart.problems.items() if lot in chart.set_aside]
        lot, reason = next((each for each in found if each[0] == current), found[0] if found else (0, ""))
        show_text(self.problem, reason and f"{chart.lot_name(lot)} is set aside. {reason}")
        self.mend.setVisible(bool(found))
        self.mend.setText("Go to it" if len(found) == 1 else f"Next of {len(found):,}")
