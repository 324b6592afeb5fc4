"""From a table's body to named data sets: side by side, split by a group, or just one."""

from dataclasses import dataclass, replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.notes import Note, warning
from workbench.project.data.cell_text import full_precision
from workbench.project.data.pooled_levels import marking_levels
from workbench.project.data.sheet import Sheet
from workbench.stats.arrays import Ints
from workbench.tables import limits
from workbench.tables.body.table_body import TableBody
from workbench.tables.cells.numerals import decimal_mark, typed_mark
from workbench.tables.layouts.assembly import Assembled
from workbench.tables.layouts.between_events import lives_between_events
from workbench.tables.layouts.dating import dating_of
from workbench.tables.layouts.kept_columns import kept_places, with_source_columns
from workbench.tables.layouts.life_table import SURVIVOR_ROLES
from workbench.tables.layouts.named_roles import Roles, stress_places
from workbench.tables.layouts.survivors import assemble
from workbench.tables.options import NO_CODE, Options
from workbench.tables.outcome import BadRow, Table, listed

_NUMERIC_ROLES = ("time", "start", "count", "entry", "origin", "cumulative", *SURVIVOR_ROLES)


@dataclass(frozen=True)
class Draft:
    """One set of roles as it was read, before any rows are left out or split into groups."""

    name: str
    body: TableBody
    roles: Roles
    built: Assembled
    notes: list[Note]


def drafts_of(name: str, body: TableBody, sets: list[Roles], options: Options) -> list[Draft]:
    one_cell = len(body.grid) == len(body.columns) == 1  # as if typed: 1,234 is marked, not asked about
    if options.decimal is None and not one_cell:
        numeric = [body.columns[roles[role]] for roles in sets for role in _NUMERIC_ROLES if role in roles]
        numeric += [body.columns[roles["last_seen"]] for roles in sets if {"time", "last_seen"} <= roles.keys()]
        options = replace(options, decimal=decimal_mark(numeric, body.grid.delimiter, body.grid.pasted))
    elif options.decimal is None and body.grid.pasted:
        options = replace(options, decimal=typed_mark())
    drafts = []
    for number, roles in enumerate(sets, 1):
        part, title, notes = body, name, _on_columns(body, sets, options)
        if len(sets) > 1:  # the shorter sets end in blank cells
            part = body.take(~np.logical_and.reduce([body.columns[place].blank for place in roles.values()]))
            headers = [body.headers[other["time"]] for other in sets]
            distinctly_named = all(headers) and len(set(headers)) == len(headers)
            title = headers[number - 1] if distinctly_named else f"{name} {number}"
        built = assemble(part, roles, options, notes)
        if options.between_events:
            built = lives_between_events(part, roles, built, options, notes)
        if options.suspend_from is not None:
            text = f"Times of {full_precision(options.suspend_from)} or more are read as suspensions."
            notes.append(Note("suspend-from", text))
        others = {place for other in sets if other is not roles for place in other.values()}
        sheet = with_source_columns(built.sheet, part, roles, built.origin, others)
        sheet = replace(sheet, dating=dating_of(sheet, part, roles, options))
        drafts.append(Draft(title, part, roles, replace(built, sheet=sheet), notes))
    return drafts


def with_levels_marked(draft: Draft, places: list[int]) -> Draft:
    """So that the warning of pooled levels stays with the data, in the window, the project and the report."""
    sheet = marking_levels(draft.built.sheet, kept_places(draft.built.sheet, draft.body, places), True)
    return replace(draft, built=replace(draft.built, sheet=sheet))


def data_sets(drafts: list[Draft], options: Options, notes: list[Note]) -> tuple[tuple[Table, ...], tuple[BadRow, ...]]:
    tables: list[Table] = []
    bad_rows: list[BadRow] = []
    for draft in drafts:
        built, roles, own_notes = draft.built, draft.roles, notes + draft.notes
        sheet, origin = built.sheet, built.origin
        bad_rows += built.bad_rows
        if options.skip_bad_rows and built.bad_rows:
            sheet, origin = sheet.without(sheet.faulty_rows), np.delete(origin, sheet.faulty_rows)
            lines = listed(sorted({row.line for row in built.bad_rows}))
            text = f"Left out {counted(len(built.bad_rows), 'row')} that could not be read, by line: {lines}."
            own_notes.append(warning("skipped-rows", text))
        pieces = _groups(draft.body, roles["group"], sheet, origin) if "group" in roles else [(draft.name, sheet)]
        if len(pieces := [(label, piece) for label, piece in pieces if len(piece)]) > 1:
            text = f"Split by {draft.body.title(roles['group'])} into {len(pieces)} data sets."
            own_notes.insert(0, Note("split", text))
        tables += [Table(label, built.unit, piece, built.columns, tuple(own_notes)) for label, piece in pieces]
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


def _on_columns(body: TableBody, sets: list[Roles], options: Options) -> list[Note]:
    used = {place for roles in sets for place in roles.values()} | stress_places(body, options)
    unused = [place for place, column in enumerate(body.columns) if place not in used and not column.blank.all()]
    notes = [Note("unused-columns", f"Not used in the fit: {listed(map(body.title, unused))}.")] if unused else []
    if len(body.headers) == 1 and body.has_header and not body.meanings[0].role:
        notes.append(Note("header", f"{body.title(0)} is read as the name of the column."))
    if not body.has_header and sets[0].keys() == {"time", "count"}:
        notes.append(Note("no-header", f"With no header, {body.title(sets[0]['count'])} is read as counts."))
    if options.suspended not in (None, NO_CODE) and not any("state" in roles for roles in sets):
        text = "No column of states was read, so the codes for suspensions were not used. If there is one, name it"
        notes.append(warning("unused-codes", f"{text} (--columns state=NAME)."))
    return notes
