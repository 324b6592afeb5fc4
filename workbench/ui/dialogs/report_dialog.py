"""Chooses what goes into the report, shows it, and writes it."""

from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QGridLayout, QWidget

from workbench.project.project import Project
from workbench.reports.composition import default_title
from workbench.reports.drafts import Drafts
from workbench.reports.sections import SECTIONS, Section
from workbench.ui.dialogs.file_dialogs import choose_to_write, reporting
from workbench.ui.dialogs.report_preview import ReportPreview
from workbench.ui.session import Session
from workbench.ui.tasks import wait_for
from workbench.ui.widgets.basic import button, column, row, scrolling, text_label
from workbench.ui.widgets.fields import TEXT, Binding, Form
from workbench.ui.widgets.logo import LogoChooser

_ROOMY = QSize(1180, 860)


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        self.setSizeGripEnabled(True)
        self._session, self._drafts, form = session, Drafts(session.analyses()), Form(session, self)
        choices = column(self._fields(form), text_label("Sections", bold=True), self._sections(form), None, margin=2)
        settings = scrolling(choices)
        settings.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        settings.setFixedWidth(choices.minimumSize().width() + 28)  # with room for a scroll bar
        self.preview, self.status = ReportPreview(self._drafts), text_label()
        self.preview.told.connect(self.status.setText)
        self.write = button("&Save report…", "Saves a PDF or a single HTML file.", self._write)
        self.write.setDefault(True)
        buttons = row(self.status, self.write, button("Close", "Keeps these settings and closes.", self.reject))
        buttons.setStretch(0, 1)
        self.setLayout(column(row(settings, self.preview), buttons, margin=10))
        self.resize(_ROOMY.boundedTo(self.screen().availableSize() - QSize(60, 60)))
        self._is_open = True
        form.follow(self._follow)

    def _fields(self, form: Form) -> QFormLayout:
        session, layout = self._session, QFormLayout()
        self.title = form.field("Title", "The report's title.", "report.title", TEXT, default_title(session.project))
        self.analyst = form.field("Analyst", "Who made the analysis.", "report.analyst", TEXT)
        self.company = form.field("Company", "Whose report it is.", "report.company", TEXT)
        self.part_number = form.field("Part number", "It is kept with the data set.", "dataset.part_number", TEXT)
        today = date.today().isoformat()
        day = form.field("Date", "Leave it blank for the day of writing.", "report.date", TEXT, today)
        self.logo, logo = LogoChooser(session.project.report.logo), form.binding("report.logo")
        self.logo.chosen.connect(lambda png: session.edit("Change logo", logo.write(png)))
        form.follow(lambda: self.logo.show_logo(logo.read()))
        notes = form.notes("Notes", "Printed under the title block, or after page 1 if they are long.", "report.notes")
        notes.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 8)
        sizes = {"A4": "A4", "Letter": "Letter"}
        self.page = form.choice("Page size", "For PDF, and for printing the HTML.", "report.page", sizes)
        for control in (self.title, self.analyst, self.company, self.part_number, day):
            layout.addRow(control.accessibleName(), control)
        layout.addRow("Logo", self.logo)
        layout.addRow("Notes", notes)
        layout.addRow("Page size", self.page)
        layout.setVerticalSpacing(4)
        return layout

    def _sections(self, form: Form) -> QGridLayout:
        grid, rows = QGridLayout(), (len(SECTIONS) + 1) // 2
        grid.setVerticalSpacing(2)
        self.sections = {}
        for place, section in enumerate(SECTIONS):
            reason = section.why_not(self._session.project)
            binding = Binding(partial(self._includes, section), partial(self._including, section))
            box = form.check(
                section.title, reason or "Untick it to leave it out. Warnings are always printed.", binding
            )
            box.setEnabled(not reason)
            grid.addWidget(box, place % rows, place // rows)
            self.sections[section.key] = box
        return grid

    def _follow(self) -> None:
        if self._is_open:
            self.preview.follow(self._session.project)

    def done(self, result: int) -> None:
        self._is_open = False
        self.preview.stop()
        super().done(result)

    def _includes(self, section: Section) -> bool:
        return section.is_ticked(self._session.project)

    def _including(self, section: Section, included: bool) -> Project:
        project = self._session.project
        left_out = tuple(other for other in project.report.left_out if other != section.key)
        if not included:
            left_out += (section.key,)
        elif not section.is_asked(project):
            project = section.asking(project)
        return replace(project, report=replace(project.report, left_out=left_out))

    def _write(self) -> None:
        session = self._session
        session.committing.emit()
        path = choose_to_write(
            self, "Save report", f"{session.dataset.name} report", {".pdf": "PDF document", ".html": "Web page"}
        )
        if not path:
            return
        with reporting(self, "The report was not saved"):
            wait_for(self, "Saving the report", partial(self._drafts.write, path, session.project))
            session.told.emit(f"The report is in {path}.")
            self.accept()
