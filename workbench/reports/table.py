"""A table of results, apart from where it is shown."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from workbench.formatting import number
from workbench.plotting.toolkit.theme import LIGHT, Theme
from workbench.project.data.cell_text import full_precision
from workbench.stats.arrays import Floats

Cell = str | float | None
Form = Callable[[float], str]


def fixed(decimals: int) -> Form:
    return lambda value: f"{value:,.{decimals}f}" if abs(value) < 1e12 else number(value)


def exact(value: float) -> str:
    """For the user's own times and counts, which are never rounded to look like others."""
    return number(value, 10)


def probability(value: float) -> str:
    """Four decimals, or more where those would read as 0 or 1."""
    tail = min(value, 1 - value)
    if not 0 < tail < 1e-3:
        return f"{value:.4f}"
    return number(value, 2) if value < 0.5 else f"{value:.{min(1 - math.floor(math.log10(tail)), 15)}f}"


@dataclass(frozen=True)
class Column:
    """A column without a `form` holds text."""

    title: str
    form: Form | None = number


FilledColumn = tuple[Column, list[Cell]]


@dataclass(frozen=True, eq=False)
class Table:
    """`marked` is the row to stand out, and `styles` gives rows a part's marker and colour in `theme`.

    `prefixes` name the number in a (row, column), where a column holds several quantities.
    """

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]] | Floats
    marked: int | None = None
    styles: Mapping[int, int] = field(default_factory=dict)
    theme: Theme = LIGHT
    prefixes: Mapping[tuple[int, int], str] = field(default_factory=dict)

    @staticmethod
    def of_columns(title: str, filled: Sequence[FilledColumn], marked: int | None = None) -> "Table":
        columns, cells = zip(*filled, strict=True)
        return Table(title, columns, list(zip(*cells, strict=True)), marked)

    @property
    def headers(self) -> list[str]:
        return [column.title for column in self.columns]

    def value(self, row: int, column: int) -> Cell:
        cell = self.rows[row][column]
        if cell is None or isinstance(cell, str):
            return cell
        return None if math.isnan(cell) else float(cell)

    def text(self, row: int, column: int) -> str:
        cell = self.value(row, column)
        if cell is None or isinstance(cell, str):
            return "–" if cell is None else cell
        return self.prefixes.get((row, column), "") + (self.columns[column].form or number)(cell)

    def values(self) -> Iterator[list[Cell]]:
        return ([self.value(row, column) for column in range(len(self.columns))] for row in range(len(self.rows)))

    def folded(self, height: int) -> "Table":
        """A narrow table cut into lengths that stand side by side, with an empty column between."""
        lengths, blank = math.ceil(len(self.rows) / height), [""] * len(self.columns)
        rows: list[Sequence[Cell]] = [*self.values(), *[blank] * height]
        folded = [[cell for part in rows[row::height][:lengths] for cell in ("", *part)][1:] for row in range(height)]
        return Table(self.title, ([Column("", None), *self.columns] * lengths)[1:], folded) if lengths > 1 else self

    def with_columns(self, places: Sequence[int]) -> "Table":
        rows = [[row[place] for place in places] for row in self.values()]
        return replace(self, columns=[self.columns[place] for place in places], rows=rows)

    def without_empty_columns(self) -> "Table":
        columns = enumerate(zip(*self.values(), strict=True))
        return self.with_columns([place for place, cells in columns if any(cell not in (None, "") for cell in cells)])

    def texts(self) -> list[list[str]]:
        return [[self.text(row, column) for column in range(len(self.columns))] for row in range(len(self.rows))]


def clipboard_cell(cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else full_precision(cell)
    from workbench.tables import spreadsheet_text  # it loads the reader, which a printed table does not need

    text = spreadsheet_text(cell)
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in '\t\n\r"') else text
