"""The Explore tab: the data before any model."""

from PySide6.QtGui import QResizeEvent

from workbench.analysis.analysis import Analysis
from workbench.analysis.stress.reach import at_use
from workbench.plotting.observed import draw_explore
from workbench.plotting.pictures import Picture
from workbench.reports.data_tables import description_table
from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.pages.page import Page
from workbench.ui.session import Session
from workbench.ui.widgets.basic import column, holding, row, show_text, text_label
from workbench.ui.widgets.fields import WHOLE, optional
from workbench.ui.widgets.result_table import ResultTable


class ExplorePage(Page):
    key = "explore"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = ResultTable(
            "Descriptive statistics",
            "Quartiles allow for suspensions and late entry. Moments are given only if every life is known.",
            whole=True,
        )
        self.classes = self.form.field(
            "Histogram classes",
            "Blank for Sturges' rule, or for a grouped table's own intervals.",
            "dataset.settings.style.classes",
            optional(WHOLE, 0),
            "automatic",
        )
        self.classes.setMaximumWidth(100)
        self.moved = text_label(muted=True)
        below = holding(column(row("Histogram classes", self.classes, None), self.moved, self.table, None, margin=6))
        self.lay_out(Canvas(session, "Histogram, failure rate and Kaplan-Meier"), below, 27)

    def picture(self) -> Picture:
        analysis = self.session.analysis
        return Picture("explore", lambda figure, theme: draw_explore(figure, analysis, theme))

    def describe(self, analysis: Analysis) -> None:
        moved = f"These are equivalent ages{at_use(analysis)}: each age times its level's acceleration factor."
        show_text(self.moved, moved if analysis.has_stress and analysis.sample else "")
        table = description_table(analysis) if analysis.sample else None
        self.table.show_table(table and table.folded(4 if self.width() > 720 else (len(table.rows) + 1) // 2))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.describe(self.session.analysis)
