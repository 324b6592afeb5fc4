"""Numbers, percentages and units as an engineer writes them."""

import math
import re
from collections.abc import Sequence


def number(value: float, digits: int = 4) -> str:
    """A number as an engineer writes it: 0.6337, 11.26, 2,334, 1.5e-07."""
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{digits}g}"
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def percent(fraction: float, digits: int = 3) -> str:
    """A fraction as a percentage that is never rounded up to 100%."""
    if 0.99 < fraction < 1:
        digits = min(max(digits, 1 - math.floor(math.log10(1 - fraction))), 12)
    return "–" if math.isnan(fraction) else f"{number(100 * fraction, digits)}%"


def counted(count: float, noun: str) -> str:
    return f"{count:,.0f} {noun}{'' if count == 1 else 's'}"


def with_unit(value: float, unit: str, digits: int = 4) -> str:
    return f"{number(value, digits)} {unit}".strip()


def in_unit(label: str, unit: str, per: bool = False) -> str:
    return f"{label} ({'1/' if per else ''}{unit})" if unit else label


def uncapitalised(text: str) -> str:
    """For the middle of a sentence. An abbreviation such as KS keeps its capitals."""
    return text[:1].lower() + text[1:] if text[1:2].islower() else text


def without_flags(message: str) -> str:
    """A message's hint at a command-line option means nothing in the window or a report."""
    return re.sub(r" \(--[a-z][^()]*\)", "", message)


def row_ranges(rows: Sequence[int], most: int = 8) -> str:
    """Rising rows, counted from 0, as a user counts them: 3, 37-46."""
    runs: list[list[int]] = []
    for row in rows:
        if runs and runs[-1][1] == row:
            runs[-1][1] = row + 1
        elif len(runs) == most:
            return f"{_joined_runs(runs)} and more"
        else:
            runs.append([row + 1, row + 1])
    return _joined_runs(runs)


def _joined_runs(runs: Sequence[Sequence[int]]) -> str:
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)
