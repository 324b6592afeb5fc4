"""The user's conventions, name and theme."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from workbench.analysis.captions import RANK_TITLES
from workbench.errors import WorkbenchError
from workbench.stats.estimation.methods import METHODS
from workbench.ui.appearance import THEMES, choose_theme, chosen_theme
from workbench.ui.panels.options_panel import BOUNDS_CHOICES, SIDES_CHOICES, TIES_CHOICES
from workbench.ui.preferences import Preferences, load_preferences, save_preferences
from workbench.ui.session import Session
from workbench.ui.widgets.basic import (
    column,
    described,
    heading,
    problem_label,
    row,
    show_text,
    text_label,
)
from workbench.ui.widgets.fields import PERCENT, Choice
from workbench.ui.widgets.logo import LogoChooser

_Button = QDialogButtonBox.StandardButton
_CHOICES = {
    # Weibayes needs a β, which belongs to one product.
    "method": {name: method.title for name, method in METHODS.items() if not method.gives_bound},
    "ranks": RANK_TITLES,
    "ties": TIES_CHOICES,
    "bounds": BOUNDS_CHOICES,
    "sides": SIDES_CHOICES,
}


class PreferencesDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Preferences")
        self._session, self._before = session, (before := load_preferences())
        self.choices = {name: described(Choice(), name.capitalize(), "") for name in _CHOICES}
        for name, box in self.choices.items():
            box.offer(dict(_CHOICES[name].items()), getattr(before, name))
        self.confidence = described(QLineEdit(PERCENT.show(before.confidence)), "Confidence %", "")
        self.unit = described(QLineEdit(before.unit), "Unit", "The unit of data that do not name their own.")
        self.analyst = described(QLineEdit(before.analyst), "Analyst", "")
        self.company = described(QLineEdit(before.company), "Company", "")
        self.logo = described(LogoChooser(before.logo), "Logo", "")
        self.sign_open_project = QCheckBox("Use in the open project too")
        self.sign_open_project.setChecked(session.path is None and before.signing(session.project) == session.project)
        self.theme = described(Choice(), "Theme", "The colours of the window. Exports are always on white.")
        self.theme.offer({name: name for name in THEMES}, chosen_theme())
        self.problem = problem_label()
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.ok = buttons.button(_Button.Ok)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        analysis, names = QFormLayout(), QFormLayout()
        analysis.addRow(heading("New data sets"))
        _add_rows(analysis, *self.choices.values(), self.confidence, self.unit)
        names.addRow(heading("New projects"))
        _add_rows(names, self.analyst, self.company, self.logo)
        names.addRow("", self.sign_open_project)
        names.addRow(" ", QWidget())
        names.addRow(heading("Window"))
        _add_rows(names, self.theme)
        self.analyst.setMinimumWidth(270)
        sides = row(analysis, names)
        sides.setSpacing(28)
        scope = text_label("Data sets that already hold data keep their own settings.", muted=True, wrap=False)
        layout = column(sides, self.problem, None, row(scope, None, buttons), margin=16)
        layout.setSpacing(12)
        self.setLayout(layout)

    def accept(self) -> None:
        try:
            chosen = replace(
                self._before,
                **{name: box.values[max(box.currentIndex(), 0)] for name, box in self.choices.items()},
                confidence=PERCENT.parse(self.confidence.text()),
                unit=self.unit.text().strip(),
                analyst=self.analyst.text().strip(),
                company=self.company.text().strip(),
                logo=self.logo.logo,
            )
        except WorkbenchError as error:
            show_text(self.problem, f"Confidence %: {error}")
            self.confidence.setFocus()
            return self.confidence.selectAll()
        save_preferences(chosen)
        self._apply(chosen)
        if self.theme.currentText() != chosen_theme():
            choose_theme(self.theme.currentText())
        super().accept()

    def _apply(self, chosen: Preferences) -> None:
        session = self._session
        project = chosen.renewing(session.project, self._before)
        if self.sign_open_project.isChecked():
            project = chosen.signing(project)
        if session.path or session.modified or session.history.redo_name or len(project.dataset.sheet):
            session.edit("Apply preferences", project)
        elif project != session.project:  # an untouched window stays one that can be closed unasked
            session.open(project)


def _add_rows(form: QFormLayout, *controls: QWidget) -> None:
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    form.setSpacing(7)
    for control in controls:
        form.addRow(control.accessibleName(), control)
