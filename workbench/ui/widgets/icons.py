"""Lucide's line icons, drawn in the colours of the theme."""

from functools import cache
from typing import Literal, TypeVar

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel

from workbench.bundled import bundled
from workbench.plotting.toolkit.theme import DARK
from workbench.ui.widgets.basic import current_theme

Tone = Literal["ink", "muted", "accent", "ok", "warning"]
T = TypeVar("T", bound=QAction | QAbstractButton | QLabel)

SMALL, LARGE = 16, 18
_ON_LIGHT_AND_DARK = {
    "ink": ("#343a42", "#dfe2e6"),
    "muted": ("#5d6570", "#a4abb5"),
    "accent": ("#1766ad", "#7db8ee"),
    "ok": ("#1c7c43", "#5fce8c"),
    "warning": ("#a85b00", "#f5b54a"),
}


def tone_colour(tone: Tone) -> str:
    return _ON_LIGHT_AND_DARK[tone][current_theme() == DARK]


def icon(name: str, tone: Tone = "ink", size: int = SMALL) -> QIcon:
    """`name` is that of a file in resources/icons."""
    return _drawn(name, tone_colour(tone), size)


@cache
def _drawn(name: str, colour: str, size: int) -> QIcon:
    source = (bundled("resources") / "icons" / f"{name}.svg").read_bytes()
    renderer, drawn = QSvgRenderer(source.replace(b"currentColor", colour.encode())), QIcon()
    for ratio in {screen.devicePixelRatio() for screen in QApplication.screens()} | {2.0}:
        picture = QPixmap(QSize(size, size) * ratio)
        picture.fill(Qt.GlobalColor.transparent)
        faint = picture.copy()
        with QPainter(picture) as painter:
            renderer.render(painter)
        with QPainter(faint) as painter:
            painter.setOpacity(0.35)
            painter.drawPixmap(0, 0, picture)
        for mode, own in ((QIcon.Mode.Normal, picture), (QIcon.Mode.Selected, picture), (QIcon.Mode.Disabled, faint)):
            drawn.addPixmap(own, mode)
    return drawn


def with_icon(target: T, name: str, tone: Tone = "ink", size: int = SMALL) -> T:
    """Gives the target an icon that `recolour_icons` keeps in step with the theme."""
    if target.property("lucide") != (worn := f"{name} {tone} {size}"):  # a new icon makes its layout start again
        target.setProperty("lucide", worn)
        _dress(target, name, tone, size)
    return target


def _dress(target: QAction | QAbstractButton | QLabel, name: str, tone: Tone, size: int) -> None:
    if isinstance(target, QLabel):
        target.setPixmap(icon(name, tone, size).pixmap(size))
        target.setFixedWidth(size)
    else:
        target.setIcon(icon(name, tone, size))


def recolour_icons(window: QObject) -> None:
    for child in window.findChildren(QObject):
        if isinstance(child, QAction | QAbstractButton | QLabel) and (worn := child.property("lucide")):
            name, tone, size = worn.split()
            _dress(child, name, tone, int(size))
