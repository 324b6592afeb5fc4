"""The Stress tab: life against stress, the residuals, the coefficients and the tests of the law."""

from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QWidget

from workbench.analysis.analysis import STRESS_FIT, Analysis
from workbench.analysis.captions import bounds_title
from workbench.analysis.stress.stages import EFFECTS, LEVEL_CHECKS, LIFE_LINES, without_outlier
from workbench.analysis.stress.words import law_verdict, shape_verdict
from workbench.errors import WorkbenchError
from workbench.plotting.pictures import Picture
from workbench.plotting.stress.axis import positions, values_at
from workbench.plotting.stress.life import USE_LEVEL, LifeStressPlot, draw_life_stress, life_stress_picture
from workbench.plotting.stress.residuals import residual_picture
from workbench.plotting.toolkit.theme import Theme
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_columns import changing_stress, stress_roles
from workbench.project.data.stress_role import MAX_STRESSES
from workbench.reports.stress.tables import ACCELERATION_WORDS, coefficient_table, held_table, level_table
from workbench.stats.arrays import Floats
from workbench.stats.estimation.stress.levels import RatioTest
from workbench.ui.canvas.grips import Grip, rounded_to_pixel
from workbench.ui.canvas.plot_canvas import Canvas, Live
from workbench.ui.pages.page import Page
from workbench.ui.pages.parts.layout import divided
from workbench.ui.pages.parts.statements import plot_chooser
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, holding, row, scrolling, show_text, text_label, tooltip
from workbench.ui.widgets.fields import Form, read_over_result
from workbench.ui.widgets.icons import with_icon
from workbench.ui.widgets.result_table import ResultTable
from workbench.ui.widgets.stress_fields import StressFields

_NAME_WIDTH = 80
_NARROW = 700  # pixels; under this, the levels' own fits get a table of their own
_FIRST_OWN_COLUMN = 6


class StressRow(QWidget):
    """A stress's name, law, unit and use level."""

    def __init__(self, session: Session, form: Form, order: int) -> None:
        super().__init__()
        self.inputs = inputs = StressFields(session, form, order)
        self.name, self.law, self.use = text_label(wrap=False, bold=True), inputs.law_choice(), inputs.use_field()
        self.degrees, self.unit = inputs.degrees_choice(), inputs.unit_field()
        self.name.setFixedWidth(_NAME_WIDTH)
        self.use.setMaximumWidth(80)
        for unit in (self.degrees, self.unit):
            unit.setFixedWidth(56)
        self.setLayout(row(self.name, self.law, "Use level", self.use, self.degrees, self.unit, None))

    def refresh(self) -> None:
        self.setVisible(bool(stress := self.inputs.stress))
        if stress:
            self.name.setText(self.name.fontMetrics().elidedText(stress.name, Qt.TextElideMode.ElideRight, _NAME_WIDTH))
            self.name.setToolTip(tooltip(stress.name))
            self.degrees.setVisible(stress.law.of_temperature)
            self.unit.setVisible(not stress.law.of_temperature)


