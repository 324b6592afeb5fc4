"""The Compare page: several data sets on one paper, and whether they differ."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy

from workbench.analysis.analysis import Analysis
from workbench.analysis.comparison import Comparison, checked_comparison, compare
from workbench.plotting.comparison import comparison_picture, contour_picture
from workbench.plotting.pictures import Picture
from workbench.progress import Progress
from workbench.project.plot_style import PlotStyle
from workbench.project.project import Project
from workbench.reports.studies.comparison import (
    comparison_basis,
    comparison_cautions,
    comparison_headline,
    comparison_table,
    comparison_verdict,
)
from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.pages.parts.layout import FittedTable
from workbench.ui.pages.parts.statements import headline_label, plot_chooser, tinted_label
from workbench.ui.pages.studies.study_page import StudyPage
from workbench.ui.session import Session
from workbench.ui.widgets.basic import column, described, row, show_text, text_label

_PLOTS = {"Paper": comparison_picture, "Contours": contour_picture}


class ComparePage(StudyPage[Comparison]):
    key = "compare"
    check = checked_comparison

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.headline, self.verdict = headline_label(), text_label()
        self.cautions, self.basis = tinted_label(), text_label(muted=True)
        self.table = FittedTable("Data sets compared", "Each data set's own model and bounds, as on its own pages.")
        self.plots = plot_chooser(_PLOTS, self.refresh)
        self.chooser = described(QListWidget(), "Data sets to compare", "Tick the data sets to compare.")
        self.chooser.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.chooser.viewport().setBackgroundRole(QPalette.ColorRole.Window)  # an empty tick box must show in the dark
        self.chooser.itemChanged.connect(self._ticked)
        answers = column(
            self.headline, self.verdict, self.cautions, "Data sets", self.chooser, self.basis, None, margin=4
        )
        self.lay_out_study(Canvas(session, "Data sets on one paper"), row(self.plots, None), answers, self.table)

    def question(self, project: Project) -> object:
        """All but the plot styles, which would set the slow test going again for nothing."""
        plain = [replace(d.settings, style=PlotStyle(d.settings.style.paper)) for d in project.datasets]
        return project.not_compared, plain, [(d.key, d.name, d.unit, d.sheet) for d in project.datasets]

    @staticmethod
    def work(project: Project, analyses: Mapping[int, Analysis], progress: Progress) -> Comparison:
        return compare(project, analyses, progress)

    def analyses_in(self, result: Comparison) -> Iterable[Analysis]:
        return (each.analysis for each in result.compared_sets)

    def picture_of(self, result: Comparison) -> Picture:
        return list(_PLOTS.values())[self.plots.currentIndex()](result)

    def describe(self, analysis: Analysis) -> None:
        result = self.result if self.result and len(self.result.compared_sets) > 1 else None
        show_text(self.headline, comparison_headline(result) if result else "")
        show_text(self.verdict, comparison_verdict(result) if result else "")
        show_text(self.cautions, " ".join(comparison_cautions(result)) if result else "")
        show_text(self.basis, self.with_checking(comparison_basis(result)) if result else "")
        self.table.show_table(comparison_table(result) if result else None)
        self.table.setVisible(bool(result))
        self._list_data_sets(self.session.project)

    def _list_data_sets(self, project: Project) -> None:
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
        self.chooser.setFixedHeight(min(self.chooser.count(), 6) * self.chooser.sizeHintForRow(0) + 6)

    def _ticked(self, item: QListWidgetItem) -> None:
        project = self.session.project
        left_out = set(project.not_compared) ^ {project.datasets[self.chooser.row(item)].key}
        self.session.edit("Choose data sets to compare", replace(project, not_compared=tuple(sorted(left_out))))
