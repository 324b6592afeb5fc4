"""Autosave, and the offer of unsaved work after a crash."""

import shutil

import pytest
from PySide6.QtCore import QLockFile

from workbench.project.project import Project
from workbench.storage.project_file import load_project
from workbench.storage.recovery import RecoveryFolder

LOCKS = {"empty": b"", "garbled": b"\0" * 64, "another host": b"4321\nworkbench\nsome-other-host\n\n\n"}


@pytest.fixture(autouse=True)
def prompt_autosave(monkeypatch):
    monkeypatch.setattr("workbench.ui.autosave.DELAY_MS", 1)


def wait_for_autosave(user):
    autosave = user.window.autosave
    user.qtbot.waitUntil(lambda: autosave._written is user.session.project and not autosave._runner.task)


def crash(user):
    """Leaves a copy of the recovery folder that nobody holds, and starts anew."""
    wait_for_autosave(user)
    left = RecoveryFolder.new(user.folder / "recovery")
    shutil.copytree(user.window.autosave.folder.path, left.path, ignore=shutil.ignore_patterns("lock"))
    with user.answering("Discard"):
        user.press("Ctrl+N")
    user.open(user.save_as("another.ppw"))
    (user.folder / "another.ppw").unlink()
    return left


def recover(user):
    with user.answering("Recover"):
        assert user.window.autosave.offer_recovery()


def edit_a_saved_project(user):
    user.type("12\n")
    path = user.save_as("work.ppw")
    user.grid.setFocus()
    user.type("30\n")
    return path


@pytest.mark.parametrize("crashes", [1, 2])
def test_the_first_save_after_a_recovery_asks_nothing_if_the_file_is_unchanged(user, crashes):
    path = edit_a_saved_project(user)
    for _ in range(crashes):
        crash(user)
        recover(user)
    with user.answering():
        user.press("Ctrl+S")
    assert load_project(path).dataset.sheet.time.tolist() == [12, 30]


@pytest.mark.parametrize("stamp", ["kept", "lost", "garbled"])
def test_the_first_save_after_a_recovery_asks_if_the_file_has_changed(user, stamp):
    path = edit_a_saved_project(user)
    left = crash(user)
    if stamp == "lost":
        (left.path / "stamp").unlink(missing_ok=True)
    elif stamp == "garbled":
        (left.path / "stamp").write_bytes(b"\xff\0")
    path.write_bytes(b"a colleague's")
    recover(user)
    with user.answering("Cancel"):
        user.press("Ctrl+S")
    assert "changed on disk" in user.messages[-1] and path.read_bytes() == b"a colleague's"


@pytest.mark.parametrize("lock", LOCKS)
def test_work_is_offered_whatever_a_dead_owner_left_in_its_lock(user, lock):
    user.type("12\n")
    left = crash(user)
    left.lock.write_bytes(LOCKS[lock])
    recover(user)
    assert user.session.dataset.sheet.time.tolist() == [12] and not left.path.exists()


@pytest.mark.parametrize("lock", LOCKS)
@pytest.mark.parametrize("has_copy", [True, False])
def test_a_live_owner_keeps_its_folder_whatever_its_lock_says(user, lock, has_copy):
    folder = RecoveryFolder.new(user.folder / "recovery")
    folder.create()
    owner = QLockFile(str(folder.lock))
    assert owner.tryLock(0)
    try:
        folder.lock.write_bytes(LOCKS[lock])
    except PermissionError:
        pytest.skip("Windows lets nobody write to a held lock")
    if has_copy:
        folder.write(Project(), None)
    with user.answering():
        assert not user.window.autosave.offer_recovery()
    assert folder.lock.exists() and folder.copy.exists() == has_copy
    owner.unlock()


def test_an_autosave_that_cannot_start_says_so_once_and_the_work_can_be_saved(user):
    (user.folder / "recovery").write_text("a file, where the folder should be")
    user.type("12\n")
    user.qtbot.waitUntil(lambda: "Autosave is not working" in user.banner)
    told = []
    user.session.told.connect(told.append)
    user.type("30\n")
    wait_for_autosave(user)
    assert load_project(user.save_as("work.ppw")).dataset.sheet.time.tolist() == [12, 30]
    assert not any("Autosave" in message for message in told)


def test_an_autosave_that_fails_again_after_working_says_so_again(user):
    folder, told = user.window.autosave.folder, []
    user.session.told.connect(told.append)
    for failures in (1, 2):
        folder.copy.mkdir(parents=True)  # a folder cannot be replaced by a file
        user.type("12\n")
        wait_for_autosave(user)
        assert sum("Autosave is not working" in message for message in told) == failures
        folder.copy.rmdir()
        user.type("30\n")
        wait_for_autosave(user)
        assert folder.read() == user.session.project
        folder.copy.unlink()


def test_autosave_goes_on_after_its_folder_is_cleaned_away(user):
    user.type("12\n")
    wait_for_autosave(user)
    folder = user.window.autosave.folder
    folder.remove()
    user.type("30\n")
    wait_for_autosave(user)
    assert folder.read() == user.session.project
    assert not QLockFile(str(folder.lock)).tryLock(0)