class Verdict(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._sign, self.words = QLabel(), text_label()
        layout = row(self._sign, self.words)
        layout.setAlignment(self._sign, Qt.AlignmentFlag.AlignTop)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def show_test(self, test: RatioTest | None, words: str) -> None:
        if not test:
            with_icon(self._sign, "circle-dashed", "muted")
        elif test.rejected:
            with_icon(self._sign, "triangle-alert", "warning")
        else:
            with_icon(self._sign, "circle-check", "ok")
        show_text(self.words, words)
        self.setVisible(bool(words))


class StressPage(Page):
    key = "stress"
    stages = (LIFE_LINES,)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.rows = [StressRow(session, self.form, order) for order in range(MAX_STRESSES)]
        self.plots = plot_chooser(("Life against stress", "Residuals"), self.refresh)
        axis = self.form.on_settings(self._axis, lambda settings, place: settings.with_style(stress_axis=place))
        tip = "The stress on the axis. The other one stays at its use level."
        self.axis = self.form.choice("Stress on the axis", tip, axis, self._axes).shrinkable()
        self.axis.setMinimumContentsLength(12)
        self.canvas = Canvas(session, "Life against stress", "Space picks the use level, arrow keys move it.")
        self.law, self.shape = Verdict(), Verdict()
        self.leave_out = button("Leave that level out", "Excludes its rows. Undo brings them back.", self._leave_out)
        self._leave_out_row = holding(row(self.leave_out, None))
        self._leave_out_row.setContentsMargins(20, 0, 0, 0)
        tip = "Type over a stress's coefficient to hold it. Delete takes that back."
        self.coefficients = ResultTable("Coefficients", tip, whole=True)
        self.coefficients.edit_in(session)
        self.levels = ResultTable("Levels", ACCELERATION_WORDS, whole=True)
        self.own_fits = ResultTable("Levels' own fits", "Each level's B50 by the law, beside its own fit.", whole=True)
        self.basis = text_label(muted=True)
        verdicts = (self.law, self._leave_out_row, self.shape)
        below = column(*self.rows, *verdicts, self.coefficients, self.levels, self.own_fits, self.basis, None, margin=6)
        above = column(row(self.plots, None, self.axis), self.canvas)
        above.setSpacing(0)
        self.setLayout(column(divided(holding(above), scrolling(below), 40)))
        self.setFocusProxy(self.canvas)

    def _axes(self) -> dict[int, str]:
        sheet = self.session.dataset.sheet
        return {order: f"Against {sheet.extras[place].name}" for order, place in enumerate(stress_roles(sheet))}

    def _axis(self) -> int:
        return min(self.session.settings.style.stress_axis, max(len(self._axes()) - 1, 0))

    def picture(self) -> Picture:
        analysis = self.session.analysis
        return residual_picture(analysis) if self.plots.currentIndex() else life_stress_picture(analysis, self._axis())

    def inputs(self, analysis: Analysis) -> object:
        found = analysis.get(STRESS_FIT), analysis.get(LIFE_LINES), analysis.get(LEVEL_CHECKS)
        return super().inputs(analysis), *found

    def draw(self, analysis: Analysis, theme: Theme) -> None:
        canvas = self.canvas
        canvas.live, canvas.grips = None, []
        if self.plots.currentIndex():
            return super().draw(analysis, theme)
        if not (plot := draw_life_stress(canvas.figure, analysis, theme, self._axis())):
            return None

        def follow(preview: Analysis) -> list[Grip]:
            plot.show(preview.use[plot.place])
            return [_use_grip(preview, plot)]

        canvas.live, canvas.grips = Live(lambda: plot.live, follow, plot.settled), [_use_grip(analysis, plot)]

    def describe(self, analysis: Analysis) -> None:
        for each in self.rows:
            each.refresh()
        roles, checks = stress_roles(analysis.dataset.sheet), analysis.get(LEVEL_CHECKS)
        self.axis.setVisible(len(roles) > 1 and not self.plots.currentIndex())
        waiting = "Testing the levels…" if analysis.awaits(LEVEL_CHECKS) else analysis.why_not(LEVEL_CHECKS)
        self.law.show_test(checks.law if checks else None, law_verdict(analysis) if checks else waiting)
        self.shape.show_test(checks.common_shape if checks else None, shape_verdict(analysis) if checks else "")
        self._leave_out_row.setVisible(bool(checks and checks.outlier))
        results = self.coefficients.results
        results.editors = {(order, 1): partial(self._hold, place) for order, place in enumerate(roles)}
        held = (order for order, role in enumerate(roles.values()) if role.coefficient is not None)
        results.emphasised = frozenset((order, 1) for order in held)
        # With no fit, holding a coefficient is often the way to one.
        self.coefficients.show_table(coefficient_table(analysis) if analysis.get(STRESS_FIT) else held_table(analysis))
        self._show_levels(analysis)
        said = ["Type over a coefficient to hold it."]
        if analysis.result:
            bounds = bounds_title(analysis) if analysis.get(EFFECTS) else ""
            said += [ACCELERATION_WORDS, *([f"Lower and Upper: {bounds}."] if bounds else [])]
        show_text(self.basis, " ".join(said))

    def _show_levels(self, analysis: Analysis) -> None:
        table, own = level_table(analysis) if analysis.result else None, None
        if table and self.width() < _NARROW and len(table.columns) > _FIRST_OWN_COLUMN:
            own = table.with_columns([0, *range(_FIRST_OWN_COLUMN, len(table.columns))])
            table = table.with_columns(range(_FIRST_OWN_COLUMN))
        for view, shown in ((self.levels, table), (self.own_fits, own)):
            view.show_table(shown)
            view.setVisible(shown is not None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_levels(self.session.analysis)

    def _hold(self, place: int, text: str) -> None:
        session = self.session
        try:
            value = read_over_result(text) if text.strip() else None
            sheet = changing_stress(session.dataset.sheet, place, coefficient=value)
        except WorkbenchError as error:
            return session.told.emit(str(error))
        session.edit_sheet("Release coefficient" if value is None else "Hold coefficient", sheet)

    def _leave_out(self) -> None:
        self.session.committing.emit()
        self.session.edit_sheet("Leave out a level", without_outlier(self.session.analysis))


def _use_grip(analysis: Analysis, plot: LifeStressPlot) -> Grip:
    sheet, stress, use = analysis.dataset.sheet, plot.stress, analysis.use[plot.place]
    place, x = list(stress_roles(sheet))[plot.place], float(positions(stress, use))

    def moved(shift: Floats) -> Sheet | None:
        value = rounded_to_pixel(plot.axes, x + shift[0], lambda at: float(values_at(stress, at)))
        return changing_stress(sheet, place, use=value) if shift[0] and stress.allows(value) else None

    return Grip(USE_LEVEL, "upright", plot.axes, np.array([[x, 0]]), moved, caption=f"{stress.label(use)} ")
