"""Long work that leaves the window free: on another thread, with progress and Cancel, or in slices on its own."""

import gc
import math
import sys
import threading
import time
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, ClassVar, Generic, TypeVar
from weakref import WeakSet

from PySide6.QtCore import QCoreApplication, QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressDialog, QWidget
from shiboken6 import isValid

from workbench.progress import Cancelled, Progress

T = TypeVar("T")
_SLICE, _INSTANT, _BLINK = 0.008, 0.005, 0.15  # seconds
_WATCH_MS, _REST_MS = 5, 2000
_WORKER = "worker"
_FULL_AFTER = 10  # partial collections, as is usual in Python
_LATE, _ABSENT = 0.012, 0.15  # seconds since the GUI thread last looked at its tasks


class Task(Generic[T]):
    """A plain function on its own thread. The thread shares nothing with Qt; the GUI thread polls it."""

    _alive: ClassVar[set["Task[Any]"]] = set()
    _looked_at = 0.0

    def __init__(self, work: Callable[[Progress], T]) -> None:
        self.fraction = 0.0
        self._cancelled = False
        self._values: list[T] = []
        self._error: BaseException | None = None
        self._thread = threading.Thread(target=self._run, args=(work,), name=_WORKER, daemon=True)
        # The collector could otherwise destroy a Qt object on the worker's thread.
        gc.disable()
        Task._alive.add(self)
        Task._looked_at = time.perf_counter()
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
        Task._make_way()

    @staticmethod
    def _make_way() -> None:
        """A late window needs the GIL, which it may never win from a worker that keeps dropping it for microseconds."""
        while _LATE < time.perf_counter() - Task._looked_at < _ABSENT:
            time.sleep(0.001)

    @staticmethod
    @cache
    def make_way_at_imports() -> None:
        """A worker that loads a library reports no progress for half a second."""

        def audit(event: str, arguments: tuple[Any, ...]) -> None:
            if event == "import" and threading.current_thread().name == _WORKER:
                Task._make_way()

        sys.addaudithook(audit)

    def cancel(self) -> None:
        self._cancelled = True

    def finished(self, within: float | None = 0) -> bool:
        self._thread.join(within)
        Task._looked_at = time.perf_counter()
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
        elif gc.get_count()[0] > 5_000:
            gc.collect(1)

    @staticmethod
    def stop_all() -> None:
        for task in list(Task._alive):
            task.cancel()
            task.finished(None)


class _Pacer:
    """Keeps two long jobs out of one turn of the event loop, so that the window answers its user between them."""

    _reserved_until = 0.0

    def __init__(self, timer: QTimer) -> None:
        self._timer, self._last_turn, self._has_waited = timer, 0.0, False

    def note_turn(self) -> None:
        self._last_turn, self._has_waited = time.perf_counter(), False

    def should_wait(self) -> bool:
        """Whether the timer is late, and so follows a long job. It never waits twice running."""
        is_late = time.perf_counter() - self._last_turn > self._timer.interval() / 1000 + _INSTANT
        waits = is_late and not self._has_waited
        self.note_turn()
        self._has_waited = waits
        return waits

    def reserve_next_turn(self) -> None:
        _Pacer._reserved_until = time.perf_counter() + self._timer.interval() / 1000 + _INSTANT

    @staticmethod
    def is_reserved() -> bool:
        return time.perf_counter() < _Pacer._reserved_until


class Runner(QObject):
    """Runs one task at a time. A new one cancels the old, whose result is then never delivered."""

    progressed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.task: Task[Any] | None = None
        self._deliver: Callable[[Task[Any]], None] | None = None
        self._timer = QTimer(self, interval=8)
        self._timer.timeout.connect(self._poll)
        self._pacer = _Pacer(self._timer)
        self.destroyed.connect(lambda: self.cancel())  # Qt calls no method of an object that it is destroying

    def start(self, work: Callable[[Progress], T], deliver: Callable[[Task[T]], None]) -> None:
        self.cancel()
        self.task, self._deliver = Task(work), deliver
        self._pacer.note_turn()
        self._timer.start()

    def cancel(self) -> None:
        if self.task:
            self.task.cancel()
        self.task = self._deliver = None

    def _poll(self) -> None:
        task, deliver = self.task, self._deliver
        if not (task and deliver):
            self._timer.stop()
        elif not task.finished():
            self._pacer.note_turn()
        elif self._pacer.should_wait():
            self._pacer.reserve_next_turn()
        else:
            self.task = self._deliver = None
            deliver(task)
        self.progressed.emit()


class Stepper(QObject):
    """Does work that must stay on the GUI thread, a slice in each turn of the event loop. New work drops the old."""

    _at_work: ClassVar[WeakSet["Stepper"]] = WeakSet()

    def __init__(self, parent: QObject, ended: Callable[[], None]) -> None:
        super().__init__(parent)
        self._steps: Iterator[None] = iter(())
        self._ended, self._slice = ended, _SLICE
        self._timer = QTimer(self, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._take_turn_if_free)
        self._pacer = _Pacer(self._timer)

    @staticmethod
    def any_at_work() -> bool:
        return any(map(isValid, Stepper._at_work))

    def start(self, steps: Iterator[None], at_once: bool = False) -> None:
        self._steps, self._slice = steps, math.inf if at_once else _SLICE
        Stepper._at_work.add(self)
        self._pacer = _Pacer(self._timer)  # whatever started this work has the next turn, to repaint in
        self._timer.start(0 if at_once else 1)  # with no gap, a slice would share its turn with the window's repaint

    def finish(self) -> None:
        if self._timer.isActive():
            self._slice = math.inf
            self._take_turn()

    def _take_turn_if_free(self) -> None:
        if self._slice < math.inf and _Pacer.is_reserved():
            self._pacer.note_turn()
        elif self._slice == math.inf or not self._pacer.should_wait():
            self._take_turn()
            self._pacer.note_turn()

    def _take_turn(self) -> None:
        until, unfinished = time.perf_counter() + self._slice, False
        try:
            unfinished = any(time.perf_counter() > until for _ in self._steps)
        finally:
            if not unfinished:
                self._timer.stop()
                Stepper._at_work.discard(self)
                self._ended()


class IdleCollector(QTimer):
    """A full collection of garbage stops the window for 50 ms or more, so it waits for a rest. `start` puts it off."""

    def __init__(self, parent: QObject, is_busy: Callable[[], bool]) -> None:
        super().__init__(parent, singleShot=True, interval=_REST_MS)
        self._is_busy = is_busy
        gc.set_threshold(*gc.get_threshold()[:2], 10 * _FULL_AFTER)  # for a user who never rests
        self.timeout.connect(self._collect)

    def _collect(self) -> None:
        if self._is_busy() or not gc.isenabled():
            self.start()
        elif gc.get_count()[2] >= _FULL_AFTER:
            gc.collect()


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
