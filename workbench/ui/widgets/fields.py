"""Inputs bound to a value in the project. Each change is one undoable edit."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import reduce
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QPlainTextEdit, QWidget

from workbench.errors import WorkbenchError
from workbench.formatting import number, uncapitalised
from workbench.project.data.cell_text import full_precision, parse_number, plain_precision, why_unreadable
from workbench.project.data.number_format import has_decimal_comma, localised
from workbench.project.data.number_list import parse_list
from workbench.project.project import Project
from workbench.project.settings import Settings
from workbench.ui.session import Session
from workbench.ui.widgets.basic import current_theme, described


@dataclass(frozen=True)
class Binding:
    read: Callable[[], Any]
    write: Callable[[Any], Project]


@dataclass(frozen=True)
class Notation:
    """A value to the text of its field and back. `parse` raises WorkbenchError."""

    show: Callable[[Any], str]
    parse: Callable[[str], Any]


def read_number(text: str) -> float:
    value = parse_number(text)
    if value is None:
        raise WorkbenchError(why_unreadable("value", text) if text.strip() else "This needs a value. Type a number.")
    return value


def read_over_result(text: str) -> float:
    """Results are shown with a decimal point on every system, so 2.345 typed over one may not mean thousands."""
    text = text.strip()
    if has_decimal_comma() and re.fullmatch(r"[+-]?[1-9]\d{0,2}\.\d{3}", text):
        raise WorkbenchError(f"“{text}” reads two ways. Type {localised(text)} or {text.replace('.', '')}.")
    return read_number(text)


def read_whole(text: str) -> int:
    value = read_number(text)
    if value != int(value):
        raise WorkbenchError(f"{text} is not a whole number. Type one without decimals.")
    return int(value)


def show_rounded(value: float, digits: int) -> str:
    """As it would be typed: with the system's decimal mark, and no thousands separators."""
    return localised(number(value, digits).replace(",", ""))


def _show_percent(fraction: float) -> str:
    # Moving the decimal point is exact, where 100 * 0.57 is 56.99999999999999.
    return localised(f"{Decimal(plain_precision(fraction)).scaleb(2).normalize():f}")


def _read_percent(text: str) -> float:
    text = text.rstrip("% ")
    value = read_number(text)
    # The typed digits may be more than a float holds, as those that _show_percent gives can be.
    digits = text.strip().replace(",", ".")
    if not (re.fullmatch(r"\d*\.?\d+", digits) and float(digits) == value):
        digits = plain_precision(value)
    return float(Decimal(digits).scaleb(-2))


def optional(notation: Notation, blank: object = None) -> Notation:
    return Notation(
        lambda v: "" if v == blank else notation.show(v), lambda t: notation.parse(t) if t.strip() else blank
    )


TEXT = Notation(str, str.strip)
NUMBER = Notation(full_precision, read_number)
WHOLE = Notation(str, read_whole)
PERCENT = Notation(_show_percent, _read_percent)
NUMBERS = Notation(lambda values: "; ".join(map(full_precision, values)), parse_list)


def _replaced(record: Any, path: list[str], value: object) -> Any:
    return replace(record, **{path[0]: _replaced(getattr(record, path[0]), path[1:], value)}) if path else value


class Field(QLineEdit):
    """Hands in its text on Enter or on leaving. Text that is refused stays, marked, until mended or Esc."""

    def __init__(self, session: Session, name: str, binding: Binding, notation: Notation) -> None:
        super().__init__()
        self._session, self._name, self._binding, self._notation = session, name, binding, notation
        self._shown: str | None = None
        self._refusal = ""
        self.editingFinished.connect(self.commit)
        session.committing.connect(self.commit)
        session.switched.connect(self.revert)

    def refresh(self, force: bool = False) -> None:
        text = self._notation.show(self._binding.read())
        if force or (text != self._shown and not (self.isModified() and self.hasFocus())):
            self._shown = text
            self.setText(text)
            self.setCursorPosition(0)
            self.setStyleSheet("")
            self._refusal = ""

    def revert(self) -> None:
        self.refresh(force=True)

    def commit(self) -> None:
        if not self.isModified():
            return
        self.setModified(False)
        try:
            if self.text().strip() != self._shown:  # a fitted value is shown rounded
                self._session.edit(f"Change {self._name}", self._binding.write(self._notation.parse(self.text())))
        except WorkbenchError as error:
            self.setStyleSheet(f"QLineEdit {{ border: 2px solid {current_theme().warning}; }}")
            self._refusal = f"{self.accessibleName()}: {error}"
            self._session.told.emit(self._refusal)
        else:
            self._session.told.emit("")
            self.revert()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if self._refusal:  # a later edit may have cleared the line for messages
            self._session.told.emit(self._refusal)
        super().focusInEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._shown:
            self.revert()
        else:
            super().keyPressEvent(event)


