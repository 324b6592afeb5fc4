"""Reads files and data frames for the API."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from workbench.api import arguments, frames
from workbench.api.arguments import Check
from workbench.api.data import Data
from workbench.api.wording import advising_arguments
from workbench.errors import WorkbenchError
from workbench.storage.project_file import SUFFIX
from workbench.tables import NO_COLUMN, ROLES, Options, Source, read_strictly
from workbench.tables.options import (
    BLANK_CODE,
    CHART_ANSWERS,
    DATE_ORDERS,
    DECIMAL_MARKS,
    DELIMITERS,
    STATE_NAMES,
    named_mark,
)


def _code(name: str, value: Any) -> str:
    return BLANK_CODE if value is None else arguments.label(name, value) or BLANK_CODE


def _mark(marks: Mapping[str, str]) -> Check[str]:
    def check(name: str, value: Any) -> str:
        if (mark := named_mark(marks, arguments.text(name, value))) is None:
            raise arguments.refusal(name, f"one of {', '.join(marks)}", value)
        return mark

    return check


def _time(name: str, value: Any) -> float:
    if not abs(time := arguments.number(name, value)) < float("inf"):
        raise arguments.refusal(name, "a finite time", value)
    return time


_CHECKS: dict[str, Check[Any]] = {
    "columns": arguments.by_name(lambda name, column: column, arguments.choice(ROLES)),
    "suspended": lambda name, codes: ",".join(arguments.several(_code)(name, codes)),
    "states": arguments.by_name(arguments.choice(STATE_NAMES), _code),
    "stresses": arguments.several(arguments.label),
    "suspend_from": _time,
    "sheet": arguments.label,
    "header": arguments.whole,
    "delimiter": _mark(DELIMITERS),
    "decimal": _mark(DECIMAL_MARKS),
    "encoding": arguments.text,
    "date_order": arguments.choice(DATE_ORDERS),
    "as_of": arguments.day,
    **dict.fromkeys(("between_events", "side_by_side", "skip_bad_rows"), arguments.flag),
    **{name: arguments.choice(answers) for name, answers in CHART_ANSWERS.items()},
}


@advising_arguments
def read_data(
    path: Any,
    *,
    columns: Mapping[str, str | int | None] | None = None,
    suspended: str | int | Sequence[str | int] | None = None,
    states: Mapping[Any, str] | None = None,
    stresses: Sequence[str] = (),
    suspend_from: float | None = None,
    between_events: bool = False,
    sheet: str | int | None = None,
    header: int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    date_order: str | None = None,
    as_of: date | str | None = None,
    side_by_side: bool = False,
    skip_bad_rows: bool = False,
    nevada: str | None = None,
    chart: str | None = None,
    same_period: str | None = None,
    chart_counts: str | None = None,
    chart_gaps: str | None = None,
    chart_blanks: str | None = None,
) -> Data:
    """Reads one data set as the command does. Where a table is ambiguous, the error names the argument to add.

    Args:
        path: A text file or a workbook. Or a data frame, a dict of columns or a structured array; an index is ignored.
        columns: Role -> a column's name, its number from 1, or None to keep the role empty.
        suspended: The state code or codes that mean suspended. "blank" is the empty cell; "nothing" if all failed.
        states: Code -> "F", "S", "I", or "L" for failed by the time.
        stresses: The columns that `fit` will give a law, and which take no other role.
        suspend_from: Times of this or more are suspensions (run-outs).
        between_events: The lives are the gaps between one item's events.
        sheet: A workbook's sheet, by name or by number from 1.
        header: The line that holds the column names; 0 for none.
        delimiter: "comma", "semicolon", "tab", "bar", "space", "aligned" or "none", or the character itself.
        decimal: "point" or "comma", or the character itself.
        encoding: The text's encoding, such as "cp1251".
        date_order: "dmy" or "mdy".
        as_of: The date on which units with no failure date were still running.
        side_by_side: Each column of times is a data set; see `read_data_sets`.
        skip_bad_rows: Leave out the rows that cannot be read, with a note.
        nevada: A warranty chart's return at age j failed in the "interval" from j - 1, or at "exact" j.
        chart: A chart's periods are "calendar" periods or "ages"; "none" if the table is no chart.
        same_period: The period of shipment is the "first" age, or its returns count with the "next" period's.
        chart_counts: A cell holds "each" period's returns, or is "cumulative".
        chart_gaps: A period without a column had "zero" returns, or is one to "skip".
        chart_blanks: The empty cells at a lot's end are "zero" returns, or "unrecorded".

    >>> read_data({"hours": [120, 340, 500, 500], "event": [1, 1, 0, 0]}, suspended=0)
    <Data 'Data': 4 rows, 2 failures, 2 suspensions>
    """
    data, *others = read_data_sets(**locals())
    if others:
        raise WorkbenchError(
            f"The table holds {len(others) + 1} data sets. `read_data_sets` gives them all. "
            "For one, name one time column, and no group, in `columns`."
        )
    return data


@advising_arguments
def read_data_sets(path: Any, **options: Any) -> list[Data]:
    """Reads a table that holds several data sets: in groups of rows, or in columns side by side.

    Args:
        path: A file or a data frame, as for `read_data`.
        options: Those of `read_data`. Name a "group" in `columns`, or give `side_by_side=True`.

    >>> table = {"hours": [10, 20, 30, 40, 50], "supplier": ["A", "A", "A", "B", "B"]}
    >>> [len(data) for data in read_data_sets(table, columns={"group": "supplier"})]
    [3, 2]
    """
    given, is_file = arguments.checked(_CHECKS, options), isinstance(path, str | os.PathLike)
    labels = [] if is_file else frames.column_labels(path)
    given["columns"] = {role: _column(role, name, labels) for role, name in given.get("columns", {}).items()}
    if is_file:
        return _read(_file_source(path), given)
    if for_files := [name for name in ("sheet", *frames.FORMAT) if name in given]:
        raise WorkbenchError(f"`{for_files[0]}` applies to a file, not to a data frame. Leave it out.")
    try:
        return _read_frame(path, given)
    except WorkbenchError as error:
        if re.search(r"\b[Ll]ines? \d", str(error)):
            raise WorkbenchError(f"{error} Line 2 is the data frame's first row.") from None
        raise


def _read_frame(frame: Any, options: dict[str, Any]) -> list[Data]:
    """A file may have spacing, comments and totals, but each row of a frame is expected to be data."""
    source, notes = frames.frame_source(frame, ragged=options.get("side_by_side", False))
    found = [replace(data, _notes=(*notes, *data._notes)) for data in _read(source, options | frames.FORMAT)]
    lost = [note.text for note in found[0]._notes if note.code == frames.LEFT_OUT]
    if lost and not options.get("skip_bad_rows"):
        raise WorkbenchError(f"Some rows would be lost. {' '.join(lost)} Correct them, or add --skip-bad-rows.")
    return found


def _column(role: str, name: Any, labels: list[Any]) -> str:
    """A frame's own label comes first, even if it is a number."""
    if name is None:
        return NO_COLUMN
    text = arguments.label(f"columns[{role!r}]", name)
    return str(labels.index(name) + 1) if name in labels else text


def _file_source(path: Any) -> Source:
    file = arguments.file_path("path", path)
    if file.suffix.lower() == SUFFIX:
        raise WorkbenchError(f"“{file}” is a project. Open it with `open_project`.")
    try:
        return Source.from_path(file)
    except WorkbenchError as error:
        raise WorkbenchError(f"“{file}”: {error}") from error


def _read(source: Source, options: dict[str, Any]) -> list[Data]:
    tables = read_strictly(source, Options(**options))
    return [Data(table.name, table.unit, table.sheet, table.notes, table.chart) for table in tables]
