"""One of the reader's questions, with its answers to choose from."""

from datetime import date
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from workbench.tables import Choice, Question
from workbench.ui.widgets.basic import described, text_label


class QuestionPanel(QWidget):
    """One question. No choice is checked until the user checks it."""

    answered = Signal(object)

    def __init__(self, question: Question) -> None:
        super().__init__()
        self.question = question
        self.choice: Choice | None = None
        self.buttons = [QRadioButton(str(choice).replace("&", "&&")) for choice in question.choices]
        self.controls: list[QWidget] = [*self.buttons]
        self.setAccessibleName(question.text)
        heading = text_label(question.text)
        heading.setStyleSheet("font-weight: bold")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 6)
        layout.addWidget(heading)
        for button, choice in zip(self.buttons, question.choices, strict=True):
            described(button, str(choice), f"The command takes this answer as {question.option}")
            button.toggled.connect(partial(self._toggled, choice))
            layout.addWidget(button)
        if question.option == "--as-of":
            layout.addLayout(self._other_date())

    def _other_date(self) -> QHBoxLayout:
        self.other = QRadioButton("Another date:")
        self.day = QLineEdit(placeholderText="YYYY-MM-DD")
        described(self.other, "Another date", "Use the date beside this button")
        described(self.day, "As-of date", "The date on which the units with no failure date were still running")
        self.other.toggled.connect(self._date_chosen)
        self.day.textEdited.connect(self._date_edited)
        self.controls += [self.other, self.day]
        row = QHBoxLayout()
        row.addWidget(self.other)
        row.addWidget(self.day)
        row.addStretch()
        return row

    def _date_edited(self) -> None:
        if self.other.isChecked():
            self._date_chosen(True)
        self.other.setChecked(True)

    def _date_chosen(self, checked: bool) -> None:
        try:
            day = date.fromisoformat(self.day.text().strip())
        except ValueError:
            self._toggled(None, checked)
        else:
            self._toggled(Choice(str(day), f"--as-of {day}", {"as_of": day}), checked)

    def _toggled(self, choice: Choice | None, checked: bool) -> None:
        if checked:
            self.choice = choice
            self.answered.emit(self)
