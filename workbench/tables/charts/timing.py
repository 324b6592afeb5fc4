"""Puts a block's lots and columns on one calendar."""

from dataclasses import dataclass, replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.project.warranty.chart import MAX_PERIODS
from workbench.project.warranty.periods import Calendar, Step
from workbench.stats.arrays import Flags, Ints
from workbench.tables.cells.dates import date_order
from workbench.tables.charts.block import Block, leading
from workbench.tables.charts.labels import Label, calendar_of, parse_label, periods_of, step_named
from workbench.tables.charts.questions import ask
from workbench.tables.formats.cell_grid import CellColumn
from workbench.tables.options import Options
from workbench.tables.outcome import listed, quoted


@dataclass(frozen=True, eq=False)
class Timing:
    """The period of each lot's shipment, that of each cell (by lot and column), and the last one that has passed.

    Unless `dated`, the lots' labels are only names.
    """

    calendar: Calendar
    lots: Ints
    cells: Ints
    now: int
    dated: bool
    age_limit: int | None = None


def _labels(block: Block, options: Options) -> tuple[list[Label], list[Label]]:
    """Of the columns, and of the lots if they have periods. Bare numbers under "Lot" are only names."""
    order = options.date_order or date_order([CellColumn.of([*block.headers, *block.dates])])
    columns = [label for text in block.headers if (label := parse_label(text, order))]
    found = [parse_label(text, order) for text in block.dates]
    lots = [label for label in found if label]
    if lots and lots[0].kind == "number" and not (lots[0].step or step_named(block.date_title)):
        return columns, []
    if None in found:
        raise WorkbenchError(
            f"The warranty chart has a lot labelled {quoted(block.dates[found.index(None)])}, where the others have "
            "their period of shipment. Correct the label, or remove that lot."
        )
    return columns, lots


def _periods(labels: list[Label], calendar: Calendar) -> Ints | None:
    periods = periods_of(labels, calendar) if labels else None
    if periods and max(periods) - min(periods) >= MAX_PERIODS:
        raise WorkbenchError(f"The warranty chart spans over {MAX_PERIODS:,} periods. Check its dates and labels.")
    return None if periods is None else np.array(periods)


def _columns(block: Block, periods: Ints | None) -> Ints:
    if periods is None:
        raise WorkbenchError(
            f"The warranty chart's periods are not all of one kind: {listed(map(quoted, block.headers), 5)}. "
            "Label them all alike."
        )
    distinct, counts = np.unique(periods, return_counts=True)
    if counts.max() > 1:
        twice = [block.headers[place] for place in np.flatnonzero(periods == distinct[counts.argmax()]).tolist()]
        raise WorkbenchError(f"The warranty chart has one period twice: {listed(map(quoted, twice))}. Correct one.")
    return periods


def _closes_gaps(missing: list[str], options: Options) -> bool:
    if missing and options.chart_gaps is None:
        raise ask(
            f"The chart has no returns for {listed(missing, 4)}. What does that mean? If they are just not known, "
            "the fit would mislead.",
            "chart_gaps",
            {"zero": "Nothing came back then", "skip": "Those are no periods; number the others in turn"},
        )
    return bool(missing) and options.chart_gaps == "skip"


def is_unrecorded(text: str, options: Options) -> bool:
    if options.chart_blanks is None:
        raise ask(text, "chart_blanks", {"zero": "Nothing came back", "unrecorded": "Returns were not recorded there"})
    return options.chart_blanks == "unrecorded"


