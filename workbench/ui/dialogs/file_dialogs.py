"""Choosing files, and saying why one could not be read or written."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from workbench.errors import WorkbenchError
from workbench.progress import Cancelled
from workbench.ui.widgets.basic import ask, warn

TABLE_KINDS = {".csv": "CSV table", ".xlsx": "Excel workbook"}


def _folder() -> Path:
    return Path(str(QSettings().value("folder", str(Path.cwd()))))


def choose_to_read(parent: QWidget, title: str, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(_folder()), filters)
    if name:
        QSettings().setValue("folder", str(Path(name).parent))
    return Path(name) if name else None


def choose_to_write(parent: QWidget, title: str, stem: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` names each file ending. A name typed without one gets the ending of the chosen kind."""
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    stem = re.sub(r'[\\/:*?"<>|\s]+', " ", stem).strip()[:80] or "Untitled"
    proposal = stem + next(iter(kinds)) if len(kinds) == 1 else stem
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(_folder() / proposal), ";;".join(filters))
    if not name:
        return None
    path = Path(name)
    if path.suffix.lower() not in kinds:
        path = path.with_name(path.name + filters.get(chosen, next(iter(kinds))))
        if (
            path.exists()
            and ask(parent, title, f"{path.name} already exists. Replace it?", "Replace", "Cancel") != "Replace"
        ):
            return None
    QSettings().setValue("folder", str(path.parent))
    return path


@contextmanager
def reporting(parent: QWidget, title: str, about: str = "") -> Iterator[None]:
    """Turns a refusal into a dialog, and Cancel into nothing."""
    try:
        yield
    except WorkbenchError as error:
        warn(parent, title, f"{about}: {error}" if about else str(error))
    except Cancelled:
        pass
