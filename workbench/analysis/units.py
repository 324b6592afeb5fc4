"""Whether results that are put together share a unit of time."""

from collections.abc import Sequence


def unit_conflict(units: Sequence[tuple[str, str]]) -> str:
    """Says which of these (name, unit) pairs differ, or is blank. A blank unit agrees with any."""
    named = [(name, unit) for name, unit in units if unit]
    if len({unit.casefold() for _, unit in named}) < 2:
        return ""
    return f"The units differ: {'; '.join(f'{name} is in {unit}' for name, unit in named)}."
