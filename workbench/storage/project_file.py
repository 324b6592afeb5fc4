"""The .ppw file: a zip of one JSON document and the raw columns. docs/project-format.md describes it."""

import json
import zipfile
import zlib
from pathlib import Path
from typing import IO, Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from workbench.errors import WorkbenchError
from workbench.project.data.sheet import MAX_ROWS, Sheet
from workbench.project.data.text_column import MAX_TEXT_BYTES
from workbench.project.project import Project
from workbench.storage import schema
from workbench.storage.atomic import replacing
from workbench.storage.conversion import restored_project, saved_project
from workbench.storage.migrations import FileContents, migrated
from workbench.storage.schema import SavedProject, SavedSheet

SUFFIX = ".ppw"
MAX_DOCUMENT_BYTES = 128 * 2**20
MAX_PROJECT_ROWS = 3 * MAX_ROWS
MAX_DATA_SETS = 1000


_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    msgspec.MsgspecError,
    EOFError,
    KeyError,
    ValueError,
    RuntimeError,
    OverflowError,
    TypeError,
    OSError,
)


class _Refusal(Exception):
    """A file that is sound, but that this version will not open."""


def save_project(project: Project, path: Path) -> None:
    saved = saved_project(project)
    document = json.dumps(msgspec.to_builtins(saved), indent=1, allow_nan=False).encode()
    try:
        _check_size(len(document), [dataset.sheet for dataset in saved.datasets])
    except _Refusal as refusal:  # never write what could not be opened again
        raise WorkbenchError(f"{path.name} was not saved: {refusal} Move some data sets to another project.") from None
    with replacing(path) as stream, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("project.json", document)
        for dataset in project.datasets:
            _write_columns(archive, f"data/{dataset.key}", dataset.sheet)


def _write_columns(archive: zipfile.ZipFile, folder: str, sheet: Sheet) -> None:
    def write(name: str, values: NDArray[Any]) -> None:
        content = np.asarray(values, schema.member_type(name)).tobytes()
        archive.writestr(f"{folder}/{name}", content, _packing(content))

    for name in schema.COLUMN_TYPES:
        write(name, sheet.column(name))
    for place, extra in enumerate(sheet.extras):
        write(schema.text_member(place, "sizes"), extra.sizes)
        write(schema.text_member(place, "utf8"), np.frombuffer(b"".join(extra.blocks()), np.uint8))


def _packing(content: bytes) -> int:
    """Measured times shrink by less than half, and deflating them would take most of a save."""
    sample = content[len(content) // 2 : len(content) // 2 + 2**16]
    return zipfile.ZIP_STORED if len(zlib.compress(sample, 1)) > len(sample) / 2 else zipfile.ZIP_DEFLATED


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


def _check_size(document_bytes: int, sheets: list[SavedSheet]) -> None:
    rows = sum(abs(sheet.rows) for sheet in sheets)
    text_bytes = sum(abs(extra.size) + 4 * abs(sheet.rows) for sheet in sheets for extra in sheet.extras)
    if text_bytes > MAX_TEXT_BYTES:
        raise _Refusal(f"it is larger than a project can be ({MAX_TEXT_BYTES // 2**20:,} MB in text columns).")
    if document_bytes > MAX_DOCUMENT_BYTES or rows > MAX_PROJECT_ROWS or len(sheets) > MAX_DATA_SETS:
        raise _Refusal(
            f"it is larger than a project can be ({MAX_PROJECT_ROWS:,} rows, {MAX_DATA_SETS:,} data sets and "
            f"{MAX_DOCUMENT_BYTES // 2**20} MB of settings and notes)."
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

        def column(key: int, name: str, rows: int) -> NDArray[Any]:
            kind = np.dtype(schema.member_type(name))
            return np.frombuffer(_member(archive, f"data/{key}/{name}", rows * kind.itemsize), kind)

        size = archive.getinfo("project.json").file_size
        _check_size(size, [])
        document = json.loads(_member(archive, "project.json", size))
        contents = migrated(FileContents(document, column), _version_of(document), schema.VERSION)
        saved = msgspec.convert(contents.document, SavedProject)
        _check_size(size, [dataset.sheet for dataset in saved.datasets])
        return restored_project(saved, contents.column)


def _version_of(document: object) -> int:
    if not isinstance(document, dict) or document.get("format") != schema.FORMAT:
        raise ValueError("it does not name the format")
    version = msgspec.convert(document["version"], int)
    if version > schema.VERSION:
        raise _Refusal(
            f"a newer version of Probability Workbench saved it (format {version}; this one reads up to "
            f"{schema.VERSION}). Update the program."
        )
    return version