def by_calendar(block: Block, options: Options) -> Timing:
    labels, lot_labels = _labels(block, options)
    calendar = calendar_of(labels, step_named(block.corner))
    if labels[0].kind == "name" and lot_labels and lot_labels[0].kind != "number":
        # Names alone take their year from the lots, and the earliest lot comes first.
        start = calendar_of(
            [min(lot_labels, key=lambda label: label.value) if _has_years(lot_labels) else lot_labels[0]]
        )
        calendar = replace(calendar, origin=start.origin)
    elif lot_labels and lot_labels[0].kind == "name" and calendar.step in ("month", "quarter"):
        calendar = replace(calendar, origin=calendar.origin - (calendar.origin - lot_labels[0].value) % 12)
    columns, lots = _columns(block, _periods(labels, calendar)), _periods(lot_labels, calendar)
    if lots is not None and labels[0].kind == "name" and not _has_years(lot_labels):
        # Lots that are listed newest first run back past period 0, and the columns start with the oldest of them.
        year = 12 // calendar.stride
        columns = columns - (columns.min() - lots.min() + 1) // year * year
    dated = lots is not None
    if lots is None:
        lots = np.sort(columns)[0] - 1 + _places(block, block.filled, block.counts > 0, options)
    missing = sorted(set(range(min(lots.min() + 1, columns.min()), columns.max())) - set(columns.tolist()))
    if _closes_gaps([calendar.label(period) for period in missing], options):
        lots, columns = (periods - np.searchsorted(missing, periods) for periods in (lots, columns))
        calendar, dated = Calendar(origin=-int(lots.min())), False
    return Timing(calendar, lots, np.broadcast_to(columns, block.filled.shape), int(columns.max()), dated)


def _has_years(labels: list[Label]) -> bool:
    return labels[0].kind != "name"


def _places(block: Block, filled: Flags, returned: Flags, options: Options) -> Ints:
    """For lots without dates: the empty columns before each. They follow one another unless the blanks say more."""
    in_turn, margins = np.arange(len(filled)), leading(filled)
    if margins[0] > margins[-1]:
        in_turn = in_turn[::-1]
    if (margins == in_turn).all():
        return margins
    if (leading(returned) < np.minimum(in_turn, filled.shape[1])).any():
        return margins
    if not margins.any():  # zeros stand for the blanks
        return in_turn
    name = (block.dates or block.names)[int((margins != in_turn).argmax())]
    text = f"{f'The lot {quoted(name)}' if name else 'A lot'} has more blanks than one lot a period would leave. "
    return margins if is_unrecorded(text + "What do they mean?", options) else in_turn


def _lot_calendar(labels: list[Label], reached: Ints, step: Step | None) -> tuple[Calendar, Ints | None]:
    """In the unit of the ages: lots a quarter apart may be aged in months. No periods if the two cannot be matched."""
    calendar = calendar_of(labels) if labels else Calendar()
    lots = _periods(labels, calendar)
    if lots is not None and calendar.step in ("quarter", "year"):
        months = lots * calendar.stride
        if step == "month" or np.ptp(months + reached) < np.ptp(lots + reached):
            return replace(calendar, step="month"), months
    return calendar, lots if calendar.step == "period" or step in (None, "period", calendar.step) else None


def by_age(block: Block, options: Options) -> Timing:
    labels, lot_labels = _labels(block, options)
    numbered = all(label.kind == "number" for label in labels)
    ages = _columns(block, np.array([label.value for label in labels]) if numbered else np.arange(len(labels)) + 1)
    if _closes_gaps([f"age {age}" for age in sorted(set(range(1, ages.max())) - set(ages.tolist()))], options):
        ages = np.argsort(np.argsort(ages)) + min(ages.min(), 1)
    oldest, order = int(ages.max()), np.argsort(-ages)
    reached = np.where(block.filled, ages, 0).max(axis=1)
    step = None if options.chart_gaps == "skip" else labels[0].step
    calendar, lots = _lot_calendar(lot_labels, reached, step)
    if lots is None:
        lots = _places(block, block.filled[:, order], block.counts[:, order] > 0, options)
        return Timing(Calendar(origin=0), lots, lots[:, None] + ages, oldest, False)
    now = int((lots + reached)[reached > 0].max())
    return_periods = (lots[:, None] + ages)[block.counts > 0]
    last_return = int(return_periods.max(initial=0)) if return_periods.size else now
    if block.filled.all() and last_return < now:
        text = f"Every cell after {calendar.label(last_return)} holds 0. What do those zeros mean?"
        now = last_return if is_unrecorded(text, options) else now
    elif (short := reached < np.minimum(now - lots, oldest)).any():
        text = f"The lot {quoted(block.dates[int(short.argmax())])} ends in blanks before {calendar.label(now)}. "
        if is_unrecorded(text + "What do they mean?", options):
            lots = oldest - reached
            return Timing(Calendar(origin=0), lots, lots[:, None] + ages, oldest, False)
    return Timing(calendar, lots, lots[:, None] + ages, now, True, oldest if now - lots.min() > oldest else None)
