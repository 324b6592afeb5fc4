"""Classifies a column by its cells, regardless of its header."""

from collections.abc import Callable

import numpy as np

from workbench.caching import cached_property
from workbench.project.data.cell_text import keyword, parse_state
from workbench.stats.arrays import Floats, Ints
from workbench.stats.data.life_data import SUSPENDED
from workbench.tables.cells.cell_kinds import OPEN_ENDS, is_missing
from workbench.tables.cells.dates import are_compact_dates, is_date, is_placeholder, read_dates
from workbench.tables.cells.durations import holds_times_of_day
from workbench.tables.cells.numerals import parse_numeral
from workbench.tables.formats.cell_grid import CellColumn
from workbench.tables.options import DATE_ORDERS

YES, NO = frozenset(("yes", "y", "true", "t")), frozenset(("no", "n", "false", "f"))
_POSITIONS = frozenset(("left", "right", "l", "r", "c", "i", "complete"))
_RUNS, _RUN_LENGTH = 10, 100
_MOST_LEVELS = 12


def sample_rows(size: int) -> Ints:
    """Runs of neighbouring rows from all over a table, so that both its order and its range show."""
    if size <= _RUNS * _RUN_LENGTH:
        return np.arange(size)
    firsts = np.linspace(0, size - _RUN_LENGTH, _RUNS).astype(np.int64)
    return (firsts[:, None] + np.arange(_RUN_LENGTH)).ravel()


def means_no_date(text: str) -> bool:
    """In a column of failure dates, whether the unit has yet to fail."""
    return text.lower() in OPEN_ENDS or is_placeholder(text) or parse_state(text) == SUSPENDED


class ColumnProfile:
    """Based on the majority of a sample, so that a few bad cells do not change a column's type."""

    def __init__(self, column: CellColumn, beside_dates: bool = False) -> None:
        self.times_of_day = beside_dates and holds_times_of_day(column)
        self._column = column
        self.empty = not column.sample
        self.cells = [cell for cell in column.sample if not is_missing(cell)]

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        return bool(self.cells) and 2 * sum(map(test, self.cells)) >= len(self.cells)

    @cached_property
    def numbers(self) -> list[float]:
        return [parsed[0] for cell in self.cells if (parsed := parse_numeral(cell, "."))]

    @cached_property
    def texts(self) -> list[str]:
        """The cells of `sample_rows`. Like `values`, `days` and `codes`, they line up with every other column's."""
        return [self._column.text(row) for row in sample_rows(len(self._column)).tolist()]

    @cached_property
    def values(self) -> Floats:
        parsed = (parse_numeral(text, ".") for text in self.texts)
        return np.array([found[0] if found else np.nan for found in parsed])

    @cached_property
    def days(self) -> Floats:
        """With day and month in the order that reads more of the dates. Calendar years stay as they are."""
        if self.years:
            return self.values
        column = self._column.take(sample_rows(len(self._column)))
        return min((read_dates(column, order) for order in DATE_ORDERS), key=lambda days: int(np.isnan(days).sum()))

    @cached_property
    def codes(self) -> Ints:
        index: dict[str, int] = {}
        return np.array([index.setdefault(text, len(index)) for text in self.texts], np.int64)

    @cached_property
    def distinct(self) -> int:
        return len(set(self.cells))

    @property
    def levels(self) -> bool:
        """Whether a few values recur, as the settings of a test do."""
        return 1 < self.distinct <= min(len(self.cells) / 2, max(_MOST_LEVELS, len(self.cells) / 10))

    @property
    def varied(self) -> bool:
        return self.distinct > 1 and not self.levels

    @cached_property
    def numeric(self) -> bool:
        mostly = bool(self.cells) and 2 * len(self.numbers) >= len(self.cells)
        return mostly and not self.times_of_day and not are_compact_dates(self.cells)

    @property
    def whole(self) -> bool:
        return self.numeric and all(value >= 0 and value.is_integer() for value in self.numbers)

    @property
    def binary(self) -> bool:
        if self.numeric:
            return set(self.numbers) <= {0, 1}
        words = set(map(keyword, self.cells))
        return bool(words - {"f"}) and words <= YES | NO

    @property
    def few_codes(self) -> bool:
        return self.numeric and set(self.numbers) <= {-1, 0, 1, 2, 3}

    @property
    def row_numbers(self) -> bool:
        first = self.numbers[0] if self.numbers else None
        return len(self.numbers) > 2 and first in (0, 1) and all(v == first + i for i, v in enumerate(self.numbers))

    @cached_property
    def dates(self) -> bool:
        if self.numeric:
            return False
        dated = [cell for cell in self.cells if not means_no_date(cell)]
        return are_compact_dates(self.cells) or (bool(dated) and 2 * sum(map(is_date, dated)) >= len(dated))

    @cached_property
    def years(self) -> bool:
        return self.whole and min(self.numbers) >= 1850 and max(self.numbers) <= 2100

    @cached_property
    def states(self) -> bool:
        return not self.numeric and self._mostly(lambda cell: parse_state(cell) is not None) and not self.dates

    @property
    def only_states(self) -> bool:
        """Left and right, or L, R and C, may just as well be positions."""
        words = set(map(keyword, self.cells))
        return self.states and all(parse_state(word) is not None for word in words) and not words <= _POSITIONS
