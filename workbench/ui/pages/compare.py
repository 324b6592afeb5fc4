"""The Compare tab: several data sets on one paper, and whether they differ."""

from collections.abc import Mapping
from dataclasses import replace

from matplotlib.figure import Figure
from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from workbench.analysis.analysis import Analysis
from workbench.analysis.comparison import Comparison, compare
from workbench.plotting.comparison import draw_comparison
from workbench.plotting.toolkit.theme import Theme
from workbench.progress import Progress
from workbench.project.plot_style import Labels
from workbench.project.project import Project
from workbench.reports.studies.comparison import comparison_table, comparison_verdict
from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.pages.study_page import StudyPage
from workbench.ui.session import Session
from workbench.ui.widgets.basic import column, described, holding, row, show_text, text_label
from workbench.ui.widgets.result_table import ResultTable


class ComparePage(StudyPage[Comparison]):
    key = "compare"
    title = "Compare"
    tip = "Several data sets, and whether they differ."

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.verdict = text_label()
        self.table = ResultTable(
            "Data sets compared", "Each data set by maximum likelihood, with likelihood-ratio bounds on B10."
        )
        self.chooser = described(QListWidget(), "Data sets to compare", "Tick the data sets to compare.")
        self.chooser.setMaximumWidth(160)
        self.chooser.viewport().setBackgroundRole(QPalette.ColorRole.Window)  # an empty tick box must show in the dark
        self.chooser.itemChanged.connect(self._ticked)
        below = column(self.verdict, row(self.chooser, self.table), margin=6)
        below.setStretch(1, 1)
        self.lay_out(Canvas(session, "Data sets on one paper"), holding(below), 30)

    def question(self, project: Project) -> object:
        return project.datasets, project.not_compared, project.current

    @staticmethod
    def work(project: Project, analyses: Mapping[int, Analysis], progress: Progress) -> Comparison:
        return compare(project, analyses, progress)

    def draw_result(self, figure: Figure, result: Comparison, theme: Theme, labels: Labels | None) -> None:
        draw_comparison(figure, result, theme, labels)

    def describe(self, analysis: Analysis) -> None:
        project = self.session.project
        show_text(self.verdict, "\n".join(comparison_verdict(self.result)) if self.result else "")
        self.table.show_table(comparison_table(self.result) if self.result else None)
        self.chooser.blockSignals(True)
        if self.chooser.count() != len(project.datasets):
            self.chooser.clear()
            self.chooser.addItems([""] * len(project.datasets))
        for place, dataset in enumerate(project.datasets):
            item = self.chooser.item(place)
            item.setText(dataset.name)
            item.setCheckState(
                Qt.CheckState.Unchecked if dataset.key in project.not_compared else Qt.CheckState.Checked
            )
        self.chooser.blockSignals(False)

    def _ticked(self, item: QListWidgetItem) -> None:
        project = self.session.project
        left_out = set(project.not_compared) ^ {project.datasets[self.chooser.row(item)].key}
        self.session.edit("Choose data sets to compare", replace(project, not_compared=tuple(sorted(left_out))))
