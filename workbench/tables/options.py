"""The options that control how a table is read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

ROLES = {
    "time": "Time",
    "state": "State",
    "count": "Count",
    "start": "Interval start",
    "mode": "Failure mode",
    "group": "Group (data sets)",
    "installed": "In-service date",
    "ended": "Failure date",
    "suspended_time": "Suspension time",
    "suspended_count": "Number suspended",
}
"""The roles that a column can have, and their names in the window."""

NO_COLUMN = "none"
BLANK_CODE, NO_CODE = "blank", "nothing"
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "aligned": "  ", "none": ""}
DECIMAL_MARKS = {"point": ".", "comma": ","}
DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first"}


@dataclass(frozen=True)
class Options:
    """An option left as None is inferred from the table. If the table is ambiguous, the reader asks."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """Role -> header, number from 1, or "none" to keep the role empty."""
    suspended: str | None = None
    """The codes that mean suspended, comma-separated. "blank" is the empty cell; "nothing" says that all failed."""
    sheet: str | None = None
    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    header: int | None = None
    """The line of the column names; 0 for none."""
    date_order: str | None = None
    as_of: date | None = None
    side_by_side: bool = False
    skip_bad_rows: bool = False
    split_named_groups: bool = True
    """Whether a column headed Group, Supplier or the like makes data sets without being named in `columns`."""
