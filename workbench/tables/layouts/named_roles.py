"""Finds the columns to which the options assign roles."""

import re

from workbench.errors import WorkbenchError
from workbench.project.cell_text import keyword
from workbench.tables.layouts.table_body import TableBody
from workbench.tables.options import NO_COLUMN, ROLES, Options
from workbench.tables.outcome import listed, quoted

Roles = dict[str, int]
"""Role -> the column's index, from 0."""


def named_roles(body: TableBody, options: Options) -> Roles:
    roles: Roles = {}
    for role, name in options.columns.items():
        if role not in ROLES:
            raise WorkbenchError(f"{quoted(role)} is not a role of a column. Choose from: {', '.join(ROLES)}.")
        if name != NO_COLUMN:
            place = _place(body, name.strip())
            if place in roles.values() and role not in ("mode", "state", "group"):
                raise WorkbenchError(f"Two roles are given to {body.title(place)}. Give each role its own column.")
            roles[role] = place
    if "time" in roles and roles.keys() & {"installed", "ended"}:
        raise WorkbenchError("Ages come from a column of times or from dates, not from both. Leave one out.")
    return roles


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
