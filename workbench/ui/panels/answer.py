"""The head of the result panel, the life and its bounds; and the line that gives the KS verdict."""

import math
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QLabel, QWidget

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.captions import bounds_title
from workbench.analysis.ks_test import ks_test
from workbench.analysis.preview import is_approximate
from workbench.analysis.questions import far_beyond_data
from workbench.analysis.stress.reach import at_use, reach_line
from workbench.analysis.uncertainty import ANSWERS
from workbench.formatting import counted, named, number, percent, with_unit, without_flags
from workbench.reports.model.tables import OPEN, bound_cells, digits_for
from workbench.reports.model.verdicts import ks_headline
from workbench.ui.widgets.basic import column, current_theme, row, scaled, show_text, text_label, tooltip
from workbench.ui.widgets.fold import icon_button
from workbench.ui.widgets.icons import SMALL, with_icon


class Answer(QFrame):
    """Gives the calculator's first B-life, or the mean life if it has none; or says why there is no answer."""

    def __init__(self, show_warnings: Callable[[], None]) -> None:
        super().__init__()
        self.setObjectName("answer")
        self.title, self.life = text_label(muted=True), scaled(text_label(bold=True), 2)
        self.bounds, self.basis, self.problem = scaled(text_label(), 1.2), text_label(muted=True), text_label()
        self.reach = text_label(muted=True)
        self.warnings = icon_button("Warnings", "Shows the warnings.", "triangle-alert", show_warnings, "warning")
        self.warnings.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.warnings.setProperty("fold", True)
        self.title.setMinimumHeight(self.fontMetrics().height() + 8)  # the button comes and goes without a jolt
        self._digits = 4
        top = row(self.title, self.warnings)
        top.setStretch(0, 1)
        layout = column(top, self.life, self.bounds, self.basis, self.reach, self.problem)
        layout.setContentsMargins(10, 4, 6, 8)
        layout.setSpacing(1)
        self.setLayout(layout)

    def show_warnings(self, count: int) -> None:
        self.warnings.setText(counted(count, "warning"))
        self.warnings.setVisible(bool(count))

    def show_analysis(self, analysis: Analysis, busy: bool, dragging: bool = False) -> None:
        percents, mode = analysis.settings.questions.percents, analysis.settings.fit.mode
        title = f"B{percents[0]:g} life" if percents else "Mean life"
        title += at_use(analysis) if analysis.result else ""
        show_text(self.reach, reach_line(analysis) if analysis.has_stress and analysis.result else "")
        title += "" if mode is None else f", {named('mode', mode)} alone"
        empty = not len(analysis.dataset.sheet)
        if (style := f"color: {current_theme().warning}") != self.problem.styleSheet():
            self.problem.setStyleSheet(style)
        show_text(self.problem, "" if empty else analysis.problem)
        if analysis.result:
            self._digits = self._digits if dragging else digits_for(analysis)
            model = analysis.result.model
            life = float(model.quantile(percents[0] / 100)) if percents else model.mean()
            title += ", far beyond the data" if math.isfinite(life) and far_beyond_data(analysis, life) else ""
            texts = self._texts(analysis, life, busy)
        elif empty:
            texts = "–", "", "The life and its bounds appear here as you enter times."
        else:
            texts = ("", "", "") if analysis.problem else ("Fitting…", " ", " ")
        for label, text in zip((self.title, self.life, self.bounds, self.basis), (title, *texts), strict=True):
            show_text(label, text)

    def _texts(self, analysis: Analysis, life: float, busy: bool) -> tuple[str, str, str]:
        """The life, its bounds, and what kind they are."""
        result, questions, answers = analysis.need(FIT), analysis.settings.questions, analysis.get(ANSWERS)
        unit, digits, kind = analysis.dataset.unit, self._digits, bounds_title(analysis)
        if not math.isfinite(life):
            if questions.percents:
                return "Never", "", f"In this model fewer than {questions.percents[0]:g}% of the units ever fail."
            return "–", "", "This model has no finite mean life."
        value = with_unit(life, unit, digits)
        if is_approximate(analysis) and not result.estimate.method.gives_bound:
            return f"≈ {value}", "…", "Approximate until you let go"
        if result.estimate.method.gives_bound:
            given = f"{percent(analysis.settings.fit.confidence, 5)} Weibayes lower bound"
            return f"≥ {value}", "", f"{given}, if β is {number(result.model.parameters['beta'])}"
        if not (kind and answers):
            return (value, "…", kind) if kind and busy else (value, "", "No bounds")
        low, high = bound_cells(analysis, answers.b_lives if questions.percents else answers.mean)
        if isinstance(low, float) and isinstance(high, float):
            return value, f"{number(low, digits)} to {with_unit(high, unit, digits)}", kind
        for end, words, other, side in ((low, "At least", high, "upper"), (high, "At most", low, "lower")):
            if isinstance(end, float):
                basis = f"{kind}. The data give no {side} bound." if other == OPEN else kind
                return value, f"{words} {with_unit(end, unit, digits)}", basis
        return (value, "The data give no bound", kind) if OPEN in (low, high) else (value, "", "No bounds")


class KsLine(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sign, self.verdict = QLabel(), text_label()
        self.setLayout(row(self.sign, self.verdict))
        self._long = self._short = ""

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_line()

    def _fit_line(self) -> None:
        fits = self.fontMetrics().horizontalAdvance(self._long) < self.width() - SMALL - 8
        self.verdict.setText(self._long if fits else self._short)

    def show_analysis(self, analysis: Analysis, busy: bool) -> None:
        test = ks_test(analysis) if analysis.result else None
        self.setVisible(bool(test))
        if not test:
            return
        figures = [f"D = {test.d:.3f}" if test.d >= 0.01 else f"D = {number(test.d, 2)}"]
        if test.by_bootstrap and test.p is not None:
            figures.append(f"p = {number(test.p, 2)}")
        if is_approximate(analysis):
            words = "approximate"
            with_icon(self.sign, "circle-dashed", "muted")
        elif test.rejected is None:
            words = "verdict pending" if busy and test.p is None else "no verdict"
            with_icon(self.sign, "circle-dashed", "muted")
        elif test.rejected:
            words = "rejected"
            with_icon(self.sign, "triangle-alert", "warning")
        else:
            words = "not rejected"
            with_icon(self.sign, "circle-check", "ok")
        self._long, self._short = f"KS: {words} ({', '.join(figures)})", f"KS: {words} ({figures[-1]})"
        self._fit_line()
        self.setToolTip("" if is_approximate(analysis) else tooltip(without_flags(ks_headline(analysis))))
