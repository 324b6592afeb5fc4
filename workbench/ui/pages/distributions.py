"""The Distributions tab: the data on every paper, ranked."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import Analysis
from workbench.plotting.ranking import draw_ranking
from workbench.plotting.toolkit.theme import Theme
from workbench.project import edits
from workbench.reports.data_tables import ranking_table
from workbench.reports.verdicts import ranking_verdict
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.pages.page import Page, Picture
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, holding, row, text_label, without_flags
from workbench.ui.widgets.result_table import ResultTable


class Tiles(Canvas):
    picked = Signal(int)
    tiles: Sequence[Axes] = ()

    def idle_cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.PointingHandCursor

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for place, tile in enumerate(self.tiles):
            if event.button() == Qt.MouseButton.LeftButton and tile.bbox.contains(*self.pixel_of(event)):
                return self.picked.emit(place)


class DistributionsPage(Page):
    key = "distributions"
    title = "Distributions"
    tip = "Which distribution? The data on every paper, ranked."
    stages = (RANKING,)
    canvas: Tiles

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.verdict = text_label()
        self.table = ResultTable(
            "Distributions", "Each distribution by maximum likelihood. Enter or a double click adopts one."
        )
        self.table.setSelectionBehavior(ResultTable.SelectionBehavior.SelectRows)
        self.table.activated.connect(lambda index: self._adopt(index.row()))
        adopt = button(
            "Adopt",
            "Makes the selected distribution the model. A click on its plot does too.",
            lambda: self._adopt(max(self.table.currentIndex().row(), 0)),
        )
        top = row(self.verdict, adopt)
        top.setStretch(0, 1)
        self.lay_out(Tiles(session, "The data on every paper"), holding(column(top, self.table, margin=6)), 38)
        self.canvas.picked.connect(self._adopt)
        self.setFocusProxy(self.table)

    def picture(self) -> Picture:
        analysis = self.session.analysis
        return Picture("ranking", lambda figure, theme: draw_ranking(figure, analysis, theme))

    def inputs(self, analysis: Analysis) -> object:
        return super().inputs(analysis), analysis.get(RANKING), analysis.why_not(RANKING)

    def draw(self, analysis: Analysis, theme: Theme) -> None:
        self.canvas.tiles = draw_ranking(self.canvas.figure, analysis, theme)

    def describe(self, analysis: Analysis) -> None:
        ranked = analysis.get(RANKING)
        self.verdict.setText(
            ranking_verdict(analysis) + " Click a plot to adopt it."
            if ranked
            else without_flags(analysis.why_not(RANKING))
        )
        self.table.show_table(ranking_table(analysis) if ranked else None)

    def _adopt(self, place: int) -> None:
        candidates = self.session.analysis.get(RANKING)
        if not candidates:
            return
        outcome = candidates[place].outcome
        if not outcome.result:
            return self.session.told.emit(outcome.problem)
        name = outcome.spec.model
        paper = MODEL_KINDS[name].paper
        self.session.edit_settings(
            "Adopt distribution",
            edits.with_model(self.session.settings, name).with_fit(method=MLE.name, held={}).with_style(paper=paper),
        )
