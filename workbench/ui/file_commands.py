"""Opening and saving projects and data, without ever losing work."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QWidget

from workbench.examples import open_example
from workbench.formatting import counted
from workbench.project.project import Project, View
from workbench.storage.project_file import SUFFIX, load_project, save_project
from workbench.storage.recovery import Stamp
from workbench.tables import SUFFIXES, Source, write_sheet
from workbench.ui.dialogs.file_dialogs import TABLE_KINDS, choose_to_read, choose_to_write, reporting
from workbench.ui.dialogs.importing import read_tables, reading_message, with_tables
from workbench.ui.preferences import load_preferences
from workbench.ui.session import Session
from workbench.ui.tasks import wait_for
from workbench.ui.widgets.basic import ask

_DATA = " ".join(f"*{suffix}" for suffix in SUFFIXES)
_MOST_RECENT = 8


def recent_files() -> list[Path]:
    stored = QSettings().value("recent", [])
    if isinstance(stored, str):  # a list of one comes back as its item
        return [Path(stored)]
    return [Path(name) for name in stored] if isinstance(stored, list) else []


def _remember(path: Path) -> None:
    others = [other for other in recent_files() if other != path.absolute()]
    QSettings().setValue("recent", [str(each) for each in (path.absolute(), *others)][:_MOST_RECENT])


def _stamp(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


class FileCommands:
    """`stamp` is that of the project's file when it was last opened or saved."""

    def __init__(self, window: QWidget, session: Session, view: Callable[[], View]) -> None:
        self._window, self._session, self._view = window, session, view
        self.stamp: Stamp | None = None

    def may_discard(self) -> bool:
        """Offers to save unsaved work. False if the user would rather stay."""
        session = self._session
        session.committing.emit()
        if not session.modified:
            return True
        name = session.path.name if session.path else "this untitled project"
        answer = ask(self._window, "Unsaved work", f"Save the changes to {name}?", "&Save", "&Discard", "Cancel")
        return self.save() if answer == "&Save" else answer == "&Discard"

    def new(self) -> None:
        if self.may_discard():
            self._session.open(load_preferences().new_project())

    def open_example(self, name: str) -> None:
        if self.may_discard():
            self._session.open(load_preferences().adopting(open_example(name)))

    def recover(self, project: Project, original: Path | None, stamp: Stamp | None) -> None:
        self.stamp = stamp
        self._session.open(project, original, saved=False)

    def choose_and_open(self) -> None:
        filters = f"Projects and data (*{SUFFIX} {_DATA});;Projects (*{SUFFIX});;All files (*)"
        if path := choose_to_read(self._window, "Open a project or a data file", filters):
            self.open(path)

    def choose_and_import(self) -> None:
        if path := choose_to_read(self._window, "Import data", f"Data ({_DATA});;All files (*)"):
            self.add_data(path, always_ask=True)

    def open(self, path: Path) -> None:
        """A project takes this one's place; a data file joins it."""
        if path.suffix.lower() != SUFFIX:
            return self.add_data(path)
        if self.may_discard():
            with reporting(self._window, "The project was not opened"):
                stamp = _stamp(path)
                self._session.open(wait_for(self._window, "Opening", lambda _: load_project(path)), path.absolute())
                self.stamp = stamp
                _remember(path)

    def add_data(self, path: Path, always_ask: bool = False) -> None:
        with reporting(self._window, "The file was not read", path.name):
            self.add_source(Source.from_path(path), always_ask)
            _remember(path)

    def add_source(self, source: Source, always_ask: bool = False) -> None:
        session = self._session
        session.committing.emit()
        if tables := read_tables(self._window, source, always_ask):
            session.edit("Add data", with_tables(session.project, tables))
            session.told.emit(reading_message(tables))

    def save(self) -> bool:
        path = self._session.path
        if path is None:
            return self.save_as()
        if _stamp(path) not in (self.stamp, None):
            question = (
                f"{path.name} may have changed on disk since it was opened. Saving would overwrite those changes."
            )
            answer = ask(self._window, "File changed on disk", question, "Save &as…", "&Overwrite", "Cancel")
            if answer != "&Overwrite":
                return answer != "Cancel" and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        session = self._session
        session.committing.emit()
        path = choose_to_write(
            self._window,
            "Save project",
            session.path.stem if session.path else session.dataset.name,
            {SUFFIX: "Project"},
        )
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        self._session.committing.emit()
        project = replace(self._session.project, view=self._view())
        with reporting(self._window, "The project was not saved; it is still open"):
            wait_for(self._window, "Saving", lambda _: save_project(project, path), can_cancel=False)
            self.stamp = _stamp(path)
            self._session.mark_saved(project, path)
            _remember(path)
            return True
        return False

    def export_data(self) -> None:
        self._session.committing.emit()
        dataset = self._session.dataset
        if path := choose_to_write(self._window, "Export data", dataset.name, TABLE_KINDS):
            with reporting(self._window, "The data were not exported"):
                wait_for(
                    self._window,
                    "Exporting",
                    lambda progress: write_sheet(path, dataset.sheet_as_analysed(), dataset.unit, progress),
                )
                if excluded := int(dataset.sheet.excluded.sum()):
                    self._session.told.emit(
                        f"{path.name} leaves out {counted(excluded, 'excluded row')}. "
                        "To export every row, choose Edit > Include all rows first."
                    )
