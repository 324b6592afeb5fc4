"""Spares a panel its layout while a drag changes its figures many times a second."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget


class SizePins:
    """A label's new text has its whole panel laid out again, unless the label's size is fixed."""

    def __init__(self, *widgets: QWidget) -> None:
        self._widgets = widgets
        self._limits: dict[QWidget, tuple[QSize, QSize]] = {}

    def pin(self) -> None:
        for widget in self._widgets:
            if widget.isVisible() and widget not in self._limits:
                self._limits[widget] = widget.minimumSize(), widget.maximumSize()
                widget.setFixedSize(widget.size())

    def release(self) -> None:
        while self._limits:
            widget, (least, most) = self._limits.popitem()
            widget.setMinimumSize(least)
            widget.setMaximumSize(most)
