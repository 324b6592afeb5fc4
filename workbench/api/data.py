"""Life data for the API."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from workbench.api import arguments, columns, notebook
from workbench.api.wording import advising_arguments, reworded
from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.notes import Note
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_columns import column_of_numbers
from workbench.project.project import DataSet
from workbench.project.settings import Settings
from workbench.project.warranty.chart import Chart
from workbench.stats.arrays import Floats
from workbench.stats.data.life_data import STATE_LETTERS, SUSPENDED, LifeData

_ROWS_SHOWN = 10


@dataclass(frozen=True, repr=False)
class Data:
    """One data set, from `life_data`, `read_data`, `read_data_sets` or `Project.data`. `len` gives its rows.

    Attributes:
        name: What results, plots and reports call it.
        unit: The unit of time, or "".

    >>> data = life_data([10, 30, 50], "FFS", [1, 1, 8], name="Pumps")
    >>> data
    <Data 'Pumps': 3 rows, 2 failures, 8 suspensions>
    >>> data.states.tolist()
    ['F', 'F', 'S']
    """

    name: str
    unit: str
    _sheet: Sheet
    _notes: tuple[Note, ...] = ()
    _chart: Chart | None = None

    def __len__(self) -> int:
        return len(self._sheet)

    @property
    def times(self) -> Floats:
        """Each row's time; for an interval, its end."""
        return self._sheet.time.copy()

    @property
    def states(self) -> NDArray[np.str_]:
        """Each row's state: "F", "S" or "I"."""
        return np.array(list(STATE_LETTERS))[self._sheet.state]

    @property
    def counts(self) -> Floats:
        """The number of units in each row."""
        return self._sheet.count.copy()

    @property
    def notes(self) -> tuple[Note, ...]:
        """What the reader assumed or doubted. A result repeats them."""
        return reworded(self._notes)

    def _dataset(self, settings: Settings) -> DataSet:
        return DataSet(name=self.name, unit=self.unit, sheet=self._sheet, settings=settings, chart=self._chart)

    def _tally(self) -> str:
        sheet = self._sheet
        counts, suspended = sheet.count * sheet.analysed, sheet.state == SUSPENDED
        sizes = {
            "row": len(sheet),
            "failure": np.nansum(counts[~suspended]),
            "suspension": np.nansum(counts[suspended]),
        }
        return ", ".join(counted(size, noun) for noun, size in sizes.items())

    def __repr__(self) -> str:
        return f"<Data {notebook.short(self.name)}: {self._tally()}>"

    def _repr_html_(self) -> str:
        sheet, shown = self._sheet, range(min(len(self), _ROWS_SHOWN))
        keys = [key for key in sheet.column_keys if key not in {"start", "mode", "entry"} - sheet.optional_columns]
        rows = [
            ["Row", *map(sheet.title, keys)],
            *([str(row + 1), *(sheet.text(row, k) for k in keys)] for row in shown),
        ]
        more = [f"… and {counted(len(self) - len(shown), 'more row')}"] if len(self) > len(shown) else []
        return notebook.as_html([f"{self.name}: {self._tally()}", rows, *more, *self.notes])


@advising_arguments
def life_data(
    times: ArrayLike,
    states: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    starts: ArrayLike | None = None,
    modes: ArrayLike | None = None,
    *,
    failed: ArrayLike | None = None,
    suspended: ArrayLike | None = None,
    entries: ArrayLike | None = None,
    stresses: Mapping[str, ArrayLike] | None = None,
    name: str = "Data",
    unit: str = "",
) -> Data:
    """Makes data from columns: lists, NumPy arrays or a data frame's columns, which are matched by position.

    Args:
        times: The age at failure or at suspension; for an interval, its end.
        states: "F" (failed), "S" (suspended) or "I" (failed in an interval). By default every unit failed.
        counts: The number of units in each row; 1 by default.
        starts: The start of each interval. Other rows have NaN or None.
        modes: The label of each failure's mode. A missing one is blank.
        failed: In place of `states`: True or 1 where the unit failed.
        suspended: In place of `states`: True or 1 where the unit was still working.
        entries: The age at which each unit was first watched. NaN or None means from new.
        stresses: Named columns of numbers, to which `fit` can give a law.
        name: The data set's name.
        unit: The unit of time, such as "hours". NumPy durations bring their own.

    >>> life_data([10, 30, 50, 50], failed=[True, True, False, False])
    <Data 'Data': 4 rows, 2 failures, 2 suspensions>
    """
    given = {"times": columns.flat("times", times)}
    for title, column in (("starts", starts), ("entries", entries)):
        if column is not None:
            given[title] = columns.flat(title, column, given["times"].size)
    unit = columns.unit_of_ages(given.values(), "" if unit is None else arguments.text("unit", unit))
    ages = {title: columns.ages_of(title, values) for title, values in given.items()}
    time, start, entry = ages["times"], ages.get("starts"), ages.get("entries")
    count = None if counts is None else columns.numbers_of("counts", columns.flat("counts", counts, time.size))
    letters: Any = _states(states, failed, suspended, time.size)
    labels = None if modes is None else columns.labels_of("modes", columns.flat("modes", modes, time.size))
    try:
        sheet = Sheet.of_checked(LifeData.of(time, letters, count, start, labels, entry))
    except (TypeError, ValueError):
        _explain(time, letters, count)
        raise
    if stresses is not None:
        named = arguments.by_name(lambda title, column: columns.flat(title, column, time.size))("stresses", stresses)
        extras = (column_of_numbers(key, columns.numbers_of(key, cells)) for key, cells in named.items())
        sheet = replace(sheet, extras=tuple(extras))
    return Data(arguments.label("name", name), unit, sheet)


def _states(states: Any, failed: Any, suspended: Any, rows: int) -> Any:
    if (states is not None) + (failed is not None) + (suspended is not None) > 1:
        raise WorkbenchError("Give only one of `states`, `failed` and `suspended`.")
    if failed is not None:
        return np.where(columns.flags_of("failed", columns.flat("failed", failed, rows)), "F", "S")
    if suspended is not None:
        return np.where(columns.flags_of("suspended", columns.flat("suspended", suspended, rows)), "S", "F")
    if states is None or (isinstance(states, str | list) and len(states) == rows):
        return states
    return columns.flat("states", list(states) if isinstance(states, str) else states, rows)


def _explain(time: Floats, states: Any, count: Floats | None) -> None:
    """Names the argument at fault. It looks at every cell, so it runs only once the quick checks have failed."""
    if states is not None:
        columns.require_states(columns.flat("states", list(states)))
    for name, values in (("times", time), ("counts", count)):
        if values is not None and (missing := np.flatnonzero(np.isnan(values))).size:
            raise WorkbenchError(
                f"`{name}` is missing in {counted(missing.size, 'row')}, first in row {missing[0] + 1:,}. "
                "Fill them in, or drop those rows from every column."
            ) from None
