"""The .ppw file: a zip of one JSON document and the raw columns. docs/project-format.md describes it."""

import json
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import fields, replace
from pathlib import Path
from typing import IO, Any, TypeVar

import msgspec
import numpy as np

from workbench import __version__
from workbench.errors import WorkbenchError
from workbench.project.cell_text import COLUMNS
from workbench.project.project import DataSet, Project
from workbench.project.sheet import DTYPES, MAX_ROWS, Sheet
from workbench.storage.atomic import replacing

FORMAT = "probability-workbench"
VERSION = 1
SUFFIX = ".ppw"
MAX_DOCUMENT_BYTES = 128 * 2**20
MAX_PROJECT_ROWS = 3 * MAX_ROWS
MAX_DATA_SETS = 1000

Document = dict[str, Any]
Record = TypeVar("Record", Project, DataSet)
MIGRATIONS: dict[int, Callable[[Document], Document]] = {}
"""For each past version, the step that makes its document one of the next version."""

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    KeyError,
    ValueError,
    RuntimeError,
    OverflowError,
    TypeError,
    OSError,
)


class _SheetEntry(msgspec.Struct, forbid_unknown_fields=True):
    rows: int
    modes: tuple[str, ...]
    unread: list[tuple[int, str, str]]


class _Refusal(Exception):
    """A file that is sound, but that this version will not open."""


def _from_numpy(scalar: np.generic) -> object:
    return scalar.item()


def _plain(record: Project | DataSet, without: str) -> Document:
    return {
        f.name: msgspec.to_builtins(getattr(record, f.name), enc_hook=_from_numpy)
        for f in fields(record)
        if f.name != without
    }


def _document(project: Project) -> Document:
    datasets = []
    for dataset in project.datasets:
        sheet = dataset.sheet
        entry = _SheetEntry(len(sheet), sheet.modes, [(*cell, text) for cell, text in sorted(sheet.unread.items())])
        datasets.append(_plain(dataset, "sheet") | {"sheet": msgspec.to_builtins(entry, enc_hook=_from_numpy)})
    header = {"format": FORMAT, "version": VERSION, "written_by": __version__}
    return header | _plain(project, "datasets") | {"datasets": datasets}


def save_project(project: Project, path: Path) -> None:
    document = json.dumps(_document(project), indent=1, allow_nan=False).encode()
    try:
        _check_size(len(document), [len(dataset.sheet) for dataset in project.datasets])
    except _Refusal as refusal:  # never write what could not be opened again
        raise WorkbenchError(f"{path.name} was not saved: {refusal} Move some data sets to another project.") from None
    with replacing(path) as stream, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("project.json", document)
        for dataset in project.datasets:
            for name in COLUMNS:
                archive.writestr(
                    f"data/{dataset.key}/{name}", dataset.sheet.column(name).astype(DTYPES[name]).tobytes()
                )


def load_project(path: Path) -> Project:
    try:
        stream = path.open("rb")
    except OSError as error:
        raise WorkbenchError(f"{path} could not be opened: {error.strerror}. Check the name and the folder.") from error
    try:
        with stream:
            return _read(stream)
    except _Refusal as refusal:
        raise WorkbenchError(f"{path.name} was not opened: {refusal} The file is untouched.") from None
    except _DAMAGE as error:
        raise WorkbenchError(
            f"{path.name} is damaged, or is not a Probability Workbench project ({str(error)[:200]}). "
            "The file is untouched; open a backup of it."
        ) from error


def _check_size(document_bytes: int, rows: list[int]) -> None:
    if document_bytes > MAX_DOCUMENT_BYTES or sum(rows) > MAX_PROJECT_ROWS or len(rows) > MAX_DATA_SETS:
        raise _Refusal(
            f"it is larger than a project can be ({MAX_PROJECT_ROWS:,} rows, {MAX_DATA_SETS:,} data sets and "
            f"{MAX_DOCUMENT_BYTES // 2**20} MB of text)."
        )


def _member(archive: zipfile.ZipFile, name: str, size: int) -> bytes:
    """Reads no more than `size`, whatever the member really unpacks to."""
    entry = archive.getinfo(name)
    if entry.file_size != size or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(f"{name} has the wrong size or packing")
    with archive.open(entry) as member:
        content = member.read(size + 1)
    if len(content) != size:
        raise ValueError(f"{name} is cut short")
    return content


def _read(stream: IO[bytes]) -> Project:
    with zipfile.ZipFile(stream) as archive:
        size = archive.getinfo("project.json").file_size
        _check_size(size, [])
        document = migrated(json.loads(_member(archive, "project.json", size)))
        entries = msgspec.convert(document.pop("datasets"), list[Document])
        sheets = [msgspec.convert(entry.pop("sheet"), _SheetEntry) for entry in entries]
        _check_size(size, [abs(sheet.rows) for sheet in sheets])
        datasets = [_record(DataSet, entry) for entry in entries]
        whole = (
            replace(d, sheet=_read_sheet(archive, d.key, sheet)) for d, sheet in zip(datasets, sheets, strict=True)
        )
        return _record(Project, document, datasets=tuple(whole))


def _record(kind: type[Record], entry: Document, **given: Any) -> Record:
    """Validates each field on its own, since a sheet is nothing that msgspec can read."""
    values = {f.name: msgspec.convert(entry[f.name], f.type) for f in fields(kind) if f.name in entry}
    return kind(**values, **given)


def migrated(document: object) -> Document:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError("it does not name the format")
    version = msgspec.convert(document["version"], int)
    if version > VERSION:
        raise _Refusal(
            f"a newer version of Probability Workbench saved it (format {version}; this one reads up to {VERSION}). "
            "Update the program."
        )
    for step in range(version, VERSION):
        document = MIGRATIONS[step](document)
    return dict(document)


def _read_sheet(archive: zipfile.ZipFile, key: int, entry: _SheetEntry) -> Sheet:
    columns: dict[str, Any] = {
        name: np.frombuffer(_member(archive, f"data/{key}/{name}", entry.rows * np.dtype(kind).itemsize), kind)
        for name, kind in DTYPES.items()
    }
    sheet = Sheet(**columns, modes=entry.modes, unread={(row, column): text for row, column, text in entry.unread})
    known_states = ((sheet.state >= 0) & (sheet.state <= 2)).all()
    known_modes = sheet.modes[:1] == ("",) and ((sheet.mode >= 0) & (sheet.mode < len(sheet.modes))).all()
    known_cells = all(0 <= row < entry.rows and column in COLUMNS for row, column in sheet.unread)
    if not (known_states and known_modes and known_cells):
        raise ValueError("a row refers to a state, a mode or a cell that does not exist")
    return sheet
