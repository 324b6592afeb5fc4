"""The result of reading a source: tables, or the questions that must be answered first."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from workbench.formatting import counted, excerpt
from workbench.notes import Note
from workbench.project.data.sheet import Sheet
from workbench.project.warranty.chart import Chart
from workbench.stats.data.life_data import SUSPENDED
from workbench.tables.options import Options


@dataclass(frozen=True)
class Table:
    """One data set as it was read."""

    name: str
    unit: str
    sheet: Sheet
    columns: tuple[str, ...]
    """The sheet's columns that the source supplied or implied."""
    notes: tuple[Note, ...] = ()
    chart: Chart | None = None
    """The warranty chart that the sheet follows from."""

    @property
    def counts(self) -> tuple[float, float]:
        """The failures and the suspensions in the rows that can be read."""
        good = self.sheet.filled.copy()
        good[self.sheet.faulty_rows] = False
        suspended = self.sheet.state == SUSPENDED
        return float(self.sheet.count[good & ~suspended].sum()), float(self.sheet.count[good & suspended].sum())


def tally(tables: Iterable[Table]) -> str:
    counts = [table.counts for table in tables]
    return f"{counted(sum(c[0] for c in counts), 'failure')}, {counted(sum(c[1] for c in counts), 'suspension')}"


@dataclass(frozen=True)
class Choice:
    label: str
    argument: str
    """As typed on the command line: --suspended 0."""
    settings: Mapping[str, Any]
    """The fields of Options that it sets."""
    outcome: str = ""
    """The counts that it leads to, where no later question affects them."""

    def applied_to(self, options: Options) -> Options:
        columns = {**options.columns, **self.settings.get("columns", {})}
        return replace(options, **{**self.settings, "columns": columns})

    def __str__(self) -> str:
        return f"{self.label}: {self.outcome}" if self.outcome else self.label


@dataclass(frozen=True)
class Question:
    text: str
    option: str
    """The command-line option that answers it."""
    choices: tuple[Choice, ...]
    codes: tuple[str, ...] = ()
    """The state codes in question. Giving each its own state is an answer too."""

    @property
    def with_advice(self) -> str:
        """For the command, which cannot ask."""
        ways = "; or ".join(f"{choice.argument} ({choice})" for choice in self.choices)
        each = " To give each code its own state (F, S, I, or L for failed by the time), add --states CODE=STATE,..."
        return f"{self.text} Add {ways}.{each if self.codes else ''}"


@dataclass(frozen=True)
class Doubt:
    """A second reading that is plausible. The question's last choice confirms the reading that was made."""

    question: Question
    code: str = "check-columns"
    """Of the warning that stands in for the question."""
    places: tuple[int, ...] = ()
    """The columns that it casts doubt on."""
    blocking: bool = False
    """Whether the reading that was made is too unlikely to go on with."""


class Ambiguous(Exception):
    """Stops a step of the reader that cannot go on without an answer. It never leaves the package."""

    def __init__(self, text: str, option: str, choices: Iterable[Choice], codes: Iterable[str] = ()) -> None:
        super().__init__(text)
        self.question = Question(text, option, tuple(choices), tuple(codes))


@dataclass(frozen=True)
class BadRow:
    line: int
    reason: str
    column: str = "time"


@dataclass(frozen=True)
class Preview:
    """The first rows as they appear in the source, and the role given to each column ("" if none).

    A warranty chart has no roles.
    """

    headers: tuple[str, ...] = ()
    roles: tuple[str, ...] = ()
    lines: tuple[int, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True)
class Reading:
    """While a question is open there are no tables. Its answer may bring up the next question."""

    tables: tuple[Table, ...] = ()
    questions: tuple[Question, ...] = ()
    bad_rows: tuple[BadRow, ...] = ()
    preview: Preview = field(default_factory=Preview)
    typed: bool = False
    """A warranty chart, or cells pasted without a header. As with typing, the grid marks the bad ones in place."""

    @property
    def is_chart(self) -> bool:
        return bool(self.preview.rows and not self.preview.roles)

    @property
    def clean(self) -> bool:
        return not self.questions and (self.typed or not self.bad_rows)


def quoted(text: str) -> str:
    return f"“{excerpt(text)}”"


def listed(items: Iterable[object], most: int = 8) -> str:
    texts = [str(item) for item in items]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most:,} more" if len(texts) > most else "")
