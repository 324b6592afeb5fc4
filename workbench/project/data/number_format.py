"""The system's way of writing numbers, which the window follows in typing, pasting and copying.

The command and the API set none. Files never depend on it.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class NumberFormat:
    decimal: str
    """A point or a comma."""
    group: str
    """What separates the thousands: a comma, a point, an apostrophe or a space."""

    @staticmethod
    def of(decimal: str, group: str) -> "NumberFormat":
        """From a locale's own characters, which may be of another script."""
        decimal = "," if decimal == "," else "."
        group = group.replace("’", "'")
        return NumberFormat(decimal, group if group in (",", ".", "'") and group != decimal else " ")


_system: NumberFormat | None = None


def system_format() -> NumberFormat | None:
    return _system


def use_format(number_format: NumberFormat | None) -> None:
    global _system
    _system = number_format


def has_decimal_comma() -> bool:
    return _system is not None and _system.decimal == ","


def localised(plain: str) -> str:
    """A number with a decimal point and no thousands separators, as the system writes it."""
    return plain.replace(".", ",") if has_decimal_comma() else plain