class Choice(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.values: list[Any] = []
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMaxVisibleItems(24)

    @property
    def value(self) -> Any:
        return self.values[self.currentIndex()]

    def offer(self, choices: Mapping[Any, str], current: object) -> None:
        if list(choices) != self.values or list(choices.values()) != [self.itemText(i) for i in range(self.count())]:
            self.values = list(choices)
            self.clear()
            self.addItems(list(choices.values()))
        self.setCurrentIndex(self.values.index(current) if current in choices else -1)

    def shrinkable(self) -> "Choice":
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        return self

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a panel past a choice must not change the analysis.
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class Form(QObject):
    """Makes bound inputs and keeps them showing the project.

    A path such as `dataset.settings.fit.alpha` or `report.title` stands for a binding.
    """

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        self._refreshers: list[Callable[[], None]] = []
        session.changed.connect(self.refresh)

    def refresh(self) -> None:
        for refresh in self._refreshers:
            refresh()

    def follow(self, refresh: Callable[[], None]) -> None:
        self._refreshers.append(refresh)
        refresh()

    def on_settings(self, read: Callable[[], Any], write: Callable[[Settings, Any], Settings]) -> Binding:
        session = self._session
        return Binding(
            read, lambda v: session.project.with_dataset(replace(session.dataset, settings=write(session.settings, v)))
        )

    def binding(self, path: str | Binding) -> Binding:
        if isinstance(path, Binding):
            return path
        session, names = self._session, path.split(".")

        def write(value: object) -> Any:
            if names[0] == "dataset":
                return session.project.with_dataset(_replaced(session.dataset, names[1:], value))
            return _replaced(session.project, names, value)

        return Binding(lambda: reduce(getattr, names, session.project), write)

    def field(self, name: str, tip: str, path: str | Binding, notation: Notation = NUMBER, hint: str = "") -> Field:
        field = described(Field(self._session, uncapitalised(name), self.binding(path), notation), name, tip)
        field.setPlaceholderText(hint)
        field.setMinimumWidth(48)
        self.follow(field.refresh)
        return field

    def choice(
        self, name: str, tip: str, path: str | Binding, choices: Mapping[Any, str] | Callable[[], Mapping[Any, str]]
    ) -> Choice:
        box, binding = described(Choice(), name, tip), self.binding(path)
        box.activated.connect(
            lambda index: self._session.edit(f"Change {uncapitalised(name)}", binding.write(box.values[index]))
        )
        self.follow(lambda: box.offer(choices() if callable(choices) else choices, binding.read()))
        return box

    def check(self, text: str, tip: str, path: str | Binding) -> QCheckBox:
        box, binding = described(QCheckBox(text), text, tip), self.binding(path)
        box.clicked.connect(lambda checked: self._session.edit(f"Switch “{text}”", binding.write(checked)))
        self.follow(lambda: box.setChecked(bool(binding.read())))
        return box

    def notes(self, name: str, tip: str, path: str) -> QPlainTextEdit:
        notes = described(QPlainTextEdit(tabChangesFocus=True, undoRedoEnabled=False), name, tip)
        binding = self.binding(path)
        notes.setPlaceholderText(name)
        shown = ""

        def refresh() -> None:
            nonlocal shown
            if shown != binding.read():
                shown = binding.read()
                notes.blockSignals(True)
                notes.setPlainText(shown)
                notes.blockSignals(False)

        def typed() -> None:
            nonlocal shown
            shown = notes.toPlainText()
            self._session.edit(f"Edit {uncapitalised(name)}", binding.write(shown), target=path)

        self.follow(refresh)
        notes.textChanged.connect(typed)
        return notes
