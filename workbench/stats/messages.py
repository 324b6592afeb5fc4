"""How the core speaks to its caller: refusals, notes and progress."""

import math
from collections.abc import Callable
from dataclasses import dataclass


class WorkbenchError(ValueError):
    """Input that cannot be used. The text is for the user: it names the cause and the way out."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""


@dataclass(frozen=True)
class Note:
    """A remark on a result. Scripts match the code; people read the text."""

    code: str
    text: str


Progress = Callable[[float], None]
"""Called with the fraction of the work done. May raise Cancelled."""


def no_progress(fraction: float) -> None:
    """The progress callback of a caller who is not watching."""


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
