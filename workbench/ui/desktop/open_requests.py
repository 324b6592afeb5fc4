"""Files that the desktop asks the program to open."""

from collections import deque
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

_RETRY_MS = 100


class OpenRequests(QObject):
    """Holds each file until there is a window, and the user is not in the middle of something."""

    def __init__(self) -> None:
        super().__init__()
        self._waiting: deque[Path] = deque()
        self._open: Callable[[Path], None] | None = None
        self._is_opening = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._open_next)

    def add(self, path: Path) -> None:
        if path not in self._waiting:
            self._waiting.append(path)
        self._timer.start(0)

    def deliver_to(self, open_file: Callable[[Path], None]) -> None:
        self._open = open_file
        self._open_next()

    def _open_next(self) -> None:
        if not (self._open and self._waiting):
            return
        if self._is_opening or _user_is_occupied():
            return self._timer.start(_RETRY_MS)
        self._is_opening = True
        try:
            self._open(self._waiting.popleft())
        finally:
            self._is_opening = False
            self._timer.start(0)


def _user_is_occupied() -> bool:
    """A dialog, a menu or a drag acts on the project that it began with."""
    return bool(QApplication.activeModalWidget() or QApplication.activePopupWidget() or QApplication.mouseButtons())


class Application(QApplication):
    """macOS passes a file from Finder as an event, not as an argument, and may do so before the window exists."""

    def __init__(self, arguments: list[str]) -> None:
        super().__init__(arguments)
        self.requests = OpenRequests()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.requests.add(Path(event.file()))
            return True
        return super().event(event)
