"""The Rivals tab: compound models side by side, any of them drawn over the plots."""

from workbench.analysis.alternatives import RIVALS, spec_key
from workbench.analysis.analysis import Analysis
from workbench.analysis.uncertainty import BAND
from workbench.plotting.paper import draw_paper
from workbench.project import edits
from workbench.reports.data_tables import rival_table
from workbench.reports.verdicts import rivals_verdict
from workbench.stats.estimation.methods import MLE
from workbench.stats.inference.goodness_of_fit import FitOutcome
from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.pages.page import Page, Picture
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, holding, row, text_label, without_flags
from workbench.ui.widgets.result_table import ResultTable


class RivalsPage(Page):
    key = "rivals"
    title = "Rivals"
    tip = "How many subpopulations? The compound models side by side."
    stages = (RIVALS,)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.verdict = text_label()
        self.table = ResultTable(
            "Rival models",
            "Each model by maximum likelihood; the lowest BIC is marked. Enter or a double click overlays one.",
        )
        self.table.setSelectionBehavior(ResultTable.SelectionBehavior.SelectRows)
        self.table.activated.connect(self._overlay)
        self.overlay = button(
            "Overlay", "Draws the selected model over the plots, or takes it off again.", self._overlay
        )
        self.adopt = button("Adopt", "Makes the selected model the current one.", self._adopt)
        top = row(self.verdict, self.overlay, self.adopt)
        top.setStretch(0, 1)
        self.lay_out(Canvas(session, "Rival models on the paper"), holding(column(top, self.table, margin=6)), 42)
        self.setFocusProxy(self.table)

    def picture(self) -> Picture:
        analysis = self.session.analysis
        return Picture("paper", lambda figure, theme: draw_paper(figure, analysis, theme))

    def inputs(self, analysis: Analysis) -> object:
        return super().inputs(analysis), analysis.get(RIVALS), analysis.get(BAND), analysis.settings.questions

    def describe(self, analysis: Analysis) -> None:
        rivals = analysis.get(RIVALS)
        waiting = (
            "Fitting the rival models…" if analysis.awaits(RIVALS) else analysis.why_not(RIVALS) or analysis.problem
        )
        self.verdict.setText(rivals_verdict(analysis) if rivals else without_flags(waiting))
        self.table.show_table(rival_table(analysis) if rivals else None)
        for control in (self.overlay, self.adopt):
            control.setEnabled(bool(rivals))

    def _selected(self) -> FitOutcome | None:
        """The selected rival, or else the best."""
        rivals, place = self.session.analysis.get(RIVALS), self.table.currentIndex().row()
        rival = rivals[place if place >= 0 else self.table.table.marked or 0] if rivals else None
        if rival and not rival.result:
            self.session.told.emit(rival.problem)
        return rival if rival and rival.result else None

    def _overlay(self) -> None:
        if rival := self._selected():
            settings = self.session.settings
            shown = set(settings.style.overlays) ^ {spec_key(rival.spec)}
            self.session.edit_settings("Overlay model", settings.with_style(overlays=tuple(sorted(shown))))

    def _adopt(self) -> None:
        if rival := self._selected():
            spec = rival.spec
            settings = edits.with_model(self.session.settings, spec.model, spec.by_mode).with_fit(
                method=MLE.name, parts=spec.parts, held={}, freed=()
            )
            if edits.uses_segments(settings) and not spec.cuts:
                settings = settings.with_fit(lines=(), cuts=())
            self.session.edit_settings("Adopt model", settings)
