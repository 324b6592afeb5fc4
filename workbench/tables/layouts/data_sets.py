"""From a table's body to named data sets: side by side, split by a group, or just one."""

import re
from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.notes import Note, warning
from workbench.project.sheet import Sheet
from workbench.stats.arrays import Ints
from workbench.tables import limits
from workbench.tables.cells.numerals import decimal_mark, typed_mark
from workbench.tables.layouts.assembly import assemble
from workbench.tables.layouts.named_roles import Roles
from workbench.tables.layouts.table_body import TableBody
from workbench.tables.options import Options
from workbench.tables.outcome import BadRow, Table, listed

_NUMERIC_ROLES = ("time", "start", "count", "suspended_time", "suspended_count")


def data_sets(
    name: str, body: TableBody, sets: list[Roles], options: Options, notes: list[Note]
) -> tuple[tuple[Table, ...], tuple[BadRow, ...]]:
    one_cell = len(body.grid) == len(body.columns) == 1  # as if typed: 1,234 is marked, not asked about
    if options.decimal is None and not one_cell:
        numeric = [body.columns[roles[role]] for roles in sets for role in _NUMERIC_ROLES if role in roles]
        options = replace(options, decimal=decimal_mark(numeric, body.grid.delimiter, body.grid.pasted))
    elif options.decimal is None and body.grid.pasted:
        options = replace(options, decimal=typed_mark())
    notes = notes + _unused_columns(body, sets)
    tables: list[Table] = []
    bad_rows: list[BadRow] = []
    for number, roles in enumerate(sets, 1):
        part, title, own_notes = body, name, list(notes)
        if len(sets) > 1:  # the shorter sets end in blank cells
            part = body.take(~np.logical_and.reduce([body.columns[place].blank for place in roles.values()]))
            headers = [body.headers[other["time"]] for other in sets]
            distinctly_named = all(headers) and len(set(headers)) == len(headers)
            title = headers[number - 1] if distinctly_named else f"{name} {number}"
        built = assemble(part, roles, options, own_notes)
        sheet, origin = built.sheet, built.origin
        bad_rows += built.bad_rows
        if options.skip_bad_rows and built.bad_rows:
            sheet, origin = sheet.without(sheet.faulty_rows), np.delete(origin, sheet.faulty_rows)
            lines = listed(sorted({row.line for row in built.bad_rows}))
            text = f"Left out {counted(len(built.bad_rows), 'row')} that could not be read, by line: {lines}."
            own_notes.append(Note("skipped-rows", text))
        pieces = _groups(part, roles["group"], sheet, origin) if "group" in roles else [(title, sheet)]
        tables += [
            Table(label, built.unit, piece, built.columns, tuple(own_notes)) for label, piece in pieces if len(piece)
        ]
    if not tables:
        first = f" Line {bad_rows[0].line:,}: {bad_rows[0].reason}" if bad_rows else " Check which column is which."
        raise WorkbenchError(f"No row can be read.{first}")
    return tuple(tables), tuple(sorted(bad_rows, key=lambda row: row.line))


def _groups(body: TableBody, place: int, sheet: Sheet, origin: Ints) -> list[tuple[str, Sheet]]:
    labels, codes = body.columns[place].distinct
    if len(labels) - 1 > limits.MAX_TABLES:
        raise WorkbenchError(
            f"There are {len(labels) - 1:,} different values in {body.title(place)}, and at most {limits.MAX_TABLES} "
            "data sets are read at once. Choose another column as the group."
        )
    header, codes = body.headers[place] or "Group", codes[origin]
    names = [label if len(label) > 2 and label[0].isalpha() else f"{header} {label or 'not given'}" for label in labels]
    return [(name, sheet.take(np.flatnonzero((codes == code) & sheet.filled))) for code, name in enumerate(names)]


def _unused_columns(body: TableBody, sets: list[Roles]) -> list[Note]:
    used = {place for roles in sets for place in roles.values()}
    unused = [place for place, column in enumerate(body.columns) if place not in used and not column.blank.all()]
    notes = [Note("unused-columns", f"Not used: {listed(map(body.title, unused))}.")] if unused else []
    for place in unused:
        if body.meanings[place].role == "group" and len(set(body.columns[place].sample)) > 1:
            text = f"The groups in {body.title(place)} are pooled. To separate them, make that column the group"
            notes.append(Note("pooled", f"{text} (--columns group={place + 1})."))
        if any(word in body.meanings[place].words for word in ("at risk", "inspected", "on test")):
            text = f"The survivors that {body.title(place)} implies are not counted. Add them as rows with state S."
            notes.append(warning("survivors-left-out", text))
    if truncation := [place for place in unused if re.search(r"\b(trun|entry)", body.meanings[place].words)]:
        text = f"If {body.title(truncation[0])} records truncation or late entry, the results do not allow for it."
        notes.append(warning("truncation", text))
    if len(body.headers) == 1 and body.has_header and not body.meanings[0].role:
        notes.append(Note("header", f"{body.title(0)} is read as the name of the column."))
    if not body.has_header and sets[0].keys() == {"time", "count"}:
        notes.append(Note("no-header", f"With no header, {body.title(sets[0]['count'])} is read as counts."))
    return notes
