"""Classifies a column by its cells, regardless of its header."""

from collections.abc import Callable

from workbench.caching import cached_property
from workbench.project.cell_text import keyword, parse_state
from workbench.tables.cells.cell_kinds import is_missing
from workbench.tables.cells.dates import is_date
from workbench.tables.cells.durations import holds_times_of_day
from workbench.tables.cells.numerals import parse_numeral
from workbench.tables.formats.cell_grid import CellColumn

YES, NO = frozenset(("yes", "y", "true", "t")), frozenset(("no", "n", "false", "f"))


class ColumnProfile:
    """Based on the majority of a sample, so that a few bad cells do not change a column's type."""

    def __init__(self, column: CellColumn, beside_dates: bool = False) -> None:
        self.times_of_day = beside_dates and holds_times_of_day(column)
        self.empty = not column.sample
        self.cells = [cell for cell in column.sample if not is_missing(cell)]

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        return bool(self.cells) and 2 * sum(map(test, self.cells)) >= len(self.cells)

    @cached_property
    def numbers(self) -> list[float]:
        return [parsed[0] for cell in self.cells if (parsed := parse_numeral(cell, "."))]

    @property
    def numeric(self) -> bool:
        return bool(self.cells) and 2 * len(self.numbers) >= len(self.cells) and not self.times_of_day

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
        return not self.numeric and self._mostly(is_date)

    @cached_property
    def states(self) -> bool:
        return not self.numeric and self._mostly(lambda cell: parse_state(cell) is not None)

    @property
    def only_states(self) -> bool:
        """Left and right, or L, R and C, may just as well be positions."""
        words = set(map(keyword, self.cells))
        return self.states and all(parse_state(word) is not None for word in words) and not words <= _POSITIONS


_POSITIONS = frozenset(("left", "right", "l", "r", "c", "i", "complete"))
