"""Autosaved copies of unsaved work. Each running program has a folder of its own."""

import shutil
import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.project.project import Project
from workbench.storage.atomic import replacing
from workbench.storage.project_file import load_project, save_project

Stamp = tuple[int, int]
"""A file's time of change, in nanoseconds, and its size."""


@dataclass(frozen=True)
class RecoveryFolder:
    """Its owner holds `lock` for as long as it runs."""

    path: Path

    @staticmethod
    def new(root: Path) -> "RecoveryFolder":
        return RecoveryFolder(root / uuid.uuid4().hex)

    @staticmethod
    def all_in(root: Path) -> list["RecoveryFolder"]:
        return [RecoveryFolder(folder) for folder in sorted(root.glob("*")) if folder.is_dir()]

    @property
    def lock(self) -> Path:
        return self.path / "lock"

    @property
    def copy(self) -> Path:
        return self.path / "unsaved.ppw"

    @property
    def saved_at(self) -> datetime:
        return datetime.fromtimestamp(self.copy.stat().st_mtime)

    @property
    def original(self) -> Path | None:
        """The file that the work was opened from; None if it was untitled."""
        try:
            name = (self.path / "original").read_text(encoding="utf-8", errors="surrogateescape")
        except OSError:
            return None
        return Path(name) if name else None

    @property
    def stamp(self) -> Stamp | None:
        """The original's stamp when it was last opened or saved; None if that is not known."""
        try:
            changed, size = map(int, (self.path / "stamp").read_bytes().split())
        except (OSError, ValueError):
            return None
        return changed, size

    def create(self) -> None:
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise WorkbenchError(f"{self.path.parent} could not be written: {error.strerror}.") from error

    def write(self, project: Project, original: Path | None, stamp: Stamp | None = None) -> None:
        with replacing(self.path / "original") as stream:
            stream.write(str(original or "").encode(errors="surrogateescape"))
        save_project(project, self.copy)
        # Last, so that a crash in between leaves an old stamp, which only makes the next save ask.
        with replacing(self.path / "stamp") as stream:
            stream.write(" ".join(map(str, stamp or ())).encode())

    def read(self) -> Project:
        return load_project(self.copy)

    def clear(self) -> None:
        with suppress(OSError):
            self.copy.unlink()

    def remove(self) -> None:
        shutil.rmtree(self.path, ignore_errors=True)
