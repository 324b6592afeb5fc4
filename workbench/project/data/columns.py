"""Edits of whole columns: adding, renaming and removing them, changing their roles, and splitting by them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import unused_name
from workbench.project.data.cell_text import COLUMNS, parse_state
from workbench.project.data.sheet import BLANK, ColumnKey, Sheet
from workbench.project.data.stress_columns import without_stress
from workbench.project.data.text_column import TextColumn, text_ranks
from workbench.project.edits import with_new_data
from workbench.project.project import DataSet, Project
from workbench.project.validation import require

MAX_BAD_CELLS = 100_000
MAX_GROUPS = 100
_NOT_FOR_TIMES = (*COLUMNS, "group", "item")


def header_of(sheet: Sheet, role: str) -> str:
    """What the role's column was called where it came from; blank if it was typed."""
    header = sheet.headers.get(role, "")
    return f"Column {header}" if header.isdecimal() else header


def headers_without(sheet: Sheet, role: str) -> dict[str, str]:
    """The time takes with it the columns that it was worked out from, such as dates."""
    return {
        other: header
        for other, header in sheet.headers.items()
        if other != role and (role != "time" or other in _NOT_FOR_TIMES)
    }


def with_column(sheet: Sheet, column: TextColumn) -> Sheet:
    """Adds a text column after the last, under a name of its own."""
    name = unused_name(_tidy(column.name), {extra.name for extra in sheet.extras})
    return replace(sheet, extras=(*sheet.extras, replace(column, name=name)))


def renamed(sheet: Sheet, place: int, name: str) -> Sheet:
    name, extras = _tidy(name), list(sheet.extras)
    others = extras[:place] + extras[place + 1 :]
    require(all(other.name != name for other in others), f"There is already a column “{name}”. Choose another name.")
    extras[place] = replace(extras[place], name=name)
    return replace(sheet, extras=tuple(extras))


def _tidy(name: str) -> str:
    return " ".join(name.split()) or "Unnamed"


def without_column(sheet: Sheet, column: ColumnKey) -> Sheet:
    """A role's column is emptied, since every sheet has one."""
    if isinstance(column, int):
        return replace(sheet, extras=sheet.extras[:column] + sheet.extras[column + 1 :])
    emptied = _with_role_column(sheet, column, Sheet.blank(len(sheet)))
    return replace(emptied, headers=headers_without(sheet, column))


def _with_role_column(sheet: Sheet, role: str, source: Sheet) -> Sheet:
    unread = {cell: text for cell, text in sheet.unread.items() if cell[1] != role} | dict(source.unread)
    changed: dict[str, Any] = {role: source.column(role)}
    return replace(sheet, unread=unread, modes=source.modes if role == "mode" else sheet.modes, **changed)


def as_text(sheet: Sheet, column: ColumnKey) -> TextColumn:
    if isinstance(column, int):
        return sheet.extras[column]
    return TextColumn.of(header_of(sheet, column) or sheet.title(column), sheet.texts(np.arange(len(sheet)), column))


def unknown_states(sheet: Sheet, column: ColumnKey) -> list[str]:
    """The codes that need a meaning before the column can give the states. A blank is one of them."""
    text = as_text(sheet, column)
    codes, _ = text.take(np.flatnonzero(sheet.filled | (text.sizes > 0))).distinct()
    return [code for code in codes if parse_state(code) is None]


def with_role(sheet: Sheet, column: ColumnKey, role: str | None, states: Mapping[str, str] | None = None) -> Sheet:
    """Gives a column another role, or none. `states` gives a state's letter for codes that are no state's name.

    Nothing is lost: the column that had the role becomes text, and text that the role would rewrite is kept too.
    """
    if column == role or (role is None and isinstance(column, int)):
        return sheet
    if role is None:
        return _demoted(sheet, str(column), sheet)
    text = as_text(sheet, column)
    source = _read_as(text, role, states or {})
    if states and "" in states:  # a blank row stays blank
        source = source.cleared(np.flatnonzero(~sheet.filled & (text.sizes == 0)), [role])
    if _reads_back(text, source, role):
        changed = without_column(sheet, column)
    else:
        changed = _demoted(sheet, column, sheet) if isinstance(column, str) else sheet
    changed = _with_role_column(_demoted(changed, role, sheet), role, source)
    # A row that is left with no values at all would drop out unmarked.
    emptied = np.flatnonzero(sheet.filled & ~changed.filled)[:MAX_BAD_CELLS].tolist()
    unread = dict(changed.unread) | {(row, "time"): "" for row in emptied}
    return replace(changed, unread=unread, headers={**changed.headers, role: text.name})


