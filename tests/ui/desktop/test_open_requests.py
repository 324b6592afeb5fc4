"""macOS's file-open event, sent here by hand."""

import os
import subprocess
import sys

import pytest
from PySide6.QtTest import QTest

from workbench.examples import open_example
from workbench.storage.project_file import load_project, save_project
from workbench.ui.desktop.open_requests import OpenRequests

# The real program. One event comes before the window is made, and one after the first file has opened.
PROGRAM = """
import sys
from PySide6.QtCore import QTimer, QUrl
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication
from workbench import launcher
from workbench.ui import application

early, late = sys.argv[1:]
printed, sys.stdout, sys.stderr = sys.stdout, None, None

def send(path):
    QApplication.sendEvent(QApplication.instance(), QFileOpenEvent(QUrl.fromLocalFile(path)))

class Watched(application.MainWindow):
    def __init__(self):
        send(early)
        QApplication.processEvents()
        super().__init__()
        self.seen = [None]
        self.session.changed.connect(self.watch)

    def watch(self):
        if self.session.path not in self.seen:
            self.seen.append(self.session.path)
            print(len(self.session.dataset.sheet), self.isMinimized(), file=printed)
            QTimer.singleShot(0, self.close if len(self.seen) == 3 else lambda: (self.showMinimized(), send(late)))

application.MainWindow = Watched
sys.exit(launcher.main([]))
"""


@pytest.fixture
def projects(tmp_path):
    paths = tmp_path / "Müller 张三丰.ppw", tmp_path / "machines.ppw"
    for path, example in zip(paths, ("magnetron", "ten_machines"), strict=True):
        save_project(open_example(example), path)
    return paths


@pytest.fixture
def requests(user):
    made = OpenRequests()
    made.deliver_to(user.window.files.open)
    return made


def test_a_program_with_no_console_opens_files_sent_before_and_after_its_window_exists(projects, tmp_path):
    environment = os.environ | {"XDG_CONFIG_HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", PROGRAM, *projects], env=environment, capture_output=True, timeout=120)
    assert (done.returncode, done.stdout.decode().splitlines()) == (0, ["38 False", "10 False"]), done.stderr


def test_unsaved_work_stays_if_the_user_cancels(user, requests, projects):
    user.paste("10\n20\n30")
    with user.answering("Cancel"):
        requests.add(projects[0])
    assert user.messages == ["Save the changes to this untitled project?"]
    assert user.session.modified and len(user.session.dataset.sheet) == 3


def test_a_second_file_waits_while_the_work_is_saved_for_the_first(user, requests, projects, qtbot):
    def save_slowly(box):
        requests.add(projects[1])
        QTest.qWait(250)
        user.click(box.defaultButton())

    user.paste("10\n20\n30")
    with user.answering(save_slowly, user.folder / "mine.ppw"):
        requests.add(projects[0])
    qtbot.waitUntil(lambda: user.session.path == projects[1], timeout=60_000)
    assert len(load_project(user.folder / "mine.ppw").dataset.sheet) == 3


def test_a_project_does_not_change_under_an_open_dialog(user, requests, projects, qtbot):
    def linger(dialog):
        requests.add(projects[0])
        QTest.qWait(250)
        assert user.session.path is None
        dialog.reject()

    user.open_example("ten_machines")
    with user.answering(linger):
        user.press("Ctrl+E")
    qtbot.waitUntil(lambda: user.session.path == projects[0], timeout=60_000)


def test_a_damaged_file_is_reported_and_the_next_still_opens(user, requests, projects, qtbot):
    projects[0].write_bytes(b"not a project")
    with user.answering("OK"):
        for path in projects:
            requests.add(path)
    qtbot.waitUntil(lambda: user.session.path == projects[1], timeout=60_000)
    assert projects[0].name in user.messages[0]
