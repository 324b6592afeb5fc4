"""Garbage collection is off while a worker runs, and comes back however the work ends."""

import gc
import threading

import pytest
from PySide6.QtCore import QEvent, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton, QWidget

from tests.ui.user import LEFT
from workbench.progress import Cancelled
from workbench.ui.tasks import Runner, Task, wait_for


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


def test_collection_resumes_after_a_cancelled_job_that_is_slow_to_stop(qtbot, parent, job, monkeypatch):
    def cancel():
        QTest.mouseClick(parent.findChild(QProgressDialog).findChild(QPushButton), LEFT)

    QTimer.singleShot(0, cancel)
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
