"""Keeps the window's shortcuts working while a text field or a cell editor has the focus."""

from collections.abc import Collection

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit, QPlainTextEdit, QWidget

_Keys = QKeySequence.StandardKey
_TEXT_KEYS = (_Keys.Cut, _Keys.Copy, _Keys.Paste, _Keys.DeleteEndOfWord)


class ShortcutGuard(QObject):
    """Qt's fields claim Ctrl+Z and Ctrl+Y, and on Linux the Emacs keys, such as Ctrl+D, Ctrl+E and Ctrl+K."""

    def __init__(self, window: QWidget, actions: Collection[QAction]) -> None:
        super().__init__(window)
        self._window, self._actions = window, actions
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._watch)

    def _watch(self, _: QWidget | None, focus: QWidget | None) -> None:
        # A filter on the whole application would slow every drag.
        if isinstance(focus, QLineEdit | QPlainTextEdit | QAbstractSpinBox) and focus.window() is self._window:
            focus.installEventFilter(self)

    def eventFilter(self, field: QObject, event: QEvent) -> bool:
        pressed = event.type() in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress)
        if not (pressed and isinstance(event, QKeyEvent)) or any(event.matches(keys) for keys in _TEXT_KEYS):
            return False
        keys = QKeySequence(event.keyCombination())
        if not any(keys in action.shortcuts() for action in self._actions):
            return False
        redo = event.matches(_Keys.Redo) or keys == QKeySequence("Ctrl+Y")
        if isinstance(field, QLineEdit) and (redo or event.matches(_Keys.Undo)):
            # Typing that has not been entered is undone first, and the project's changes after it.
            if field.isUndoAvailable() or (redo and field.isRedoAvailable()):
                if event.type() == QEvent.Type.KeyPress:
                    (field.redo if redo else field.undo)()
                event.accept()
                return True
            field.setText(field.text())  # forgets the undone typing, so that the next Redo is the project's
        event.ignore()
        return True
