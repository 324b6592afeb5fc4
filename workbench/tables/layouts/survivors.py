"""Builds a sheet from a table whose suspensions stand in a column of their own, or follow from a total."""

from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.project.data.cell_text import COLUMNS, parse_state
from workbench.stats.data.life_data import SUSPENDED
from workbench.tables.body.table_body import TableBody
from workbench.tables.layouts.assembly import Assembled, Assembler
from workbench.tables.layouts.column_profile import ColumnProfile
from workbench.tables.layouts.life_table import SURVIVOR_ROLES, TOTALS, implied_suspensions
from workbench.tables.layouts.named_roles import Roles
from workbench.tables.layouts.states import LEFT, UNSTATED
from workbench.tables.options import Options


def assemble(body: TableBody, roles: Roles, options: Options, notes: list[Note]) -> Assembled:
    """A table with no such column gives one row for each of its own."""
    apart = roles.keys() & SURVIVOR_ROLES
    if apart and (unfit := sorted(roles.keys() & {"last_seen", "origin", "cumulative"})):
        raise WorkbenchError(
            f"{body.title(roles[unfit[0]])} cannot have this role beside {body.title(roles[min(apart)])}. "
            f"Leave one out (--columns {min(apart)}=none)."
        )
    if totals := [role for role in TOTALS if role in roles]:
        return _from_life_table(body, roles, totals[0], options, notes)
    if not apart:
        return Assembler(body, roles, options, notes).build()
    if "time" not in roles:
        raise WorkbenchError("A column of suspensions goes with a column of times, not with dates. Leave it out.")
    # Failures and suspensions are in separate columns, so one row of the table gives up to two of the sheet.
    failed: Roles = {role: roles[role] for role in COLUMNS if role in roles}
    suspended = {"time": roles.get("suspended_time", roles["time"])}
    if "suspended_count" in roles:
        suspended["count"] = roles["suspended_count"]
    if "entry" in roles:
        suspended["entry"] = roles["entry"]
    parts = []
    for part, state in ((failed, UNSTATED), (suspended, SUSPENDED)):
        deciding_columns = [part.get("count", part["time"])]
        if "suspended_time" in roles:
            deciding_columns = [place for role, place in part.items() if role != "entry"]
        used = ~np.logical_and.reduce([body.columns[place].blank for place in deciding_columns])
        built = Assembler(body.take(used), part, options, notes).build(state)
        parts.append(replace(built, origin=np.flatnonzero(used)))
    return _joined(*parts)


def _starts_at_zero(body: TableBody, roles: Roles) -> bool:
    return "time" in roles and ColumnProfile(body.columns[roles["time"]]).numbers[:1] == [0]


def _names_suspensions(body: TableBody, place: int) -> bool:
    return any(parse_state(text) == SUSPENDED for text in body.columns[place].distinct[0])


def _from_life_table(body: TableBody, roles: Roles, total: str, options: Options, notes: list[Note]) -> Assembled:
    title = body.title(roles[total])
    others = {*SURVIVOR_ROLES, "state", "entry"} - {total}
    counted = "count" in roles or (total == "remaining" and _starts_at_zero(body, roles))
    if "time" not in roles or not counted or options.columns.keys() & roles.keys() & others:
        raise WorkbenchError(
            f"The totals in {title} go with a column of times and one of numbers failed, and with no states, entries "
            "or suspensions. Name those two (--columns time=NAME,count=NAME)."
        )
    if "state" in roles and _names_suspensions(body, roles["state"]):
        raise WorkbenchError(
            f"Both {body.title(roles['state'])} and the totals in {title} say which units were suspended. "
            f"Leave one out (--columns {total}=none)."
        )
    for role in others:
        roles.pop(role, None)
    body_rows = np.flatnonzero(~body.grid.blank)
    body = body.take(~body.grid.blank)
    failed: Roles = {role: roles[role] for role in ("time", "count", "start", "mode") if role in roles}
    first = Assembler(body, failed, options, notes).build(LEFT if total == "inspected" else UNSTATED)
    second = Assembler(body, {"time": roles["time"], "count": roles[total]}, options, []).build(SUSPENDED)
    if bad_rows := first.bad_rows + second.bad_rows:  # each row's suspensions depend on its neighbours
        raise WorkbenchError(
            f"A life table needs all its rows. Correct line {bad_rows[0].line:,}: {bad_rows[0].reason}"
        )
    if "count" not in roles:  # every unit that is gone has failed
        gone = np.maximum(-np.diff(second.sheet.count, prepend=second.sheet.count[0]), 0)
        first = replace(first, sheet=replace(first.sheet, count=gone))
    suspensions = implied_suspensions(total, second.sheet.count, first.sheet.count)
    misfits = suspensions < 0
    if total != "inspected":
        misfits[1:] |= np.diff(second.sheet.time) < 0
    if misfits.any():
        raise WorkbenchError(
            f"At line {body.grid.lines[misfits.argmax()]:,}, {title} does not agree with the failures, or the times "
            "are out of order. Correct the table, or give the column another role. Read each group's table by itself."
        )
    some = np.flatnonzero(suspensions)
    survivors = replace(second.sheet, count=suspensions).take(some)
    return _joined(replace(first, origin=body_rows), replace(second, sheet=survivors, origin=body_rows[some]))


def _joined(first: Assembled, second: Assembled) -> Assembled:
    return Assembled(
        first.sheet.with_rows(len(first.sheet) + np.arange(len(second.sheet)), second.sheet),
        first.unit or second.unit,
        tuple(name for name in COLUMNS if name in (*first.columns, *second.columns, "state")),
        first.bad_rows + second.bad_rows,
        np.concatenate((first.origin, second.origin)),
        first.doubts + second.doubts,
    )
