"""Finding the parts of the visible plot, and acting on them with the mouse."""

from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.user import LEFT
from workbench.plotting.toolkit.plot_axes import panels


def axes_of(user, panel=0):
    return panels(user.page.canvas.figure)[panel]


def shown_span(user, side, panel=0):
    """In the numbers that the axis shows."""
    axes = axes_of(user, panel)
    return tuple(map(axes.sides[side].scale.value, axes.span(side)))


def middle_of(user, box):
    return user.page.canvas.rectangle_of(box).center().toPoint()


def legend_box(user):
    return axes_of(user).clear_legend.get_window_extent()


def on_axis(user, side, panel=0):
    area = user.page.canvas.area_of(axes_of(user, panel))
    return (
        QPointF(area.left() - 12, area.center().y()) if side else QPointF(area.center().x(), area.bottom() + 10)
    ).toPoint()


def on_title(user):
    return QPoint(user.page.canvas.width() // 2, 16)


def on_data(user, x, y, panel=0):
    axes = axes_of(user, panel)
    return user.page.canvas.position_of(axes, np.array(axes.position_of(x, y))).toPoint()


@contextmanager
def open_editor(user, end="Return"):
    editor = QApplication.activeModalWidget()
    assert editor, "no editor opened"
    user.activate(editor)
    try:
        yield editor
        user.press(end)
        assert not QApplication.activeModalWidget(), editor.problem.text()
    finally:
        if left_open := QApplication.activeModalWidget():
            left_open.reject()
    user.activate()
    user.draw()


def double_clicking(user, at, end="Return"):
    QTest.mouseClick(user.page.canvas, LEFT, pos=at)
    QTest.mouseDClick(user.page.canvas, LEFT, pos=at)
    QTest.mouseRelease(user.page.canvas, LEFT, pos=at)
    return open_editor(user, end)


def context_menu(user, at=None):
    """With no place, by the keyboard's menu key."""
    canvas, reasons = user.page.canvas, QContextMenuEvent.Reason
    event = QContextMenuEvent(
        reasons.Mouse if at else reasons.Keyboard, at or QPoint(), canvas.mapToGlobal(at or QPoint())
    )
    QApplication.sendEvent(canvas, event)
    return QApplication.activePopupWidget()


def from_context_menu(user, words, at=None):
    menu = context_menu(user, at)
    menu.setActiveAction(next(action for action in menu.actions() if action.text().replace("&", "").startswith(words)))
    QTest.keyClick(menu, Qt.Key.Key_Return)


def turn_wheel(user, at, notches):
    buttons, keys, phase = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    event = QWheelEvent(QPointF(at), QPointF(), QPoint(), QPoint(0, 120 * notches), buttons, keys, phase, False)
    QApplication.sendEvent(user.page.canvas, event)
    user.qtbot.waitUntil(lambda: not user.page.canvas.is_held)
    user.draw()
