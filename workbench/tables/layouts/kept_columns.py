"""Records on a sheet which columns it was read from, and keeps the source's other columns beside it."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from workbench.project.data.sheet import Sheet
from workbench.project.data.text_column import TextColumn
from workbench.stats.arrays import Ints
from workbench.tables.body.table_body import TableBody
from workbench.tables.cells.cell_kinds import unguarded
from workbench.tables.formats.cell_grid import CellColumn
from workbench.tables.layouts.column_profile import ColumnProfile
from workbench.tables.layouts.named_roles import Roles
from workbench.tables.options import ROLES

_NOT_IN_A_SHEET = ("item", "group", "installed", "ended", "last_seen", "origin", "cumulative")


def with_source_columns(sheet: Sheet, body: TableBody, roles: Roles, origin: Ints, others: Collection[int]) -> Sheet:
    """`others` are the columns of other data sets in the same table."""
    converted = list(_NOT_IN_A_SHEET)
    if {"installed", "entry"} <= roles.keys():
        found = ColumnProfile(body.columns[roles["entry"]])
        converted += ["entry"] if found.dates or found.years else []
    if "origin" in roles:
        converted.append("time")
    if "state" in roles and body.meanings[roles["state"]].role in ("date", "label"):  # says more than F or S
        converted.append("state")
    taken = {place for role, place in roles.items() if role not in converted} | set(others)
    rows = slice(None) if origin.size == len(body.grid) and (origin[1:] > origin[:-1]).all() else origin
    extras: dict[str, TextColumn] = {}
    for place, column in enumerate(body.columns):
        if place in taken or (not body.headers[place] and column.blank.all()):
            continue
        first, second = _names(body, place)
        name = second if first in extras else first
        if body.grid.delimiter is not None:
            column = _unguarded(column)
        extras[name] = TextColumn(name, column.buffer, column.starts[rows], column.sizes[rows])
    headers = {role: body.label(roles[role]) for role in ROLES if role in roles}
    return replace(sheet, extras=tuple(extras.values()), headers=headers)


def kept_places(sheet: Sheet, body: TableBody, places: Collection[int]) -> list[int]:
    """Where these columns of the source stand in `sheet.extras`."""
    kept = {extra.name: index for index, extra in enumerate(sheet.extras)}
    found = (kept.get(second, kept.get(first)) for first, second in (_names(body, place) for place in places))
    return [index for index in found if index is not None]


def _names(body: TableBody, place: int) -> tuple[str, str]:
    """A kept column's name, and the one that it gets if that is taken."""
    name = body.headers[place] or f"Column {place + 1}"
    if body.grid.delimiter is not None:
        name = unguarded(name)
    return name, f"{name} ({place + 1})"


def _unguarded(column: CellColumn) -> CellColumn:
    """Without the apostrophes that keep an export's text from running as a formula."""
    if b"'" not in column.buffer:
        return column
    firsts = np.frombuffer(column.buffer, np.uint8)[column.starts]
    rows = np.flatnonzero((firsts == ord("'")) & ~column.blank)
    if not rows.size:
        return column
    guards = np.zeros(len(column), np.int32)
    guards[rows] = [len(text) - len(unguarded(text)) for text in map(column.text, rows.tolist())]
    return CellColumn(column.buffer, column.starts + guards, column.sizes - guards)
