"""Numbers, percentages and units as an engineer writes them, and the grammar around them."""

import math
import re
from collections.abc import Container, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

# Other units may only look plural, as "ms" does.
_PLURAL_UNITS = (
    *("seconds", "minutes", "hours", "days", "weeks", "months", "years"),
    *("cycles", "miles", "kilometres", "kilometers", "revolutions", "operations", "starts", "landings", "flights"),
)
# A value in quotation marks may hold brackets, as "Temp (°C)=LAW" does.
_FLAG_HINT = re.compile(r""" \(--[a-z](?:"(?:\\.|[^"\\])*"|'[^']*'|[^()"'])*\)""")


def number(value: float, digits: int = 4) -> str:
    """A number as an engineer writes it: 0.6337, 11.26, 2,334, 161,408, 3,484,000, 1.5e-07, 2.128e+09."""
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < max(1e8, 10**digits):
        return f"{value:.{digits}g}"
    if abs(value) >= 1e6:
        value = float(f"{value:.{digits}g}")
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def percent(fraction: float, digits: int = 3) -> str:
    """A fraction as a percentage. One just below 100% gets more digits, up to 12, so as not to show as 100%."""
    if 0.99 < fraction < 1:
        digits = min(max(digits, 1 - math.floor(math.log10(1 - fraction))), 12)
    return "–" if math.isnan(fraction) else f"{number(100 * fraction, digits)}%"


def rounded_up(value: float, digits: int = 4) -> float:
    """For a requirement, which rounding must not ease."""
    return _rounded(value, digits, ROUND_CEILING)


def rounded_down(value: float, digits: int = 4) -> float:
    """For a claim, which rounding must not improve."""
    return _rounded(value, digits, ROUND_FLOOR)


def _rounded(value: float, digits: int, rounding: str) -> float:
    # Thirteen digits first, so that 0.8999999999999999 counts as 0.9.
    return float(Context(prec=digits, rounding=rounding).create_decimal(f"{value:.13g}"))


def counted(count: float, noun: str) -> str:
    return f"{count:,.0f} {noun}{'' if round(count) == 1 else 's'}"


def with_article(words: str) -> str:
    """For the product's own terms: an exponential, a Weibull, a universal, an N-tic, an 80% bound."""
    vowel_sound = re.match(r"(?i:[aeio]|u(?!ni|s[eu])|hour)|[FHLMNRSX](?![a-z])|8|1[18](?!\d)", words)
    return f"{'an' if vowel_sound else 'a'} {words}"


def named(noun: str, name: str) -> str:
    """Gives "mode A", but leaves a name that has the noun already, such as "Mode1" or "Wear mode", as it is."""
    return name if _has_word(name, noun) else f"{noun} {name}"


def the_part(name: str, article: str = "the") -> str:
    """Gives "the Early part", but "Part 2"."""
    if not _has_word(name, "part"):
        return f"{article} {name} part"
    return name if name.casefold().startswith("part") else f"{article} {name}"


def _has_word(name: str, word: str) -> bool:
    # A capital may start the next word, as in ModeA.
    return bool(re.search(rf"(?<![A-Za-z])(?i:{re.escape(word)})(?![a-z])", name))


def with_unit(value: float, unit: str, digits: int = 4) -> str:
    shown = number(value, digits)
    return f"{shown} {unit.removesuffix('s') if shown == '1' and unit in _PLURAL_UNITS else unit}".strip()


def in_unit(label: str, unit: str, per: bool = False) -> str:
    return f"{label} ({'1/' if per else ''}{unit})" if unit else label


def uncapitalised(text: str) -> str:
    """For the middle of a sentence. An abbreviation such as KS keeps its capitals."""
    return text[:1].lower() + text[1:] if text[1:2].islower() else text


def excerpt(text: str) -> str:
    """The user's text inside a message: on one line and of a bounded length."""
    text = " ".join(text[:200].split())
    return text if len(text) <= 40 else text[:40] + "…"


def unused_name(wanted: str, taken: Container[str]) -> str:
    """Gives "Pumps (2)" if "Pumps" is taken."""
    name, copy = wanted, 1
    while name in taken:
        copy += 1
        name = f"{wanted} ({copy})"
    return name


def without_flags(message: str) -> str:
    """A message's hint at a command-line option means nothing in the window or a report."""
    return _FLAG_HINT.sub("", message)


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