def _demoted(sheet: Sheet, role: str, original: Sheet) -> Sheet:
    """Empties a role's column, and keeps what `original` had in it as text."""
    values = original.column(role)
    blank = np.isnan(values) if np.isnan(BLANK[role]) else values == BLANK[role]
    emptied = without_column(sheet, role)
    if blank.all() and role not in original.headers and all(name != role for _, name in original.unread):
        return emptied
    text = as_text(original, role)
    for extra in emptied.extras:
        if extra.name == text.name and _reads_back(text, _typed(extra, role, {}), role):
            return emptied  # the text that the values came from is still there
    return with_column(emptied, text)


def _typed(text: TextColumn, role: str, meanings: Mapping[str, str]) -> Sheet:
    """A sheet with only `role` filled in, as if each cell had been typed."""
    labels, codes = text.distinct()
    cells = [(row, role, meanings.get(label, label)) for row, label in enumerate(labels)]
    each = Sheet.blank(len(labels)).with_texts(cells)
    bad = np.flatnonzero(np.isin(codes, [row for row, _ in each.unread]))
    unread = {(row, role): each.unread[code, role] for row, code in zip(bad.tolist(), codes[bad].tolist(), strict=True)}
    return replace(replace(each, unread={}).take(codes), unread=unread)


def _read_as(text: TextColumn, role: str, meanings: Mapping[str, str]) -> Sheet:
    source = _typed(text, role, meanings)
    bad = len(source.unread)
    if bad > MAX_BAD_CELLS or (bad and bad == np.count_nonzero(text.sizes)):
        cells = (
            f"Over {MAX_BAD_CELLS:,} cells in “{text.name}” are not"
            if bad > MAX_BAD_CELLS
            else f"“{text.name}” holds no"
        )
        raise WorkbenchError(
            f"{cells} {'states' if role == 'state' else 'numbers'}, so it cannot be the {role}. "
            "Choose another column. To get ages from dates, use File > Import data."
        )
    return source


def _reads_back(text: TextColumn, source: Sheet, role: str) -> bool:
    """Whether the role's column in `source` shows every cell just as `text` has it."""
    rows = np.flatnonzero(text.sizes)
    # A row shows nothing unless it holds some value, so each is given a time.
    shown = source if role == "time" else replace(source, time=np.zeros(len(source)))
    return shown.texts(rows, role) == text.texts(rows)


def split_by(project: Project, column: ColumnKey) -> Project:
    """Adds a data set for each value in a column. The whole stays, but is not compared with its own parts."""
    whole = project.dataset
    require(
        whole.chart is None, "A warranty chart cannot be split. Duplicate the data set, and leave lots out of each."
    )
    rows = np.flatnonzero(whole.sheet.filled)
    text = as_text(whole.sheet, column)
    labels, codes = text.take(rows).distinct()
    require(
        len(labels) > 1, f"No two rows differ in “{text.name}”, so there is nothing to split. Choose another column."
    )
    require(
        len(labels) <= MAX_GROUPS,
        f"“{text.name}” has {len(labels):,} different values, and a split makes at most {MAX_GROUPS} data sets. "
        "Choose another column.",
    )
    # Within a part the column has one value, so it is no stress there.
    sheet = without_stress(whole.sheet, column) if isinstance(column, int) else whole.sheet
    parts: list[DataSet] = []
    for code in np.argsort(text_ranks(labels)).tolist():
        part = with_new_data(whole, sheet.take(rows[codes == code]))
        parts.append(replace(part, name=f"{text.name} {' '.join(labels[code].split()) or 'not given'}"))
    grown = project.adding(*parts)
    return replace(grown, not_compared=tuple(dict.fromkeys((*grown.not_compared, whole.key))))
