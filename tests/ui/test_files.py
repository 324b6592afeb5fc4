"""Opening, saving and never losing work."""

import os
import subprocess
import sys
import time

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from workbench.storage.project_file import load_project
from workbench.storage.recovery import RecoveryFolder
from workbench.ui.application import ErrorReporter
from workbench.ui.file_commands import recent_files


def test_closing_asks_before_losing_work(user):
    user.type("12\n30")
    with user.answering("Cancel"):
        user.press("Ctrl+Q")
    assert user.window.isVisible()
    with user.answering("Save", user.folder / "typed"):
        user.press("Ctrl+N")
    assert load_project(user.folder / "typed.ppw").dataset.sheet.time.tolist() == [12, 30]
    assert not len(user.session.dataset.sheet) and recent_files() == [user.folder / "typed.ppw"]
    user.menu("File", "Open recent", str(user.folder))
    assert len(user.session.dataset.sheet) == 2


def test_a_save_that_fails_leaves_the_work_open(user):
    user.type("12\n")
    (user.folder / "gone").mkdir()
    path = user.save_as("gone/work.ppw")
    user.grid.setFocus()
    user.type("30\n")
    path.unlink()
    path.parent.rmdir()
    with user.answering("OK"):
        user.press("Ctrl+S")
    assert "folder does not exist" in user.messages[0]
    assert user.window.isWindowModified() and len(user.session.dataset.sheet) == 2


def test_a_file_changed_on_disk_is_not_overwritten_unasked(user):
    user.type("12\n")
    path = user.save_as("shared.ppw")
    path.write_bytes(b"another program's")
    with user.answering("Cancel"):
        user.press("Ctrl+S")
    assert path.read_bytes() == b"another program's"
    with user.answering("Overwrite"):
        user.press("Ctrl+S")
    assert load_project(path) == user.session.project


def test_a_damaged_project_is_refused_and_the_open_one_stays(user):
    user.open_example("magnetron")
    before = user.session.project
    (user.folder / "bad.ppw").write_bytes(b"PK nonsense")
    user.open(user.folder / "bad.ppw", "OK")
    assert "damaged" in user.messages[0] and user.session.project is before


def test_a_dropped_file_joins_the_project_and_exports_as_it_was_analysed(user):
    user.open_example("klystron")
    with user.answering(user.folder / "klystron.xlsx"):
        user.menu("File", "Export data")
    beta, content = user.analysis.run([]).segments[0].model.slope, QMimeData()
    content.setUrls([QUrl.fromLocalFile(user.folder / "klystron.xlsx")])
    user.window.dropEvent(
        QDropEvent(
            QPointF(), Qt.DropAction.CopyAction, content, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        )
    )
    user.qtbot.waitUntil(lambda: len(user.session.project.datasets) == 2, timeout=30_000)
    user.activate()
    user.fill(user.panel.cuts, "2400; 6600")
    assert user.analysis.sample.data.has_intervals and user.analysis.segments[0].model.slope == beta


def test_the_plot_goes_to_the_clipboard_on_white(user):
    user.open_example("magnetron")
    user.press("Ctrl+Shift+C")
    picture = QApplication.clipboard().image()
    assert (picture.width(), picture.pixelColor(1, 1).name()) == (1600, "#ffffff")


def test_an_unexpected_error_shows_a_dialog_and_leaves_the_work_savable(user, monkeypatch):
    def broken(*arguments):
        raise ZeroDivisionError("planted")

    user.type("12\n")
    monkeypatch.setattr("workbench.analysis.analysis.fit_model", broken)
    monkeypatch.setattr(sys, "excepthook", ErrorReporter(user.window))
    with user.answering("OK"):
        user.type("30\n")
    assert "planted" in user.messages[0] and "unexpected error" in user.panel.problem.text()
    assert load_project(user.save_as("rescued.ppw")).dataset.sheet.time.tolist() == [12, 30]


OTHER_COPY = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from workbench.ui import autosave
from workbench.ui.main_window import MainWindow
autosave.recovery_root, autosave.DELAY_MS = lambda: Path(sys.argv[1]), 1
application = QApplication([])
window = MainWindow()
window.session.edit_sheet("Type", window.session.dataset.sheet.with_texts([(0, "time", "42")]))
application.exec()
"""


def test_untitled_work_is_recovered_after_a_kill_but_not_taken_from_a_running_copy(user):
    root = user.folder / "recovery"
    with subprocess.Popen([sys.executable, "-c", OTHER_COPY, root], env=os.environ) as other:
        try:
            deadline = time.monotonic() + 60
            while not any(folder.copy.exists() for folder in RecoveryFolder.all_in(root)):
                assert time.monotonic() < deadline
                time.sleep(0.05)
            with user.answering():
                assert not user.window.autosave.offer_recovery()
        finally:
            other.kill()
    with user.answering("Recover"):
        assert user.window.autosave.offer_recovery()
    assert user.session.dataset.sheet.time.tolist() == [42] and user.window.isWindowModified()
    assert [folder.read() for folder in RecoveryFolder.all_in(root)] == [user.session.project]
