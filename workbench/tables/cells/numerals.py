"""Numbers as different countries write them."""

import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from workbench.project.data.number_format import system_format
from workbench.stats.arrays import Flags, Floats
from workbench.tables.cells.durations import parse_duration
from workbench.tables.cells.units import unit_named
from workbench.tables.formats.cell_grid import Bytes, CellColumn
from workbench.tables.outcome import Ambiguous, Choice, quoted

_NUMERAL = re.compile(r"([+-]?[\d.,]+(?:[ '’]\d{3}[\d.,]*)*(?:[eE][+-]?\d+)?) ?(\+|[A-Za-z]+\.?)?", re.ASCII)
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_WRITTEN_WITH = {
    ".": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}([, '’]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?([eE][+-]?\d+)?"),
    ",": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}([. '’]\d{3})+)(,\d+)?([eE][+-]?\d+)?"),
}
_WITHOUT_GROUPING = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}
_EXACT_DIGITS = 15
_POWERS_OF_TEN = np.array([float(10**power) for power in range(_EXACT_DIGITS + 1)])


def _parts(text: str) -> tuple[str, str]:
    match = _NUMERAL.fullmatch(unicodedata.normalize("NFKC", text).replace("−", "-")) if len(text) < 400 else None
    return (match[1], match[2] or "") if match else ("", "")


def parse_numeral(text: str, mark: str | None) -> tuple[float, str] | None:
    """The number and what follows it: a unit, "+" or nothing. `mark` is used only if the digits are ambiguous."""
    if ":" in text:
        return parse_duration(text)
    digits, suffix = _parts(text)
    if suffix == "S":  # a state, not seconds
        return None
    if suffix not in ("", "+"):
        suffix = unit_named(suffix)
        if not suffix:
            return None
    if not digits or (mark is None and "," in digits and _TWO_WAYS.fullmatch(digits)):
        return None
    for decimal in ",." if mark == "," else ".,":
        if _WRITTEN_WITH[decimal].fullmatch(digits):
            with suppress(ValueError):
                value = float(digits.translate(_WITHOUT_GROUPING[decimal]))
                return (value, suffix) if math.isfinite(value) else None
    return None


def decimal_mark(columns: Sequence[CellColumn], delimiter: str | None, pasted: bool = False) -> str | None:
    """Infers the decimal mark from the table's numbers. Asks if all are ambiguous, as 1,234 is."""
    samples = [[digits for text in column.sample if (digits := _parts(text)[0])] for column in columns]
    cells = [cell for sample in samples for cell in sample]
    unsure = [cell for cell in cells if _TWO_WAYS.fullmatch(cell)]
    fits = {tuple(mark for mark in ".," if _WRITTEN_WITH[mark].fullmatch(cell)) for cell in cells}
    shown = {marks[0] for marks in fits if len(marks) == 1}
    if delimiter is None:
        shown.discard(".")  # a workbook's stored numbers say nothing of how its text was typed
    if len(shown) == 1:
        return shown.pop()
    if not unsure:
        return None
    # 950 in a column with 1,200 suggests thousands. That settles a CSV's commas, and casts doubt on points elsewhere.
    hundreds = any(
        any(cell.isdigit() and len(cell) == 3 for cell in sample) and any(map(_TWO_WAYS.fullmatch, sample))
        for sample in samples
    )
    commas = [cell for cell in unsure if "," in cell]
    commas_are_thousands = hundreds and delimiter == ","
    points_are_decimal = delimiter == "," or not (hundreds or delimiter == ";")
    system = system_format() if pasted and delimiter != "," else None
    marks = {cell[-4] for cell in unsure}
    if system and not shown and marks == {system.decimal} and not hundreds:
        return system.decimal
    if system and system.group in marks:
        # A column wholly of numbers such as 1.250 may as well come from a program that writes decimal points.
        if not shown and len(marks) == 1 and _has_short_whole_numbers(samples):
            return system.decimal
    elif not shown and (commas_are_thousands if commas else points_are_decimal):
        return "."
    example = (commas or unsure)[0]
    raise Ambiguous(
        f"The number {quoted(example)} is ambiguous. Which is the decimal mark?",
        "--decimal",
        [
            Choice(
                f"A {name}, so it is {example.translate(_WITHOUT_GROUPING[mark])}",
                f"--decimal {name}",
                {"decimal": mark},
            )
            for name, mark in (("point", "."), ("comma", ","))
        ],
    )


def _has_short_whole_numbers(samples: list[list[str]]) -> bool:
    """Whether a column with a number such as 1.250 also has one such as 85, and none such as 1250."""
    for sample in samples:
        lengths = [len(cell) for cell in sample if cell.isdigit()]
        if lengths and 2 <= max(lengths) <= 3 and any(map(_TWO_WAYS.fullmatch, sample)):
            return True
    return False


def typed_mark() -> str | None:
    """The decimal mark of a single pasted cell, which is read as if it were typed."""
    system = system_format()
    return system.decimal if system else None


@dataclass(frozen=True)
class Numbers:
    values: Floats
    """NaN where a cell is blank or holds something else."""
    unit: str
    plus: Flags
    """Written as 120+, the survival analyst's sign for a suspension."""


def read_numbers(column: CellColumn, mark: str | None, unit: str = "") -> Numbers:
    """A cell whose unit differs from the column's is not read as a number."""
    values, plus = _plain_numbers(column, mark), np.zeros(len(column), bool)
    rest = np.isnan(values) & ~column.blank
    if rest.any():
        texts, codes = column.take(rest).distinct
        known = unit_named(unit)
        parsed = [parse_duration(text, known) or parse_numeral(text, mark) or (math.nan, "") for text in texts]
        if not unit and 2 * rest.sum() >= np.count_nonzero(~column.blank):  # a minority of cells cannot set the unit
            unit = next((suffix for _, suffix in parsed if suffix not in ("", "+")), "")
        accepted = ("", "+", unit_named(unit))
        values[rest] = np.array([value if suffix in accepted else math.nan for value, suffix in parsed])[codes]
        plus[rest] = np.array([suffix == "+" for _, suffix in parsed])[codes]
    return Numbers(values, unit, plus)


def _plain_numbers(column: CellColumn, mark: str | None) -> Floats:
    """The fast path: cells that float() accepts once the decimal mark is a point."""
    values = np.full(len(column), np.nan)
    spelling = bytearray(b"?" * 256)
    for byte in b"\x000123456789+-eE":
        spelling[byte] = byte
    spelling[ord(mark or ".")] = ord(".")
    for rows, cells in column.packed():
        texts = np.frombuffer(cells.tobytes().translate(spelling), f"S{cells.shape[1]}")
        if texts.itemsize <= _EXACT_DIGITS:
            values[rows] = found = _short_decimals(texts.view(np.uint8).reshape(cells.shape))
            rows, texts = rows[np.isnan(found)], texts[np.isnan(found)]
        if b"?" in texts.tobytes():
            plain = np.strings.find(texts, b"?") < 0
            rows, texts = rows[plain], texts[plain]
        # A cell such as a lone "-" leaves its block to parse_numeral.
        with suppress(ValueError), np.errstate(all="ignore"):
            values[rows] = texts.astype(float)
    values[np.isinf(values)] = np.nan
    return values


def _short_decimals(cells: Bytes) -> Floats:
    """NaN unless a cell is digits with at most one point. The division's operands are exact, so it equals float()."""
    whole = np.zeros(len(cells))
    digits, points, decimals = np.zeros((3, len(cells)), np.uint8)
    other = np.zeros(len(cells), bool)
    for byte in np.ascontiguousarray(cells.T):
        digit = byte - ord("0")  # wraps round below 0
        is_digit, is_point = digit < 10, byte == ord(".")
        # Appends the digit where there is one, by arithmetic, to avoid masked assignment in this inner loop.
        whole *= 1 + 9 * is_digit.view(np.uint8)
        whole += digit * is_digit
        digits += is_digit
        points += is_point
        decimals += is_digit & (points > 0)
        other |= ~(is_digit | is_point) & (byte > 0)
    return np.where(other | (points > 1) | (digits == 0), np.nan, whole / _POWERS_OF_TEN[decimals])
