"""Turns a record of repeated events, by age or by date, into the lives between them."""

from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.notes import Note
from workbench.project.data.cell_text import COLUMNS
from workbench.project.data.sheet import Sheet
from workbench.stats.arrays import Flags, Ints
from workbench.stats.data.life_data import FAILED, SUSPENDED
from workbench.tables.body.table_body import TableBody
from workbench.tables.layouts.ages import DateScale, age_between
from workbench.tables.layouts.assembly import Assembled
from workbench.tables.layouts.named_roles import Roles
from workbench.tables.options import Options
from workbench.tables.outcome import listed


def lives_between_events(
    body: TableBody, roles: Roles, built: Assembled, options: Options, notes: list[Note]
) -> Assembled:
    """Rows that cannot be read stay as they are, after the lives."""
    sheet = built.sheet
    rows = np.setdiff1d(np.flatnonzero(sheet.filled), sheet.faulty_rows)
    _require_single_events(sheet.take(rows))
    if not rows.size:
        return built
    items = _items(body, roles, built.origin[rows])
    if "time" in roles:
        begun, ended = np.zeros(rows.size), sheet.time[rows]
    else:
        dated = [body.columns[roles[role]] for role in ("installed", "ended") if role in roles]
        scale = DateScale(dated, options)
        begun = scale.read(dated[0])[built.origin[rows]]
        ended = begun + sheet.time[rows]
    order = np.lexsort((sheet.state[rows], ended, begun, items))
    rows, items, begun, ended = rows[order], items[order], begun[order], ended[order]
    first = np.concatenate(([True], items[1:] != items[:-1]))
    events = sheet.take(rows)

    # Where one item's rows share their first date, that is its installation. Otherwise each row is an outage.
    outages = "time" not in roles and ("installed" not in roles or (begun != np.roll(begun, 1))[~first].any())
    if outages:
        gaps, kept = begun - np.roll(ended, 1), ~first
        _require_no_overlap(body.grid.lines[built.origin[rows[kept & (gaps < -1e-8)]]].tolist())
        text = (
            "The lives run from the end of one event to the start of the same item's next. An item's first event "
            f"only starts the clock, so there is no life for {counted(int(first.sum()), 'row')}."
        )
    else:
        gaps, kept = age_between(np.where(first, begun, np.roll(ended, 1)), ended), np.ones(rows.size, bool)
        text = "The lives are the gaps between one item's events, the first from age 0."
    notes.append(Note("between-events", f"{text} This takes each repair to leave the item as good as new."))
    if "time" not in roles:
        gaps = np.maximum(np.round(gaps, 8), 0)  # to a millisecond
    state = np.full(rows.size, FAILED, np.int8) if outages and "state" not in roles else events.state
    entry = np.full(rows.size, np.nan) if outages else np.where(first, events.entry, np.nan)
    lives = replace(events, time=gaps, state=state, start=np.full(rows.size, np.nan), entry=entry)
    lives, origin = lives.take(np.flatnonzero(kept)), rows[kept]

    if "time" not in roles and options.as_of is not None:
        since = np.round(scale.number(options.as_of) - ended, 8)
        running: Flags = np.roll(first, -1) & (events.state != SUSPENDED) & (since > 0)
        last = replace(Sheet.blank(int(running.sum())), time=since[running])
        last.state[:] = SUSPENDED
        lives, origin = _joined(lives, last), np.concatenate((origin, rows[running]))
    if options.suspend_from is not None:
        lives = replace(lives, state=np.where(lives.time >= options.suspend_from, np.int8(SUSPENDED), lives.state))
    lives, origin = _joined(lives, sheet.take(sheet.faulty_rows)), np.concatenate((origin, sheet.faulty_rows))
    if not len(lives):
        raise WorkbenchError("No item has two events, so there are no lives between events. Check the item column.")
    columns = tuple(name for name in COLUMNS if name in built.columns or (name == "state" and lives.state.any()))
    return replace(built, sheet=lives, columns=columns, origin=built.origin[origin])


def _joined(first: Sheet, second: Sheet) -> Sheet:
    return first.with_rows(len(first) + np.arange(len(second)), second) if len(second) else first


def _require_single_events(events: Sheet) -> None:
    if events.has_intervals or (events.count != 1).any():
        raise WorkbenchError(
            "Lives between events need one event in each row, at an exact time, and this table has counts or "
            "intervals. If those columns mean something else, add --columns count=none or --columns start=none."
        )


def _items(body: TableBody, roles: Roles, rows: Ints) -> Ints:
    if "item" not in roles:
        return np.zeros(rows.size, np.int64)
    items: Ints = body.columns[roles["item"]].distinct[1][rows].astype(np.int64)
    if not items.all():
        lines = listed(body.grid.lines[rows[items == 0]].tolist())
        raise WorkbenchError(f"{body.title(roles['item'])} names no item, by line: {lines}. Fill in each event's item.")
    return items


def _require_no_overlap(lines: list[int]) -> None:
    if lines:
        raise WorkbenchError(
            f"An event starts before the same item's last one has ended, by line: {listed(lines)}. "
            "Correct the dates, or name the column that tells the items apart (--columns item=NAME)."
        )
