"""The Plan tab: a requirement and costs, the options for burn-in and retirement, and the one to take."""

from workbench.analysis.analysis import Analysis
from workbench.analysis.plan.mission_bounds import MISSION_BOUNDS
from workbench.analysis.plan.options import Plan, has_plan_inputs, plan_of
from workbench.analysis.plan.recommendation import choose
from workbench.analysis.questions import mission_length
from workbench.analysis.uncertainty import SHAPE_EVIDENCE
from workbench.plotting.costs import burn_in_cost_picture, replacement_cost_picture
from workbench.plotting.curves import curve_picture, draw_curve
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.theme import Theme
from workbench.reports import planning
from workbench.reports.studies.plan import input_titles, omissions, options_key, options_table
from workbench.ui.pages.page import Page
from workbench.ui.pages.parts.age_grips import AGE_KEYS, offer_ages
from workbench.ui.pages.parts.layout import FieldGrid, FittedTable, YieldingCanvas
from workbench.ui.pages.parts.statements import headline_label, plot_chooser, tinted_label
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, holding, row, scrolling, show_text, text_label, tooltip
from workbench.ui.widgets.fields import NUMBER, PERCENT, Field, optional

_TIPS = {
    "mission": "The length of one mission, or of the warranty.",
    "required": "The least chance of surviving a mission that you accept, at any age in service.",
    "burn_in": "How long you would run each unit before it goes into service. You can also drag it on the plot.",
    "retirement": "The age at which you would replace a unit that still works. You can also drag it on the plot.",
    "cost_failure": "All that one failure in service costs, the new unit included. Use one currency throughout.",
    "cost_planned": "The cost of replacing one unit before it fails, the new unit included.",
    "cost_per_test_time": "The cost of keeping one unit in burn-in for one unit of time.",
    "cost_per_test_loss": "The cost of a unit that fails during burn-in.",
}
_PLOTS = {
    "Mission": lambda analysis: curve_picture(analysis, "mission"),
    "Burn-in cost": burn_in_cost_picture,
    "Replacement cost": replacement_cost_picture,
}


class PlanPage(Page):
    key = "plan"
    stages = (MISSION_BOUNDS, SHAPE_EVIDENCE)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.fields = {key: self._field(key, name) for key, name in input_titles("").items()}
        self._grid = FieldGrid(self.fields)
        self.headline, self.reason = headline_label(), text_label()
        self.failure, self.cautions = tinted_label(is_failure=True), tinted_label()
        self.table = FittedTable("Options", "")
        self.table.doubleClicked.connect(lambda _: self._adopt())
        self.adopt = button("Adopt", "Makes the selected option your plan, or else the recommended one.", self._adopt)
        self.plots = plot_chooser(_PLOTS, self.refresh)
        self.canvas = YieldingCanvas(session, "Plan", AGE_KEYS)
        self._words = holding(column(self.headline, self.reason, self.failure, self.cautions, self.table))
        layout = column(self._grid, self._words, row(self.plots, None, self.adopt), self.canvas, margin=6)
        layout.setStretch(3, 1)
        self.setLayout(column(scrolling(layout)))
        self.setFocusProxy(self.fields["mission"])

    def _field(self, key: str, name: str) -> Field:
        notation = optional(PERCENT if key == "required" else NUMBER)
        return self.form.field(name, _TIPS[key], f"dataset.settings.questions.{key}", notation)

    def picture(self) -> Picture:
        return list(_PLOTS.values())[self.plots.currentIndex()](self.session.analysis)

    def inputs(self, analysis: Analysis) -> object:
        questions, bounds = analysis.settings.questions, analysis.get(MISSION_BOUNDS)
        return super().inputs(analysis), questions, bounds

    def draw(self, analysis: Analysis, theme: Theme) -> None:
        plot = None
        if self.plots.currentIndex():
            super().draw(analysis, theme)
        else:
            plot = draw_curve(self.canvas.figure, analysis, theme, "mission")
        offer_ages(self.canvas, plot, analysis, self._preview)

    def describe(self, analysis: Analysis) -> None:
        self._words.setMinimumHeight(0)
        self._words.setMaximumHeight(self.maximumHeight())
        for key, name in input_titles(analysis.dataset.unit[:12]).items():
            self._grid.names[key].setText(name)
        self.fields["mission"].setPlaceholderText(NUMBER.show(mission_length(analysis)) if analysis.result else "")
        plan = plan_of(analysis) if analysis.result else None
        show_text(self.headline, planning.headline(analysis, plan) if plan else "")
        show_text(self.cautions, planning.cautions(analysis, plan) if plan else "")
        has_options = plan is not None and has_plan_inputs(analysis.settings.questions)
        self.table.setVisible(has_options)
        self.adopt.setEnabled(plan is not None and len(plan.options) > 1)
        if plan is None:
            show_text(self.failure, "")
            return show_text(self.reason, "")
        show_text(self.failure, self._failure(analysis, plan))
        show_text(self.reason, self._reason(analysis, plan))
        self.table.show_table(options_table(analysis, plan))
        self.table.setToolTip(tooltip(options_key(analysis, plan)))

    @staticmethod
    def _failure(analysis: Analysis, plan: Plan) -> str:
        return planning.own_verdict(analysis, plan) if planning.own_fails(plan) else ""

    @staticmethod
    def _reason(analysis: Analysis, plan: Plan) -> str:
        own = "" if planning.own_fails(plan) else planning.own_verdict(analysis, plan)
        said = own if own and choose(plan)[1] == "no-goal" else f"{planning.reason(analysis, plan)} {own}"
        return f"{said.strip()} {omissions(analysis, plan)}".strip()

    def _preview(self, analysis: Analysis) -> None:
        """The plot must not move under the mouse, so nothing is shown, hidden or resized until the drag ends."""
        self._words.setFixedHeight(self._words.height())
        plan = plan_of(analysis)
        self.headline.setText(planning.headline(analysis, plan))
        self.cautions.setText(planning.cautions(analysis, plan))
        own = planning.own_verdict(analysis, plan)
        self.failure.setText(self._failure(analysis, plan))
        self.reason.setText(
            own if planning.own_fails(plan) and self.failure.isHidden() else self._reason(analysis, plan)
        )
        self.table.show_table(options_table(analysis, plan))

    def _adopt(self) -> None:
        session, selected = self.session, self.table.selectionModel().selectedIndexes()
        session.committing.emit()
        plan = plan_of(session.analysis)
        option = (
            plan.options[selected[0].row()] if selected and selected[0].row() < len(plan.options) else choose(plan)[0]
        )
        if option is None:
            return session.told.emit("Select an option in the table first.")
        burn_in, retirement = option.ages
        own = session.settings.with_questions(burn_in=burn_in or (None if retirement else 0.0), retirement=retirement)
        self.table.clearSelection()
        session.edit_settings("Adopt a plan", own)
