"""Finds the columns to which the options assign roles."""

import re
from collections.abc import Mapping

from workbench.errors import WorkbenchError
from workbench.project.data.cell_text import keyword
from workbench.shells import is_portable, option_text
from workbench.tables.body.table_body import TableBody
from workbench.tables.options import NO_COLUMN, ROLES, Options
from workbench.tables.outcome import Choice, listed, quoted

Roles = dict[str, int]
"""Role -> the column's index, from 0."""

_MAY_SHARE_A_COLUMN = ("mode", "state", "group", "item")


def named_roles(body: TableBody, options: Options) -> Roles:
    roles: Roles = {}
    for role, name in options.columns.items():
        if role not in ROLES:
            raise WorkbenchError(f"{quoted(role)} is not a role of a column. Choose from: {', '.join(ROLES)}.")
        if name != NO_COLUMN:
            place = _place(body, name.strip())
            taken = [at for other, at in roles.items() if other not in _MAY_SHARE_A_COLUMN]
            if place in taken and role not in _MAY_SHARE_A_COLUMN:
                raise WorkbenchError(f"Two roles are given to {body.title(place)}. Give each role its own column.")
            roles[role] = place
    if "time" in roles and roles.keys() & {"installed", "ended"}:
        raise WorkbenchError("Ages come from a column of times or from dates, not from both. Leave one out.")
    if {"count", "cumulative"} <= roles.keys():
        raise WorkbenchError("Give the numbers of units or their running total, not both. Leave one out.")
    return roles


def stress_places(body: TableBody, options: Options) -> set[int]:
    wanted = set(map(keyword, options.stresses))
    return {place for place, header in enumerate(body.headers) if keyword(header) in wanted}


def column_choice(body: TableBody, label: str, roles: Mapping[str, int | None]) -> Choice:
    """The answer that gives these columns these roles. None keeps a role empty."""
    names = ",".join(f"{role}={column_name(body, place)}" for role, place in roles.items())
    numbers = {role: NO_COLUMN if place is None else str(place + 1) for role, place in roles.items()}
    return Choice(label[0].upper() + label[1:], option_text("--columns", names), {"columns": numbers})


def column_name(body: TableBody, place: int | None) -> str:
    """As --columns takes it: the header if that is safe, or else the number."""
    if place is None:
        return NO_COLUMN
    header = body.headers[place]
    usable = body.headers.count(header) == 1 and not header.isdigit() and header != NO_COLUMN
    return header if usable and is_portable(header) and re.fullmatch(r"[^=\n]{1,39}", header) else str(place + 1)


def _place(body: TableBody, name: str) -> int:
    if re.fullmatch(r"[0-9]{1,4}", name) and 1 <= int(name) <= len(body.headers):
        return int(name) - 1
    for names, sought in (
        (body.headers, name),
        ([keyword(header) for header in body.headers], keyword(name)),
        ([found.words for found in body.meanings], keyword(name)),
    ):
        if sought and sought in names:
            return names.index(sought)
    known = f"{listed(map(quoted, filter(None, body.headers)), 20)}, or " if body.has_header else ""
    raise WorkbenchError(
        f"There is no column {quoted(name)}. In --columns use {known}a number from 1 to {len(body.headers)}."
    )
