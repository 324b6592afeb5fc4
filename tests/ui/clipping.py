"""Finds text that is cut off, and controls that lie outside their window."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QLabel,
    QScrollArea,
    QStyle,
    QStyleOptionComboBox,
    QTabBar,
    QToolBar,
    QWidget,
)

from workbench.ui.widgets.result_table import ResultTable


def _name(widget):
    words = widget.text() if isinstance(widget, QLabel | QAbstractButton) else ""
    return f"{type(widget).__name__} “{(words or widget.accessibleName())[:40]}”"


def _scrolls(widget):
    """What a view holds may lie beyond its edge."""
    parent = widget.parentWidget()
    view = parent.parentWidget()
    return isinstance(view, QScrollArea | QAbstractItemView) and view.viewport() is parent


def _room_in(box):
    option = QStyleOptionComboBox()
    box.initStyleOption(option)
    field = QStyle.SubControl.SC_ComboBoxEditField
    return box.style().subControlRect(QStyle.ComplexControl.CC_ComboBox, option, field, box).width()


def _table_faults(table):
    metrics = table.fontMetrics()
    if table.verticalScrollBarPolicy() == Qt.ScrollBarPolicy.ScrollBarAlwaysOff:
        if table.horizontalScrollBar().maximum():
            yield "scrolls sideways"
        if table.verticalHeader().length() > table.viewport().height():
            yield "hides a row"
    elif table.viewport().height() < min(len(table.table.rows), 2) * table.verticalHeader().defaultSectionSize():
        yield "shows under two rows"
    for place, column in enumerate(table.table.columns):
        numbers = [table.table.text(row, place) for row in range(min(len(table.table.rows), 24)) if column.form]
        if any(metrics.horizontalAdvance(text) + 4 > table.columnWidth(place) for text in (column.title, *numbers)):
            yield f"cuts off its column “{column.title}”"


def _faults(widget):
    if not (_scrolls(widget) or widget.parentWidget().rect().adjusted(-1, -1, 1, 1).contains(widget.geometry())):
        yield "juts out of its place"
    if isinstance(widget, QLabel) and widget.wordWrap():
        if widget.text() and widget.heightForWidth(widget.width()) > widget.height() + 1:
            yield "loses a line"
    elif isinstance(widget, QLabel | QAbstractButton) and widget.text():
        # A push button's hint is padded to a standard width.
        is_button, metrics = isinstance(widget, QAbstractButton), widget.fontMetrics()
        text = metrics.size(Qt.TextFlag.TextShowMnemonic, widget.text()).width() + 6
        needed = min(text, widget.sizeHint().width()) if widget.inherits("QPushButton") else widget.sizeHint().width()
        if widget.width() + is_button < needed or widget.height() < metrics.height():
            yield "is cut off"
    elif isinstance(widget, QComboBox):
        if widget.fontMetrics().horizontalAdvance(widget.currentText()) > _room_in(widget):
            yield f"cuts off “{widget.currentText()}”"
    elif isinstance(widget, QTabBar | QToolBar):
        if widget.sizeHint().width() > widget.width():
            yield f"needs {widget.sizeHint().width()} pixels and has {widget.width()}"
    elif isinstance(widget, QScrollArea):
        if widget.widgetResizable() and widget.widget().width() > widget.viewport().width():
            yield f"scrolls sideways: it needs {widget.widget().width()} pixels and has {widget.viewport().width()}"
    elif isinstance(widget, ResultTable):
        yield from _table_faults(widget)
    layout = None if _scrolls(widget) or isinstance(widget, QToolBar) else widget.layout()
    if layout and layout.minimumSize().width() > widget.width():
        yield f"squeezes {layout.minimumSize().width()} pixels into {widget.width()}"


def clipped(window, room):
    """A line for each fault. `room` is the size that the screen leaves for a window."""
    found = []
    if window.width() > room.width() or window.height() > room.height():
        found.append(f"the window takes {window.width()} × {window.height()}")
    for widget in window.findChildren(QWidget):
        if widget.isVisible() and widget.window() is window:
            found += [f"{_name(widget)} {fault}" for fault in _faults(widget)]
    return found
