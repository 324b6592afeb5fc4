"""Work off the GUI thread, with progress and Cancel."""

import gc
import threading
import time
from collections.abc import Callable
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtCore import QCoreApplication, QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressDialog, QWidget

from workbench.progress import Cancelled, Progress

T = TypeVar("T")
_INSTANT, _BLINK = 0.01, 0.15  # seconds
_WATCH_MS = 50


class Task(Generic[T]):
    """A plain function on its own thread. The thread shares nothing with Qt; the GUI thread polls it."""

    _alive: ClassVar[set["Task[Any]"]] = set()

    def __init__(self, work: Callable[[Progress], T]) -> None:
        self.fraction = 0.0
        self._cancelled = False
        self._values: list[T] = []
        self._error: BaseException | None = None
        self._thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        # The collector could otherwise destroy a Qt object on the worker's thread.
        gc.disable()
        Task._alive.add(self)
        self._thread.start()
        self._watch()

    def _watch(self) -> None:
        """Sees the thread to its end, even if whoever started it has stopped waiting or has been deleted."""
        if not self.finished():
            QTimer.singleShot(_WATCH_MS, lambda: self._watch())  # the lambda keeps the task alive

    def _run(self, work: Callable[[Progress], T]) -> None:
        try:
            self._values.append(work(self._progress))
        except Exception as error:
            self._error = error

    def _progress(self, fraction: float) -> None:
        self.fraction = fraction  # first, so that whoever cancels can tell whether this call may have let it pass
        if self._cancelled:
            raise Cancelled

    def cancel(self) -> None:
        self._cancelled = True

    def finished(self, within: float | None = 0) -> bool:
        self._thread.join(within)
        ended = not self._thread.is_alive()  # before tidying, or a thread that ends in between is missed
        Task.tidy()
        return ended

    def result(self) -> T:
        if self._error:
            raise self._error
        return self._values[0]

    @staticmethod
    def tidy() -> None:
        """Collects garbage here on the GUI thread while any worker runs, and turns the collector on after the last."""
        Task._alive = {task for task in Task._alive if task._thread.is_alive()}
        if not Task._alive:
            gc.enable()
        elif gc.get_count()[0] > 20_000:
            gc.collect(1)

    @staticmethod
    def stop_all() -> None:
        for task in list(Task._alive):
            task.cancel()
            task.finished(None)


class Runner(QObject):
    """Runs one task at a time. A new one cancels the old, whose result is then never delivered."""

    progressed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.task: Task[Any] | None = None
        self._deliver: Callable[[Task[Any]], None] | None = None
        self._timer = QTimer(self, interval=15)
        self._timer.timeout.connect(self._poll)
        self.destroyed.connect(lambda: self.cancel())  # Qt calls no method of an object that it is destroying

    def start(self, work: Callable[[Progress], T], deliver: Callable[[Task[T]], None]) -> None:
        self.cancel()
        self.task, self._deliver = Task(work), deliver
        self._timer.start()

    def cancel(self) -> None:
        if self.task:
            self.task.cancel()
        self.task = self._deliver = None

    def _poll(self) -> None:
        task, deliver = self.task, self._deliver
        if task and deliver and task.finished():
            self.task = self._deliver = None
            deliver(task)
        elif not task:
            self._timer.stop()
        self.progressed.emit()


def progress_dialog(parent: QWidget, title: str, can_cancel: bool = True) -> QProgressDialog:
    dialog = QProgressDialog(f"{title}…", "Cancel", 0, 0, parent)
    dialog.setWindowTitle(title)
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    dialog.setAutoReset(False)
    if not can_cancel:
        dialog.setCancelButton(None)
    dialog.show()
    return dialog


def wait_for(parent: QWidget, title: str, work: Callable[[Progress], T], can_cancel: bool = True) -> T:
    """The result of work that the user must wait for. The window stays alive; Cancel raises Cancelled.

    Work that has reported all of itself done may be replacing a file, so it is then too late to cancel.
    """
    task, shown_at = Task(work), time.monotonic() + _BLINK
    while not task.finished(_INSTANT) and time.monotonic() < shown_at:
        # Keys and clicks keep for later, as no dialog yet stands between them and the window.
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if task.finished():
        return task.result()
    dialog, loop = progress_dialog(parent, title, can_cancel), QEventLoop()
    try:
        while not task.finished():
            if dialog.wasCanceled() and can_cancel:
                task.cancel()
                if task.fraction < 1:
                    raise Cancelled
            else:
                dialog.show()
                if task.fraction:
                    dialog.setMaximum(100)
                    dialog.setValue(round(100 * task.fraction))
            QTimer.singleShot(20, loop.quit)
            loop.exec()
    finally:
        dialog.hide()
        dialog.deleteLater()
    return task.result()
