"""Writes a data frame as a table's text, so that the reader treats it as it treats a file."""

import csv
import io
from collections.abc import Mapping, Sized
from datetime import datetime, time, timedelta
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from workbench.api import arguments
from workbench.api.columns import flat, is_missing
from workbench.errors import WorkbenchError
from workbench.formatting import counted, row_ranges
from workbench.notes import Note
from workbench.tables import Source

LEFT_OUT = "left-out"
FORMAT = {"header": 1, "delimiter": ",", "decimal": ".", "encoding": "utf-8"}
"""The reading options that the text is written for."""


def column_labels(frame: Any) -> list[Any]:
    if isinstance(frame, Mapping):
        return list(frame)
    if isinstance(frame, np.ndarray) and frame.dtype.names:
        return list(frame.dtype.names)
    for attribute in ("column_names", "columns"):  # Arrow's `columns` are the cells
        if isinstance(frame, Sized) and hasattr(frame, attribute):  # a lazy frame has no size, and no cells yet
            return list(getattr(frame, attribute))
    error = arguments.refusal("path", "a file's path, a data frame or a dict of columns", frame)
    raise WorkbenchError(f"{error} `life_data` takes single columns.")


def frame_source(frame: Any, ragged: bool) -> tuple[Source, tuple[Note, ...]]:
    """With a note if rows are empty, since the reader takes those for spacing."""
    labels = column_labels(frame)
    headers = [_cell_text(label) for label in labels]
    if repeated := [header for header in headers if headers.count(header) > 1]:
        raise WorkbenchError(f"Several columns are named “{repeated[0]}”. Give each a name of its own.")
    cells = [_texts(flat(header, frame[label])) for label, header in zip(labels, headers, strict=True)]
    if len(set(map(len, cells))) > 1 and not ragged:
        raise WorkbenchError("The columns must be of one length, unless each is a data set (--side-by-side).")
    rows = list(zip_longest(*cells, fillvalue=""))
    if not rows:
        raise WorkbenchError("The data frame is empty. Give one with a column of times.")
    empty = [at for at, row in enumerate(rows) if not any(row)]
    text = f"Left out as empty: {counted(len(empty), 'row')} ({row_ranges(empty)})."
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([headers, *rows])
    return Source("Data", stream.getvalue().encode(errors="replace")), (Note(LEFT_OUT, text),) if empty else ()


def _texts(values: NDArray[Any]) -> list[str]:
    if values.dtype.kind in "mM":  # as Python's own dates and durations, which have no nanoseconds
        values = values.astype(f"{values.dtype.kind}8[us]")
    elif values.dtype.kind == "f":  # by its own shortest digits, so that a 32-bit 0.1 stays 0.1
        return ["" if text == "nan" else text.removesuffix(".0") for text in values.astype(str).tolist()]
    return [_cell_text(cell) for cell in values.tolist()]


def _cell_text(cell: Any) -> str:
    if isinstance(cell, str):
        return " ".join(cell.replace("\0", " ").split())
    if isinstance(cell, int):
        return str(cell)
    if is_missing(cell):
        return ""
    if isinstance(cell, timedelta):
        return f"{cell / timedelta(hours=1)!r} h"
    if isinstance(cell, datetime):
        return cell.date().isoformat() if cell.time() == time() else cell.isoformat(" ", "seconds")
    return _cell_text(str(cell).removesuffix(".0"))
