"""Durations written as hours, minutes and seconds, such as 30:15:00 and 30:15."""

import re

from workbench.notes import Note, warning
from workbench.tables.cells.units import unit_named
from workbench.tables.formats.cell_grid import CellColumn
from workbench.tables.outcome import quoted

_DURATION = re.compile(r"(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?", re.ASCII)
_SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}


def parse_duration(text: str, unit: str = "") -> tuple[float, str] | None:
    """The duration and its unit: `unit` if that is one of time, or else hours.

    Two parts are hours and minutes, but minutes and seconds in a column of minutes or seconds.
    """
    match = _DURATION.fullmatch(text) if ":" in text else None
    if match is None:
        return None
    days, first, second, third = match.groups()
    if third is None and days is None and unit in ("minutes", "seconds"):
        seconds = 60.0 * int(first) + int(second)
    else:
        seconds = (
            86400 * int(days or 0) + 3600 * int(first) + 60 * int(second) + float((third or "0").replace(",", "."))
        )
    unit = unit if unit in _SECONDS_IN else "hours"
    return seconds / _SECONDS_IN[unit], unit


def holds_times_of_day(column: CellColumn) -> bool:
    """Whether every cell could as well be read from a clock."""
    parsed = map(parse_duration, column.sample)
    return bool(column.sample) and all(duration is not None and duration[0] < 24 for duration in parsed)


def duration_notes(column: CellColumn, unit: str) -> list[Note]:
    """Shows how the first duration is read, since 30:15 has two readings."""
    for text in column.sample:
        if duration := parse_duration(text, unit_named(unit)):
            told = f"Times such as {quoted(text)} are read as durations: that one is {duration[0]:.6g} {duration[1]}."
            if len(column.sample) > 1 and holds_times_of_day(column):
                return [warning("durations", f"{told} If they are times of day, choose another column as the time.")]
            return [Note("durations", told)]
    return []
