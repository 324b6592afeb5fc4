"""The Failure rate tab: the curves, the findings, the planner and the life table."""

from functools import partial
from typing import Any

import numpy as np
from PySide6.QtWidgets import QGridLayout, QLabel, QTabWidget

from workbench.analysis.alternatives import overlays
from workbench.analysis.analysis import SINGLE, Analysis
from workbench.analysis.questions import mission_length, shown_service, table_step
from workbench.analysis.uncertainty import CURVE_BOUNDS, SHAPE_EVIDENCE
from workbench.errors import WorkbenchError
from workbench.formatting import in_unit
from workbench.plotting.curves import CURVE_TITLES, CurvePlot, draw_curve
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.theme import Theme
from workbench.project.settings import Settings
from workbench.reports.findings import findings
from workbench.reports.model_tables import life_table
from workbench.reports.planning import plan_sentences
from workbench.stats.arrays import Floats
from workbench.ui.canvas.grips import Grip, rounded_to_pixel
from workbench.ui.canvas.plot_canvas import Canvas, Live
from workbench.ui.pages.page import Page
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, holding, row, scrolling, text_label
from workbench.ui.widgets.fields import NUMBER, PERCENT, Field, optional
from workbench.ui.widgets.result_table import ResultTable

PLAN_FIELDS = {
    "mission": ("Mission", "The length of one mission, or of the warranty."),
    "required": ("Required %", "The reliability that each mission must have."),
    "burn_in": ("Burn-in", "Your own burn-in age. You can also drag it on the curve."),
    "retirement": ("Retire at", "Your own retirement age. You can also drag it on the curve."),
    "cost_failure": ("Cost of a field failure", "The cost of one failure in service."),
    "cost_planned": ("Cost of a replacement", "The cost of one planned replacement."),
    "cost_per_test_time": ("Cost of burn-in time", "The cost of burning in one unit for one unit of time."),
    "cost_per_test_loss": ("Cost of a unit lost in it", "The cost of a unit that fails during burn-in."),
}
_HOW = "Give a mission and a required reliability, or costs; or drag the two ages in from the sides of the plot."


class FailureRatePage(Page):
    key = "failure_rate"
    title = "Failure rate"
    tip = "The curves, the findings, burn-in and retirement, and the life table."
    stages = (CURVE_BOUNDS, SHAPE_EVIDENCE)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        form, grid = self.form, QGridLayout()
        self.fields: dict[str, Field] = {}
        self._names: dict[str, QLabel] = {}
        grid.setVerticalSpacing(1)
        for place, (key, (name, tip)) in enumerate(PLAN_FIELDS.items()):
            self.fields[key] = form.field(
                name, tip, f"dataset.settings.questions.{key}", optional(PERCENT if key == "required" else NUMBER)
            )
            line, across = divmod(place, 4)
            self._names[key] = text_label(name, wrap=False)
            grid.addWidget(self._names[key], 2 * line, across)
            grid.addWidget(self.fields[key], 2 * line + 1, across)
        self.questions, self.findings = text_label(), text_label()
        self.table = ResultTable(
            "Life table",
            "The interval rate is the share of the units working at the previous age that fail by this one.",
        )
        self.step = form.field(
            "Life table step",
            "The distance between the table's ages.",
            "dataset.settings.questions.table_step",
            optional(NUMBER),
        )
        at_failures = form.check(
            "At the failure times",
            "Uses the failure times as the table's ages.",
            "dataset.settings.questions.table_at_failures",
        )
        self.save = button("Save table…", "Saves the life table as CSV or xlsx.", self.table.save)
        self.pages = QTabWidget(documentMode=True)
        self.pages.addTab(scrolling(column(self.findings, None, margin=6)), "Findings")
        self.pages.addTab(scrolling(column(grid, self.questions, None, margin=6)), "Burn-in and retirement")
        self.pages.addTab(
            holding(column(row("Step", self.step, at_failures, None, self.save), self.table, margin=6)), "Life table"
        )
        self.curve = form.choice("Curve", "What to plot against age.", "dataset.settings.style.curve", CURVE_TITLES)
        log_time = form.check("Log age", "Spreads out the early ages.", "dataset.settings.style.log_time")
        self.pages.setCornerWidget(holding(row(self.curve, log_time)))
        self.lay_out(
            Canvas(session, "Curves against age", "Space picks the burn-in or the retirement age, arrow keys move it."),
            self.pages,
            38,
        )

    def picture(self) -> Picture:
        analysis = self.session.analysis
        return Picture(analysis.settings.style.curve, lambda figure, theme: draw_curve(figure, analysis, theme))

    def inputs(self, analysis: Analysis) -> object:
        rivals = overlays(analysis)
        return (
            super().inputs(analysis),
            analysis.settings.questions,
            analysis.get(CURVE_BOUNDS),
            analysis.get(SINGLE),
            rivals,
        )

    def describe(self, analysis: Analysis) -> None:
        fitted = bool(analysis.result)
        self.findings.setText("\n".join(f"•  {finding}" for finding in findings(analysis)) if fitted else "")
        self._describe_plan(analysis)
        self.table.show_table(life_table(analysis) if fitted else None)
        for key in ("mission", "burn_in", "retirement"):
            self._names[key].setText(in_unit(PLAN_FIELDS[key][0], analysis.dataset.unit[:12]))
        self.fields["mission"].setPlaceholderText(NUMBER.show(mission_length(analysis)) if fitted else "")
        self.step.setPlaceholderText(NUMBER.show(table_step(analysis)) if fitted else "")

    def _describe_plan(self, analysis: Analysis) -> None:
        self.questions.setText("\n".join(plan_sentences(analysis) or [_HOW]) if analysis.result else "")

    def draw(self, analysis: Analysis, theme: Theme) -> None:
        plot = draw_curve(self.canvas.figure, analysis, theme)
        if not plot:
            self.canvas.live, self.canvas.grips = None, []
            return

        def follow(preview: Analysis) -> list[Grip]:
            plot.show(shown_service(preview))
            self.pages.setCurrentIndex(1)
            self._describe_plan(preview)
            return _grips(preview, plot)

        self.canvas.live, self.canvas.grips = Live(lambda: plot.live, follow), _grips(analysis, plot)


def _grips(analysis: Analysis, plot: CurvePlot) -> list[Grip]:
    """An age that is not set waits at the plot's edge."""
    service, settings, (left, right) = shown_service(analysis), analysis.settings, plot.axes.get_xlim()
    ages: dict[str, float | None] = {"burn_in": None, "retirement": None}
    if service:
        ages = {"burn_in": service.burn_in or None, "retirement": service.retirement}

    def with_age(key: str, age: float | None) -> Settings | None:
        changed: dict[str, Any] = ages | {key: age}
        try:
            return settings.with_questions(**changed)
        except WorkbenchError:  # the two ages have crossed
            return None

    def moved(key: str, x: float, shift: Floats) -> Settings | None:
        return with_age(
            key, rounded_to_pixel(plot.axes, x + shift[0], plot.time_of) if left < x + shift[0] < right else None
        )

    grips = []
    for key, name, edge in (("burn_in", "Burn-in", left), ("retirement", "Retirement", right)):
        x = float(np.clip(plot.x_of([age])[0], left, right)) if (age := ages[key]) else edge
        grips.append(
            Grip(
                name, "upright", plot.axes, np.array([[x, 0]]), partial(moved, key, x), 1, partial(with_age, key, None)
            )
        )
    return grips
