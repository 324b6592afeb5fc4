"""Writes the report."""

from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtWidgets import QApplication, QDialog, QFormLayout, QGridLayout, QWidget

from workbench.progress import Cancelled
from workbench.project.project import Project
from workbench.reports.composition import compose
from workbench.reports.sections import SECTIONS
from workbench.reports.writers.files import write_report
from workbench.ui.dialogs.file_dialogs import choose_to_write, reporting
from workbench.ui.session import Session
from workbench.ui.tasks import progress_dialog, wait_for
from workbench.ui.widgets.basic import button, column, row
from workbench.ui.widgets.fields import TEXT, Binding, Form


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        self._session, form, layout, grid = session, Form(session, self), QFormLayout(), QGridLayout()
        self.title = form.field(
            "Title", "The report's title.", "report.title", TEXT, f"{session.dataset.name}: reliability analysis"
        )
        self.analyst = form.field("Analyst", "Who made the analysis.", "report.analyst", TEXT)
        day = form.field(
            "Date", "Leave it blank for the day of writing.", "report.date", TEXT, date.today().isoformat()
        )
        notes = form.notes("Notes", "Printed under the title.", "report.notes")
        notes.setMaximumHeight(80)
        page = form.choice(
            "Page size", "For PDF, and for printing the HTML.", "report.page", {"A4": "A4", "Letter": "Letter"}
        )
        for control in (self.title, self.analyst, day, notes, page):
            layout.addRow(control.accessibleName(), control)
        self.sections = {}
        for place, section in enumerate(SECTIONS):
            key, name = section.key, section.title
            binding = Binding(partial(self._includes, key), partial(self._including, key))
            self.sections[key] = form.check(name, "A section with nothing to say is left out anyway.", binding)
            grid.addWidget(self.sections[key], place % 6, place // 6)
        layout.addRow("Sections", grid)
        self.write = button("&Write report…", "Writes a PDF or a single HTML file.", self._write)
        self.write.setDefault(True)
        self.setLayout(
            column(
                layout,
                row(None, self.write, button("Close", "Keeps these settings and closes.", self.reject)),
                margin=10,
            )
        )

    def _includes(self, key: str) -> bool:
        return key not in self._session.project.report.left_out

    def _including(self, key: str, included: bool) -> Project:
        project = self._session.project
        left_out = tuple(other for other in project.report.left_out if other != key)
        if not included:
            left_out += (key,)
        return replace(project, report=replace(project.report, left_out=left_out))

    def _write(self) -> None:
        session = self._session
        session.committing.emit()
        path = choose_to_write(
            self, "Write report", f"{session.dataset.name} report", {".pdf": "PDF document", ".html": "Web page"}
        )
        if not path:
            return
        project, analyses = session.project, session.analyses()
        with reporting(self, "The report was not written"):
            document = wait_for(self, "Finishing the analysis", lambda progress: compose(project, analyses, progress))
            dialog = progress_dialog(self, "Writing the report")

            def keep_alive(fraction: float) -> None:
                # matplotlib draws on the GUI thread only, so the window breathes between plots.
                QApplication.processEvents()
                if dialog.wasCanceled():
                    raise Cancelled

            try:
                write_report(path, document, keep_alive)
            finally:
                dialog.hide()
                dialog.deleteLater()
            session.told.emit(f"The report is in {path}.")
            self.accept()
