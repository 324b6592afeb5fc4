"""Decides whether a table is a warranty chart, and reads it."""

import re
from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.notes import Note, warning
from workbench.project.warranty.chart import Chart, Count, Lot
from workbench.tables.charts.block import Block, find_blocks
from workbench.tables.charts.labels import parse_label, step_named
from workbench.tables.charts.questions import LAYOUTS, SAME_PERIOD, ask
from workbench.tables.charts.timing import Timing, by_age, by_calendar, is_unrecorded
from workbench.tables.formats.cell_grid import CellGrid
from workbench.tables.options import Options
from workbench.tables.outcome import BadRow, Preview, Table, listed, quoted

_AGE = re.compile(r"\b(ages?|mis|mob|(months?|weeks?|time) in service|alter|edad)\b")
_RISING_PAIRS = 10
_MISSED_RETURNS = 4
"""Empty cells raise a question where their neighbours suggest that they would hold this many."""


def find_chart(grid: CellGrid, options: Options) -> Block | None:
    """None for a table that is not to be read as a chart."""
    wanted = bool(options.chart or options.nevada)
    if options.chart == "none" or (not wanted and (options.columns or options.side_by_side or options.between_events)):
        return None
    blocks = [block for block in find_blocks(grid) if _is_certain(block) or _is_plausible(block, wanted)]
    if wanted and not blocks:
        raise WorkbenchError(
            "This table is no warranty chart. A chart has a row for each lot, with its size under a header such as "
            "Shipped and then a column for each period; or the same with the lots across."
        )
    return max(blocks, key=lambda block: (block.says_shipped, block.size_title is not None), default=None)


def _is_dated(block: Block) -> bool:
    first = parse_label(block.dates[0]) if block.dates else None
    return bool(first and first.kind != "number" and block.labels[0].kind != "number")


def _is_certain(block: Block) -> bool:
    if block.says_shipped:
        return bool(block.shape) or block.labels[0].kind != "number" or block.labels[0].value <= 1
    return _is_dated(block) and block.shape == "calendar" and block.size_title is not None


def _is_plausible(block: Block, wanted: bool) -> bool:
    if block.size_title is None:
        return _is_dated(block) and block.shape == "calendar" and not block.turned
    in_turn = block.labels[0].kind != "number" or (np.diff([label.value for label in block.labels]) == 1).all()
    return wanted or bool(block.shape and in_turn and (len(block.cells) > 2 or block.dates))


def _layout(block: Block, options: Options) -> str:
    if options.chart:
        return options.chart
    if block.labels[0].kind != "number":
        # Rows that all start in the first column are by age, whatever stands above them.
        layout = "" if block.shape == "ages" and block.filled[:, 0].all() and len(block.cells) > 2 else "calendar"
    else:
        layout = block.shape or ("ages" if _AGE.search(f"{block.corner} {block.headers[0].lower()}") else "")
        layout = "ages" if len(block.cells) == 1 else layout
    if not layout:
        text = (
            f"Are {listed(map(quoted, block.headers), 3)} the calendar periods of a warranty chart, or its lots' ages?"
        )
        raise ask(text, "chart", LAYOUTS)
    if not (_is_certain(block) or options.nevada):
        text = "This looks like a warranty (Nevada) chart, but nothing is headed Shipped. Is it one?"
        raise ask(text, "chart", {key: LAYOUTS[key] for key in (layout, "none")})
    return layout


def read_chart(name: str, block: Block, options: Options, notes: list[Note]) -> tuple[Table, tuple[BadRow, ...]]:
    layout = _layout(block, options)
    timing = (by_age if layout == "ages" else by_calendar)(block, options)
    chart = _chart(block, timing, options)
    if _is_cumulative(chart, block, options, notes):
        chart = replace(chart, lots=tuple(replace(lot, returns=_differences(lot.returns)) for lot in chart.lots))
    chart = _within_records(chart, options)
    if chart.same_period_returns and not options.same_period:
        text = f"{counted(chart.same_period_returns, 'unit')} came back in the period of shipment. What is their age?"
        raise ask(text, "same_period", SAME_PERIOD)
    if options.same_period == "first" and chart.age_limit:
        chart = replace(chart, age_limit=chart.age_limit + 1)
    chart = replace(chart, same_period=options.same_period or "ask")
    notes += _notes(block, chart, layout)
    reasons = {lot: reason for (lot, _), reason in reversed(chart.problems.items())}
    bad = tuple(BadRow(block.lines[lot], f"{chart.lot_name(lot)}: {reasons[lot]}", "count") for lot in chart.set_aside)
    step = chart.calendar.step
    if step == "period" and options.chart_gaps != "skip":
        step = block.labels[0].step or step_named(block.date_title) or step_named(block.corner) or step
    columns = ("time", "state", "count", "start")
    return Table(name, f"{step}s", chart.sheet, columns, tuple(notes), chart), bad


