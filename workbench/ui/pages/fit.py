"""The Fit tab: the Kolmogorov-Smirnov report."""

from PySide6.QtWidgets import QTabWidget

from workbench.analysis.alternatives import overlays
from workbench.analysis.analysis import SINGLE, Analysis
from workbench.analysis.checks import likelier_fit
from workbench.analysis.uncertainty import RESAMPLES, wants_p_value
from workbench.formatting import percent, without_flags
from workbench.plotting.observed import ks_picture
from workbench.plotting.pictures import Picture
from workbench.reports.model.tables import ks_table, refinement_table, score_table
from workbench.reports.model.verdicts import ks_summary, ks_verdict
from workbench.stats.inference.kolmogorov import LEVELS
from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.pages.page import Page
from workbench.ui.pages.parts.statements import headline_label
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, holding, row, show_text, text_label
from workbench.ui.widgets.fold import Fold
from workbench.ui.widgets.result_table import ResultTable


class FitPage(Page):
    key = "fit"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.headline, self.figures, self.verdict = headline_label(1.1), text_label(), text_label(muted=True)
        self.show_details = Fold("Details", "Shows how the verdict was reached, and what it means.", self.verdict)
        self.table = ResultTable("KS table", "Observed against expected at every point. The largest gap is marked.")
        self.scores = ResultTable("Scores", "The model beside the single Weibull. The Models tab ranks them by BIC.")
        self.refinement = ResultTable(
            "Lines and likelihood", "The parameters from the lines, and by maximum likelihood."
        )
        self._tables = QTabWidget(documentMode=True)
        for table in (self.table, self.scores, self.refinement):
            self._tables.addTab(table, table.accessibleName())
        levels = self.form.choice(
            "KS level",
            "The risk of rejecting a true model.",
            "dataset.settings.fit.alpha",
            lambda: {level: percent(level) for level in (*LEVELS, session.settings.fit.alpha)},
        )
        wanted = self.form.on_settings(
            lambda: wants_p_value(session.analysis),
            lambda settings, on: settings.with_fit(bootstrap="on" if on else "off"),
        )
        self.bootstrap = self.form.check(
            "Bootstrap p-value",
            "Repeats the fit on simulated data, for a verdict that allows for the fitting and the censoring.",
            wanted,
        )
        self.copy = button("Copy", "Copies the table shown, at full precision.", lambda: self._shown().copy_all())
        self.save = button("Save…", "Saves the table shown as CSV or xlsx.", lambda: self._shown().save())
        figures = row(self.figures, self.show_details)
        figures.setStretch(0, 1)
        controls = row("Level", levels, self.bootstrap, None, self.copy, self.save)
        below = column(self.headline, figures, self.verdict, controls, self._tables, margin=6)
        below.setStretch(4, 1)
        self.lay_out(Canvas(session, "Observed and expected"), holding(below), 46)
        self._tabled: object = None

    def _shown(self) -> ResultTable:
        return (self.table, self.scores, self.refinement)[self._tables.currentIndex()]

    def picture(self) -> Picture:
        analysis = self.session.analysis
        return ks_picture(analysis)

    def inputs(self, analysis: Analysis) -> object:
        return super().inputs(analysis), analysis.get(SINGLE), overlays(analysis)

    def describe(self, analysis: Analysis) -> None:
        result = analysis.result
        headline, figures = ks_summary(analysis) if result else ("", "")
        show_text(self.headline, without_flags(headline))
        show_text(self.figures, f"{figures} {analysis.why_not(RESAMPLES)}".strip())
        self.verdict.setText(without_flags("\n".join(ks_verdict(analysis))) if figures else "")
        self.show_details.setVisible(bool(figures))
        if self._tabled != (inputs := (result, analysis.get(SINGLE), likelier_fit(analysis), analysis.dataset.unit)):
            self._tabled, tested = inputs, bool(result and result.ks)
            self.table.show_table(ks_table(analysis) if tested else None)
            self.scores.show_table(score_table(analysis) if result else None)
            self.refinement.show_table(refinement_table(analysis) if result else None)
            self._tables.setTabVisible(2, bool(self.refinement.table.columns))
            if self.table.table.marked is not None:
                self.table.scrollTo(
                    self.table.results.index(self.table.table.marked, 0), ResultTable.ScrollHint.PositionAtCenter
                )
