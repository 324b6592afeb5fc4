"""Small widgets and layouts that show the user's text as text."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from workbench.formatting import without_flags
from workbench.plotting.toolkit.theme import DARK, LIGHT, Theme

W = TypeVar("W", bound=QWidget)
L = TypeVar("L", bound=QBoxLayout)
Item = QWidget | QLayout | str | None
"""A string becomes a label, and None a stretch."""


def current_theme() -> Theme:
    return DARK if QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT


def tooltip(text: str) -> str:
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def no_mnemonic(text: str) -> str:
    return text.replace("&", "&&")


def described(widget: W, name: str, tip: str) -> W:
    widget.setAccessibleName(name)
    widget.setToolTip(tooltip(tip))
    return widget


class _Muted(QLabel):
    """Takes its colour as it paints, so that it follows a change of theme."""

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, colour = self.palette(), QColor(current_theme().muted)
        if palette.color(self.foregroundRole()) != colour:
            palette.setColor(self.foregroundRole(), colour)
            self.setPalette(palette)
        super().paintEvent(event)


def text_label(text: str = "", wrap: bool = True, muted: bool = False, bold: bool = False) -> QLabel:
    label = (_Muted if muted else QLabel)(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    label.setText(text)
    if wrap:
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        label.setMinimumWidth(60)
    if bold:
        font = label.font()
        font.setBold(True)
        label.setFont(font)
    return label


def scaled(widget: W, scale: float) -> W:
    font = widget.font()
    font.setPointSizeF(scale * QApplication.font().pointSizeF())
    widget.setFont(font)
    return widget


def heading(text: str) -> QLabel:
    return text_label(text, wrap=False, bold=True)


def problem_label() -> QLabel:
    """For a dialog's refusal of what was typed. It starts hidden."""
    label = text_label()
    label.setStyleSheet(f"color: {current_theme().warning}")
    label.hide()
    return label


def show_text(label: QLabel, text: str) -> None:
    """Hides the label while it has nothing to say."""
    label.setText(without_flags(text))
    label.setVisible(bool(text))


def button(text: str, tip: str, act: Callable[[], object]) -> QPushButton:
    made = described(QPushButton(text), text.replace("&", ""), tip)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: act())
    return made


def _filled(layout: L, items: tuple[Item, ...], margin: int) -> L:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(5)
    for item in items:
        if item is None:
            layout.addStretch()
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(text_label(item, wrap=False) if isinstance(item, str) else item)
    return layout


def row(*items: Item, margin: int = 0) -> QHBoxLayout:
    return _filled(QHBoxLayout(), items, margin)


def column(*items: Item, margin: int = 0) -> QVBoxLayout:
    return _filled(QVBoxLayout(), items, margin)


def fit_to_screen(dialog: QWidget, width: int, height: int) -> None:
    """The title bar and the frame come on top of the size."""
    dialog.resize((dialog.screen().availableSize() - QSize(8, 40)).boundedTo(QSize(width, height)))


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(layout: QLayout) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.verticalScrollBar().setObjectName("slim")
    area.setWidget(holding(layout))
    return area


def ask(parent: QWidget | None, title: str, text: str, *answers: str, details: str = "") -> str:
    """The first answer is the default, and the last is what Esc gives. With one answer it is a warning."""
    box = QMessageBox(
        QMessageBox.Icon.Question if len(answers) > 1 else QMessageBox.Icon.Warning, title, "", parent=parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(without_flags(text))
    box.setDetailedText(details)
    roles = QMessageBox.ButtonRole
    buttons = [box.addButton(a, roles.RejectRole if a == answers[-1] else roles.AcceptRole) for a in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((answer for answer, made in zip(answers, buttons, strict=True) if made is clicked), answers[-1])


def warn(parent: QWidget | None, title: str, text: str, details: str = "") -> None:
    ask(parent, title, text, "OK", details=details)
