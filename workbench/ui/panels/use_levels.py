"""The use level of each stress, in the result panel's form."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout

from workbench.analysis.analysis import Analysis
from workbench.project.data.stress_role import MAX_STRESSES
from workbench.ui.session import Session
from workbench.ui.widgets.basic import holding, row, text_label
from workbench.ui.widgets.fields import NUMBER, Field, Form
from workbench.ui.widgets.stress_fields import StressFields

_NAME_WIDTH = 90


class UseLevels:
    def __init__(self, session: Session, form: Form, layout: QFormLayout) -> None:
        self._layout = layout
        self._stresses = [StressFields(session, form, order) for order in range(MAX_STRESSES)]
        self.fields = [stress.use_field() for stress in self._stresses]
        self._units = [text_label(wrap=False) for _ in self._stresses]
        self._rows = [holding(row(field, unit)) for field, unit in zip(self.fields, self._units, strict=True)]
        for order, widget in enumerate(self._rows):
            layout.addRow("and" if order else "Use level", widget)
        form.follow(self._refresh)

    def _refresh(self) -> None:
        for inputs, unit, widget in zip(self._stresses, self._units, self._rows, strict=True):
            self._layout.setRowVisible(widget, bool(stress := inputs.stress))
            if stress:
                words = stress.unit or stress.name
                unit.setText(unit.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, _NAME_WIDTH))
            for field in widget.findChildren(Field):
                field.setAccessibleDescription(stress.title if stress else "")

    def preview(self, analysis: Analysis) -> None:
        """Follows a drag. The next refresh puts back what the project holds."""
        roles = [extra.stress for extra in analysis.dataset.sheet.extras if extra.stress]
        for field, role in zip(self.fields, roles, strict=False):
            field.setText("" if role.use is None else NUMBER.show(role.use))

    def end_preview(self) -> None:
        for field in self.fields:
            field.revert()

    @property
    def first_blank(self) -> Field:
        return next((field for field in self.fields if field.isVisible() and not field.text()), self.fields[0])
