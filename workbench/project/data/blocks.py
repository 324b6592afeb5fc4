"""Work on blocks of cells: pasting a table, filling down, and finding text."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from workbench.progress import Progress, no_progress
from workbench.project.data.columns import headers_without, with_column
from workbench.project.data.sheet import ColumnKey, Sheet
from workbench.project.data.text_column import TextColumn
from workbench.stats.arrays import Ints

_ROWS_PER_SEARCH = 20_000


def covers(sheet: Sheet, top: int, rows: int) -> bool:
    """Whether so many rows from `top` down take in all the data."""
    return not (sheet.filled[:top].any() or sheet.filled[top + rows :].any())


def with_table(sheet: Sheet, top: int, table: Sheet, roles: Sequence[str]) -> Sheet:
    """Writes a table's `roles` and text columns from row `top` down. Other columns keep their cells."""
    rows, whole = top + np.arange(len(table)), covers(sheet, top, len(table))
    roles = [*roles, "entry"] if "entry" in table.optional_columns else roles
    if not len(sheet) and table.extras:
        sheet = replace(sheet, extras=())
    pasted = sheet.with_rows(rows, table, roles)
    for extra, place in zip(table.extras, _places_for(table, sheet), strict=True):
        if place is None:
            pasted, place = with_column(pasted, TextColumn.blank(extra.name, len(pasted))), len(pasted.extras)
        extras = list(pasted.extras)
        holds_levels = extra.holds_levels or (extras[place].holds_levels and not whole)
        extras[place] = replace(extras[place].with_rows(rows, extra), holds_levels=holds_levels)
        pasted = replace(pasted, extras=tuple(extras))
    if sheet.excluded.any() or table.excluded.any():  # an exclusion was meant for the time that stood there
        retimed = rows[sheet.padded(len(pasted)).time[rows] != table.time]
        pasted = pasted.with_excluded(retimed, False).with_excluded(rows[table.excluded], True)
    shared_dating = sheet.dating if table.dating in (None, sheet.dating) else None
    dating = table.dating if whole else shared_dating
    return replace(pasted, headers=_joined_headers(sheet, table, roles, whole), dating=dating)


def _has_headers(table: Sheet) -> bool:
    return not all(header.isdecimal() for header in table.headers.values())


def _places_for(table: Sheet, sheet: Sheet) -> list[int | None]:
    """Where each of the table's text columns goes: by name, or in order if it came without headers. None is new."""
    free = dict(enumerate(extra.name for extra in sheet.extras))
    in_order = bool(table.headers) and not _has_headers(table)
    places = []
    for extra in table.extras:
        place = next((place for place, name in free.items() if name.casefold() == extra.name.casefold()), None)
        if place is None and in_order:
            place = next(iter(free), None)
        if place is not None:
            del free[place]
        places.append(place)
    return places


def _joined_headers(sheet: Sheet, table: Sheet, roles: Sequence[str], whole: bool) -> dict[str, str]:
    if whole:
        kept = headers_without(sheet, "time") if sheet.filled.any() else {}
        return {role: header for role, header in kept.items() if role not in roles} | dict(table.headers)
    headers = dict(sheet.headers)
    if _has_headers(table):
        for role, header in table.headers.items():
            known = headers[role].split(" / ") if role in headers else []
            if header != headers.get(role) and header not in known:
                headers[role] = " / ".join([*known, header])
    return headers


def filled_with(sheet: Sheet, rows: Ints, source: Sheet, row: int, columns: Sequence[ColumnKey]) -> Sheet:
    """Writes one row of `source`, which has the same text columns, over all of `rows`."""
    one = source.take(np.array([row]))
    unread = {(at, name): text for (_, name), text in one.unread.items() if name in columns for at in range(rows.size)}
    repeated = replace(replace(one, unread={}).take(np.zeros(rows.size, np.int64)), unread=unread)
    return sheet.with_rows(rows, repeated, columns)


def find_cell(
    sheet: Sheet,
    wanted: str,
    columns: Sequence[ColumnKey],
    after: tuple[int, int],
    backwards: bool = False,
    progress: Progress = no_progress,
) -> tuple[int, int] | None:
    """The next cell that contains `wanted`, in any case, going round the end. A cell is (row, place in `columns`)."""
    if not len(sheet):
        return None
    wanted, step = wanted.casefold(), -1 if backwards else 1
    row, place = after if after[0] < len(sheet) else (len(sheet) - 1, len(columns))
    for first in range(0, len(sheet) + 1, _ROWS_PER_SEARCH):  # the first row comes round again, for its other cells
        progress(first / len(sheet))
        rows = (row + step * np.arange(first, min(first + _ROWS_PER_SEARCH, len(sheet) + 1))) % len(sheet)
        hits = np.array([[wanted in text.casefold() for text in sheet.texts(rows, column)] for column in columns]).T
        if not first:
            hits[0] &= step * (np.arange(len(columns)) - place) > 0
        if hits.any():
            at = int(np.argmax(hits.any(axis=1)))
            return int(rows[at]), int(np.flatnonzero(hits[at])[-1 if backwards else 0])
    return None