def _chart(block: Block, timing: Timing, options: Options) -> Chart:
    held = np.array([[bool(cell) for cell in row] for row in block.cells])
    first = min(int(timing.lots.min()), int(timing.cells[held].min(initial=timing.now)))
    periods = max(int(timing.cells[held].max(initial=timing.now)), timing.now, int(timing.lots.max())) + 1 - first
    calendar, lots = timing.calendar.shifted(first), []
    if calendar.step in ("month", "quarter") and not timing.calendar.start(0):
        calendar = replace(calendar, origin=calendar.origin % 12)
    for place, (period, cells) in enumerate(zip((timing.lots - first).tolist(), block.cells, strict=True)):
        returns: list[Count] = [None] * periods
        for at, cell in zip((timing.cells[place] - first).tolist(), cells, strict=True):
            if cell or (cell == 0 and period < at <= timing.now - first):
                returns[at] = cell
        label = block.dates[place] if block.dates else ""
        shares_period = np.count_nonzero(timing.lots == period + first) > 1
        name = block.names[place] or (label if shares_period or not timing.dated else "")
        lots.append(Lot(period, block.sizes[place], tuple(returns), f"Lot {name}" if name.isdecimal() else name))
    return Chart(calendar, periods, tuple(lots), options.nevada or "interval", age_limit=timing.age_limit)


def _is_cumulative(chart: Chart, block: Block, options: Options, notes: list[Note]) -> bool:
    if options.chart_counts:
        return options.chart_counts == "cumulative"
    steps = np.concatenate([np.diff(lot.counts[~np.isnan(lot.counts)]) for lot in chart.lots])
    if (steps < 0).any() or np.count_nonzero(steps) < (1 if block.says_cumulative else _RISING_PAIRS):
        return False
    doubt = ask(
        "No lot's counts ever fall from one period to the next. Are they running totals?",
        "chart_counts",
        {"cumulative": "Each is the lot's total so far", "each": "Each is that period's returns alone"},
    )
    if options.ask_if_in_doubt or block.says_cumulative:
        raise doubt
    notes.append(warning("check-columns", doubt.question.with_advice))
    return False


def _differences(totals: tuple[Count, ...]) -> tuple[Count, ...]:
    """A total that falls leaves a negative number, as text, to be marked."""
    returns, before = list(totals), 0
    for at, total in enumerate(totals):
        if isinstance(total, int):
            returns[at] = total - before if total >= before else str(total - before)
            before = total
    return tuple(returns)


def _within_records(chart: Chart, options: Options) -> Chart:
    """Asks of returns that stop dead: at some period, as in a sheet made for the whole year, or at some age."""
    totals = chart.returns.sum(axis=0)
    last = int(np.flatnonzero(totals).max(initial=0))
    if last < chart.now and totals[last] * (chart.now - last) >= _MISSED_RETURNS:
        text = f"Every cell after {chart.calendar.label(last)} holds 0. What do those zeros mean?"
        if is_unrecorded(text, options):
            blanks = (None,) * (chart.periods - last - 1)
            lots = tuple(replace(lot, returns=lot.returns[: last + 1] + blanks) for lot in chart.lots)
            chart = replace(chart, lots=lots)
    oldest = int(chart.elapsed[chart.returns > 0].max(initial=0))
    ages = chart.elapsed[:, : chart.now + 1]
    beyond = np.count_nonzero((ages > oldest) & (ages <= (chart.age_limit or chart.periods)))
    at_oldest = chart.returns[:, : chart.now + 1][ages == oldest]
    if oldest and beyond > 2 and beyond * at_oldest.mean() >= _MISSED_RETURNS:
        text = f"No lot has returns past age {oldest}, as if the warranty ended there. What do the later cells mean?"
        return replace(chart, age_limit=oldest) if is_unrecorded(text, options) else chart
    return chart


def _notes(block: Block, chart: Chart, layout: str) -> list[Note]:
    line, periods = "column" if block.turned else "row", "age" if layout == "ages" else "calendar period"
    lots = counted(len(chart.lots), "lot")
    notes = [Note("layout", f"Read as a warranty chart of {lots}, one in each {line}, with returns by {periods}.")]
    if left := [*block.totals, *block.remarks]:
        notes.append(Note("left-out", f"Left out as totals or notes: {listed(map(quoted, left))}."))
    if block.unread:
        text = f"Left out, since their labels are no periods: {listed(map(quoted, block.unread))}."
        notes.append(warning("check-columns", f"{text} If they hold returns, label them like the others."))
    return notes


def chart_preview(grid: CellGrid, most_rows: int) -> Preview:
    """The source as it stands. Its columns take no roles."""
    used = np.flatnonzero(~grid.blank)[:most_rows]
    rows = [[text[:200] for text in grid.row(row, 100)] for row in used.tolist()]
    width = max(map(len, rows))
    cells = tuple((*row, *[""] * (width - len(row))) for row in rows)
    return Preview(("",) * width, (), tuple(grid.lines[used].tolist()), cells)
