"""One of the reader's questions, with its answers to choose from."""

from datetime import date
from functools import partial
from textwrap import wrap

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from workbench.tables import Choice, Question
from workbench.tables.layouts.states import states_choice
from workbench.tables.options import STATE_NAMES
from workbench.tables.outcome import quoted
from workbench.ui.widgets.basic import described, text_label

_LINE_LENGTH = 56


def _wrapped(choice: Choice) -> str:
    """A radio button does not wrap its own text."""
    if len(str(choice)) <= _LINE_LENGTH:
        return str(choice)
    return "\n".join(wrap(choice.label, _LINE_LENGTH) + wrap(choice.outcome, _LINE_LENGTH))


class QuestionPanel(QWidget):
    """One question. No choice is checked until the user checks it."""

    answered = Signal(object)

    def __init__(self, question: Question) -> None:
        super().__init__()
        self.question = question
        self.choice: Choice | None = None
        self.buttons = [QRadioButton(_wrapped(choice).replace("&", "&&")) for choice in question.choices]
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
        self.meanings: dict[str, QComboBox] = {}
        if question.codes:
            layout.addLayout(self._each_code())

    def _each_code(self) -> QFormLayout:
        self.other = QRadioButton("Each code has its own meaning:")
        described(self.other, "Each code has its own meaning", "The command takes this answer as --states")
        self.other.toggled.connect(self._meanings_chosen)
        self.controls.append(self.other)
        form = QFormLayout()
        form.addRow(self.other)
        for code in self.question.codes:
            box = self.meanings[code] = QComboBox()
            box.addItem("Choose…")
            for letter, name in STATE_NAMES.items():
                box.addItem(name, letter)
            described(box, f"Meaning of {quoted(code)}", "Failed by the time is left-censored")
            box.activated.connect(self._meaning_edited)
            self.controls.append(box)
            form.addRow(text_label(quoted(code)), box)
        return form

    def _meaning_edited(self) -> None:
        if self.other.isChecked():
            self._meanings_chosen(True)
        self.other.setChecked(True)

    def _meanings_chosen(self, checked: bool) -> None:
        states = {code: box.currentData() for code, box in self.meanings.items()}
        self._toggled(states_choice("Each its own", states) if all(states.values()) else None, checked)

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
