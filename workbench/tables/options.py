"""The options that control how a table is read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from workbench.errors import WorkbenchError
from workbench.project.warranty.chart import Ageing, SamePeriod

ROLES = {
    "time": "Time",
    "state": "State",
    "count": "Count",
    "start": "Interval start",
    "mode": "Failure mode",
    "entry": "Entry (age or date)",
    "item": "Item (repeated events)",
    "group": "Group (data sets)",
    "installed": "In-service date",
    "ended": "Failure date",
    "last_seen": "Last seen working (age or date)",
    "origin": "Meter at installation",
    "cumulative": "Number failed so far",
    "suspended_time": "Suspension time",
    "suspended_count": "Number suspended",
    "at_risk": "Number at risk just before",
    "remaining": "Number left just after",
    "inspected": "Number inspected, each once",
}
"""The roles that a column can have, and their names in the window."""

STATE_NAMES = {"F": "Failed", "S": "Suspended", "I": "Failed in the interval", "L": "Failed by the time"}
NO_COLUMN = "none"
BLANK_CODE, NO_CODE = "blank", "nothing"
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "aligned": "  ", "none": ""}
DECIMAL_MARKS = {"point": ".", "comma": ","}
DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first"}
CHART_ANSWERS = {
    "nevada": ("interval", "exact"),
    "chart": ("calendar", "ages", "none"),
    "same_period": ("first", "next"),
    "chart_counts": ("each", "cumulative"),
    "chart_gaps": ("zero", "skip"),
    "chart_blanks": ("zero", "unrecorded"),
}


@dataclass(frozen=True)
class Options:
    """An option left as None is inferred from the table. If the table is ambiguous, the reader asks."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """Role -> header, number from 1, or "none" to keep the role empty."""
    suspended: str | None = None
    """The codes that mean suspended, comma-separated. "blank" is the empty cell; "nothing" says that all failed."""
    states: Mapping[str, str] = field(default_factory=dict)
    """Code -> F, S, I or L. It overrides both `suspended` and the usual meaning of a word."""
    stresses: tuple[str, ...] = ()
    """The headers of columns that are kept as text to be stresses, and so take no other role."""
    suspend_from: float | None = None
    between_events: bool = False
    sheet: str | None = None
    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    header: int | None = None
    """The line of the column names; 0 for none."""
    date_order: str | None = None
    as_of: date | None = None
    side_by_side: bool = False
    nevada: Ageing | None = None
    """How a warranty chart's returns are aged; as intervals by default."""
    chart: str | None = None
    """Whether the table is a warranty chart by "calendar" period or by "ages", or is "none"."""
    same_period: SamePeriod | None = None
    chart_counts: str | None = None
    """Whether a cell holds the returns of "each" period, or is "cumulative"."""
    chart_gaps: str | None = None
    """Whether a period without a column has "zero" returns, or is one to "skip"."""
    chart_blanks: str | None = None
    """Whether empty cells at a lot's end are "zero" returns, or "unrecorded"."""
    skip_bad_rows: bool = False
    split_named_groups: bool = True
    """Whether a column headed Group, Supplier or the like makes data sets without being named in `columns`."""
    ask_if_in_doubt: bool = True
    """Whether a plausible second reading raises a question, or only a warning."""

    def __post_init__(self) -> None:
        for name, answers in CHART_ANSWERS.items():
            if (given := getattr(self, name)) not in (None, *answers):
                raise WorkbenchError(f"“{given}” is no value for {name}. Choose from: {', '.join(answers)}.")


def parse_states(text: str) -> dict[str, str]:
    """`Options.states`, from text such as 0=S,2=L."""
    states = {}
    for part in filter(str.strip, text.split(",")):
        code, equals, letter = (piece.strip() for piece in part.rpartition("="))
        if not equals or letter.upper() not in STATE_NAMES:
            raise WorkbenchError(f"Write “{part.strip()}” as CODE=STATE, where the state is F, S, I or L.")
        states[code or BLANK_CODE] = letter.upper()
    return states


def parse_columns(text: str) -> list[tuple[str, str]]:
    """The items of `Options.columns`, from text such as time=Hours,state=3."""
    pairs: list[tuple[str, str]] = []
    for part in text.split(","):
        role, equals, name = part.partition("=")
        if equals and role.strip().lower() in ROLES:
            pairs.append((role.strip().lower(), name))
        elif pairs and not equals:  # a header may hold a comma
            pairs[-1] = (pairs[-1][0], f"{pairs[-1][1]},{part}")
        else:
            raise WorkbenchError(f"Write “{part}” as ROLE=NAME, with a role from: {', '.join(ROLES)}.")
    return pairs


def named_mark(marks: Mapping[str, str], text: str) -> str | None:
    """A delimiter or a decimal mark, given by its name or as itself."""
    return next((mark for name, mark in marks.items() if text.lower() in (name, mark, repr(mark)[1:-1])), None)
