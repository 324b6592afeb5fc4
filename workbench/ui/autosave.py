"""Keeps a copy of unsaved work, and offers it back after a crash."""

from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer
from PySide6.QtWidgets import QWidget

from workbench.errors import WorkbenchError
from workbench.project.project import Project
from workbench.storage.recovery import RecoveryFolder
from workbench.ui.dialogs.file_dialogs import reporting
from workbench.ui.file_commands import FileCommands
from workbench.ui.session import Session
from workbench.ui.tasks import Runner, Task
from workbench.ui.widgets.basic import ask

DELAY_MS = 2000


def recovery_root() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)) / "recovery"


def _take_lock(folder: RecoveryFolder) -> QLockFile | None:
    """None while the folder's owner runs. A dead owner's lock gives way, however recent."""
    lock = QLockFile(str(folder.lock))
    lock.setStaleLockTime(0)
    if lock.tryLock(0):
        return lock
    # Qt cannot judge a lock that is empty or names another host. The system can: it refuses to remove one that is
    # held. An owner writes its copy only once it holds the lock, so one that is just starting is left alone.
    if folder.copy.exists() and lock.removeStaleLockFile() and lock.tryLock(0):
        return lock
    return None


class Autosave(QObject):
    def __init__(self, window: QWidget, session: Session, files: FileCommands) -> None:
        super().__init__(window)
        self._window, self._session, self._files = window, session, files
        self.folder = RecoveryFolder.new(recovery_root())
        self._lock: QLockFile | None = None
        self._written: Project | None = None
        self._warned = False
        self._runner = Runner(self)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write)
        session.changed.connect(self._schedule)

    def _schedule(self) -> None:
        if not self._session.modified and not self._runner.task:
            self._timer.stop()
            if self._written:
                self._written = None
                self.folder.clear()
        elif self._session.project is not self._written and not self._timer.isActive():
            rows = sum(len(dataset.sheet) for dataset in self._session.project.datasets)
            self._timer.start(DELAY_MS + rows // 50)  # a large project takes seconds to write

    def _own_folder(self) -> RecoveryFolder:
        if self._lock and not self.folder.lock.exists():  # something has cleaned the folder away
            self._lock.unlock()
            self._lock = None
        if not self._lock:
            self.folder.create()
            self._lock = _take_lock(self.folder)
        if not self._lock:  # an unlocked copy would pass for abandoned work
            raise WorkbenchError(f"{self.folder.path} could not be locked.")
        return self.folder

    def _write(self) -> None:
        if self._runner.task or self._session.dragging:
            return self._timer.start(DELAY_MS)
        project, path, stamp = self._session.project, self._session.path, self._files.stamp
        self._written = project
        try:
            folder = self._own_folder()
        except WorkbenchError as error:
            return self._warn(error)
        self._runner.start(lambda _: folder.write(project, path, stamp), self._finished)

    def _finished(self, task: Task[None]) -> None:
        try:
            task.result()
        except WorkbenchError as error:
            self._warn(error)
        else:
            self._warned = False
        self._schedule()

    def _warn(self, error: WorkbenchError) -> None:
        if not self._warned:
            self._warned = True
            self._session.told.emit(f"Autosave is not working, so save often. {error}")

    def offer_recovery(self) -> bool:
        """Asks about each abandoned copy until one is recovered; the rest wait for the next start."""
        for folder in RecoveryFolder.all_in(recovery_root()):
            # A folder with no copy yet may belong to a program that is about to lock it.
            if (
                folder == self.folder
                or not (folder.copy.exists() or folder.lock.exists())
                or not (lock := _take_lock(folder))
            ):
                continue
            answer = self._ask_about(folder) if folder.copy.exists() else "&Discard"
            recovered = answer == "&Recover" and self._recover(folder)
            lock.unlock()
            if recovered or answer == "&Discard":
                folder.remove()
            if recovered:
                return True
        return False

    def _ask_about(self, folder: RecoveryFolder) -> str:
        name = folder.original.name if folder.original else "an untitled project"
        question = (
            f"The program ended with unsaved work on {name}, "
            f"last copied on {folder.saved_at:%d %B at %H:%M}. Recover it?"
        )
        return ask(self._window, "Recover unsaved work", question, "&Recover", "&Discard", "&Later")

    def _recover(self, folder: RecoveryFolder) -> bool:
        with reporting(self._window, "The work was not recovered"):
            project = folder.read()
            self._files.recover(project, folder.original, folder.stamp)
            self._own_folder().write(project, folder.original, folder.stamp)  # before the old copy goes
            return True
        return False

    def close(self) -> None:
        self._timer.stop()
        if self._runner.task:
            self._runner.task.finished(None)
        self._runner.cancel()
        self._session.changed.disconnect(self._schedule)
        if self._lock:
            self._lock.unlock()
        self.folder.remove()
