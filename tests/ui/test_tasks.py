"""Progress and Cancel; and garbage collection, which is off while a worker runs and comes back however it ends."""

import gc
import threading
import weakref
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QEvent, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton, QWidget

from tests.ui.user import LEFT
from workbench.progress import Cancelled
from workbench.tables import write_sheet
from workbench.ui.tasks import IdleCollector, Runner, Stepper, Task, wait_for


class SlowJob:
    """Looks for a cancellation only once it is released."""

    def __init__(self):
        self.released, self.ended, self.completed = threading.Event(), threading.Event(), False

    def __call__(self, progress):
        try:
            self.released.wait()
            progress(0.5)
            self.completed = True
        finally:
            self.ended.set()


@pytest.fixture
def job():
    slow = SlowJob()
    yield slow
    slow.released.set()
    Task.stop_all()


@pytest.fixture
def parent(qtbot):
    widget = QWidget()
    qtbot.addWidget(widget)
    return widget


def click_cancel_when(parent, ready, then):
    timer = QTimer(parent, interval=5)

    def look():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QProgressDialog) and ready(dialog):
            timer.stop()
            QTest.mouseClick(dialog.findChild(QPushButton), LEFT)
            QTimer.singleShot(60, then)

    timer.timeout.connect(look)
    timer.start()


def test_collection_resumes_after_a_cancelled_job_that_is_slow_to_stop(qtbot, parent, job, monkeypatch):
    click_cancel_when(parent, lambda dialog: True, lambda: None)
    with pytest.raises(Cancelled):
        wait_for(parent, "Working", job)
    looks, tidy = [], Task.tidy
    monkeypatch.setattr(Task, "tidy", lambda: looks.append(tidy()))
    qtbot.waitUntil(lambda: bool(looks))  # the job outlasts the first look at it
    assert not gc.isenabled()
    job.released.set()
    qtbot.waitUntil(gc.isenabled)
    assert not job.completed


def test_a_deleted_runner_cancels_its_task_and_collection_resumes(qtbot, parent, job):
    runner, delivered = Runner(parent), []
    runner.start(job, delivered.append)
    runner.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not gc.isenabled()
    job.released.set()
    qtbot.waitUntil(gc.isenabled)
    assert job.ended.is_set() and not job.completed and not delivered


def test_work_past_its_last_chance_to_cancel_is_not_called_cancelled(parent, job):
    def swap_file(progress):
        progress(1.0)
        assert job.released.wait(30)
        return "written"

    click_cancel_when(parent, lambda dialog: dialog.value() == 100, job.released.set)
    assert wait_for(parent, "Working", swap_file) == "written"


def test_an_export_shows_its_progress_and_cancel_keeps_the_old_file(user, job, monkeypatch):
    def halting(path, sheet, unit, progress):
        write_sheet(path, sheet, unit, lambda done: (progress(done), done < 0.4 or job.released.wait(30)))

    monkeypatch.setattr("workbench.ui.file_commands.write_sheet", halting)
    user.paste("\n".join(map(str, range(1, 5001))))
    folder = user.folder / "exports"
    folder.mkdir()
    (folder / "data.xlsx").write_bytes(b"old")
    monkeypatch.setattr("workbench.ui.file_commands.choose_to_write", lambda *_: folder / "data.xlsx")
    click_cancel_when(user.window, lambda dialog: dialog.value() == 40, job.released.set)
    user.menu("File", "Export data")
    user.qtbot.waitUntil(lambda: job.released.is_set() and gc.isenabled(), timeout=60_000)
    assert [(path.name, path.read_bytes()) for path in folder.iterdir()] == [("data.xlsx", b"old")]


def test_old_garbage_is_collected_once_the_window_rests(qtbot, parent):
    class Cycle:
        pass

    garbage, looks = Cycle(), []
    garbage.itself, alive = garbage, weakref.ref(garbage)
    collector = IdleCollector(parent, lambda: looks.append(alive() is not None) or len(looks) < 3)
    gc.collect()
    for _ in range(10):
        gc.collect(1)
    del garbage
    collector.start(1)
    qtbot.waitUntil(lambda: alive() is None)
    assert looks == [True] * 3


def test_a_worker_makes_way_for_the_window_at_each_module_that_it_loads(qtbot, tmp_path, monkeypatch):
    for name in ("loaded_by_worker", "loaded_by_window"):
        (tmp_path / f"{name}.py").write_text("")
    monkeypatch.syspath_prepend(tmp_path)
    threads = []
    monkeypatch.setattr(Task, "_make_way", lambda: threads.append(threading.current_thread()))
    __import__("loaded_by_window")
    assert Task(lambda progress: __import__("loaded_by_worker")).finished(None)
    assert threads and threading.main_thread() not in threads


def test_a_slice_waits_one_turn_after_a_long_job_and_no_more(qtbot, monkeypatch):
    clock, done = [100.0], []
    monkeypatch.setattr("workbench.ui.tasks.time", SimpleNamespace(perf_counter=lambda: clock[0]))
    monkeypatch.setattr("workbench.ui.tasks._SLICE", -1)
    monkeypatch.setattr("workbench.ui.tasks._Pacer._reserved_until", 0.0)
    qtbot.addWidget(parent := QWidget())
    stepper = Stepper(parent, lambda: None)
    stepper.start(done.append(clock[0]) for _ in range(9))
    for gap in (1, 0.001, 0.001, 1, 1):
        clock[0] += gap
        stepper.findChild(QTimer).timeout.emit()
    assert done == pytest.approx([101.001, 101.002, 103.002])
    stepper.finish()
