"""The Models tab: one ranking of every single distribution and compound form."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QCheckBox

from workbench.analysis.alternatives import RANKING, spec_key
from workbench.analysis.analysis import Analysis
from workbench.formatting import without_flags
from workbench.plotting.paper import draw_paper, paper_picture
from workbench.plotting.pictures import Picture
from workbench.plotting.ranking import TILES, building_ranking, ranking_picture
from workbench.plotting.toolkit.steps import Steps
from workbench.plotting.toolkit.theme import Theme
from workbench.project import edits
from workbench.reports.model.ranking_table import ranking_table
from workbench.reports.model.verdicts import ranking_verdict
from workbench.stats.estimation.spec import FitSpec
from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.pages.page import Page
from workbench.ui.pages.paper import paper_inputs
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, described, holding, row, text_label
from workbench.ui.widgets.result_table import ResultTable


class Tiles(Canvas):
    picked = Signal(int)
    tiles: Sequence[Axes] = ()
    _pressed = QPointF()

    def idle_cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.PointingHandCursor if self.tiles else Qt.CursorShape.ArrowCursor

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        clicked = (
            event.button() == Qt.MouseButton.LeftButton and (event.position() - self._pressed).manhattanLength() < 4
        )
        for place, tile in enumerate(self.tiles):
            if clicked and tile.bbox.contains(*self.pixel_of(event)):
                return self.picked.emit(place)


class ModelsPage(Page):
    """The plot is either a tile for each model, or the paper with the models that are overlaid."""

    key = "models"
    stages = (RANKING,)
    canvas: Tiles

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.verdict = text_label()
        self.table = ResultTable(
            "Models", "Each model at its best; yours is marked. Enter or a double click adopts one."
        )
        self.table.setSelectionBehavior(ResultTable.SelectionBehavior.SelectRows)
        self.table.activated.connect(self._adopt)
        self.table.selectionModel().currentRowChanged.connect(self._follow_selection)
        self.on_paper = described(
            QCheckBox("Overlays on the paper"), "Overlays on the paper", "Shows the paper instead of the tiles."
        )
        self.on_paper.toggled.connect(self.refresh)
        self.overlay = button(
            "Overlay", "Draws the selected model over the plots, or takes it off again.", self._overlay
        )
        self.adopt = button("Adopt", "Makes the selected model the current one.", self._adopt)
        self._first_tile = 0
        below = column(self.verdict, row(self.on_paper, None, self.overlay, self.adopt), self.table, margin=6)
        below.setStretch(2, 1)
        self.lay_out(Tiles(session, "The data against each model"), holding(below), 46)
        self.canvas.picked.connect(self._select_tile)
        self.setFocusProxy(self.table)

    def picture(self) -> Picture:
        analysis, first = self.session.analysis, self._first_tile
        if self.on_paper.isChecked():
            return paper_picture(analysis)
        return ranking_picture(analysis, first)

    def inputs(self, analysis: Analysis) -> object:
        if self.on_paper.isChecked():
            return super().inputs(analysis), paper_inputs(analysis)
        return super().inputs(analysis), analysis.get(RANKING), analysis.why_not(RANKING), self._first_tile

    def building(self, analysis: Analysis, theme: Theme) -> Steps:
        self.canvas.tiles = ()
        if self.on_paper.isChecked():
            draw_paper(self.canvas.figure, analysis, theme)
        else:
            yield from building_ranking(self.canvas.figure, analysis, theme, self._first_tile)
            self.canvas.tiles = self.canvas.figure.axes

    def describe(self, analysis: Analysis) -> None:
        ranking = analysis.get(RANKING)
        self.verdict.setText(ranking_verdict(analysis) if ranking else without_flags(analysis.why_not(RANKING)))
        self.table.show_table(ranking_table(analysis) if ranking else None)
        if not ranking:
            self._first_tile = 0
        for control in (self.overlay, self.adopt):
            control.setEnabled(bool(ranking))

    def _select_tile(self, tile: int) -> None:
        self.table.selectRow(self._first_tile + tile)
        self.table.setFocus()

    def _follow_selection(self) -> None:
        ranking, place = self.session.analysis.get(RANKING) or (), self.table.currentIndex().row()
        if 0 <= place < len(ranking) and ranking[place].outcome.result:
            self._first_tile = place - place % TILES
            self.refresh()

    def _selected(self) -> FitSpec | None:
        """The selected model, or else the best."""
        ranking, place = self.session.analysis.get(RANKING) or (), max(self.table.currentIndex().row(), 0)
        if place >= len(ranking):
            self.session.told.emit("That is the current model already.")
            return None
        outcome = ranking[place].outcome
        self.session.told.emit(outcome.problem)
        return outcome.spec if outcome.result else None

    def _overlay(self) -> None:
        if spec := self._selected():
            settings = self.session.settings
            shown = set(settings.style.overlays) ^ {spec_key(spec)}
            self.session.edit_settings("Overlay model", settings.with_style(overlays=tuple(sorted(shown))))
            self.on_paper.setChecked(True)

    def _adopt(self) -> None:
        if spec := self._selected():
            self.session.edit_settings("Adopt model", edits.adopting(self.session.settings, spec))
