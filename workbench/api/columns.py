"""Reads one column of the caller's: a list, a NumPy array, or a series of pandas, polars or Arrow."""

import math
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from workbench.api.arguments import label, refusal
from workbench.errors import WorkbenchError
from workbench.stats.arrays import Flags, Floats
from workbench.stats.data.life_data import STATE_LETTERS

_CHOSEN_UNITS = ("Y", "M", "W", "D", "h", "m")  # libraries pick the finer ones without being asked
_DURATION_UNITS = {"Y": "years", "M": "months", "W": "weeks", "D": "days", "h": "hours", "m": "minutes", "s": "seconds"}


def is_missing(cell: Any) -> bool:
    """None, NaN, NaT, pandas' NA or a masked cell."""
    if cell is None or cell is np.ma.masked or type(cell).__name__ == "NAType":
        return True
    return bool(np.ndim(cell) == 0 and cell != cell)


def array_of(name: str, column: Any) -> NDArray[Any]:
    """By position, whatever index the column has."""
    if type(column) is np.ndarray:
        return column
    if isinstance(column, np.ma.MaskedArray):
        cells = column.data.astype(object)
        cells[np.ma.getmaskarray(column)] = None
        return cells
    if isinstance(column, Mapping | Set):
        raise refusal(name, "a list or an array", column)
    if isinstance(column, Iterable) and not isinstance(column, str | bytes) and not hasattr(column, "__array__"):
        column = list(column)
    try:
        values = np.asarray(column)
    except (TypeError, ValueError):
        raise refusal(name, "a flat list or array", column) from None
    # NumPy would write the NaN in a list of words as "nan".
    return np.array(column, object) if values.dtype.kind == "U" and isinstance(column, list) else values


def flat(name: str, column: Any, rows: int | None = None) -> NDArray[Any]:
    values = array_of(name, column)
    if values.ndim != 1:
        if hasattr(column, "columns") or isinstance(column, Mapping):
            raise WorkbenchError(f"`{name}` must be one column, not a table. Choose a column, or use `read_data`.")
        raise refusal(name, "a flat list or array, with a value for each row", column)
    if rows is not None and values.size != rows:
        raise WorkbenchError(
            f"The columns must be of one length, but `times` has {rows:,} and `{name}` {values.size:,}."
        )
    return values


def numbers_of(name: str, column: Any) -> Floats:
    """Of any shape. A missing cell is NaN."""
    values = array_of(name, column)
    kind = values.dtype.kind
    if kind in "fiub":
        return values.astype(np.float64, copy=False)
    if kind == "m" and np.datetime_data(values.dtype)[0] in _CHOSEN_UNITS:
        return _counted_in_own_unit(values)
    if kind == "m":
        raise WorkbenchError(f'`{name}` holds durations. Divide them by their unit, such as np.timedelta64(1, "h").')
    if kind == "M":
        raise WorkbenchError(f"`{name}` holds dates. Give ages, or let `read_data` work them out from a table.")
    cells = [_number(name, row, cell) for row, cell in enumerate(values.ravel().tolist(), 1)]
    return np.array(cells, np.float64).reshape(values.shape)


def ages_of(name: str, values: NDArray[Any]) -> Floats:
    """Durations count in their own unit, which `unit_of_ages` names."""
    if values.dtype.kind == "m":
        return _counted_in_own_unit(values)
    return numbers_of(name, values)


def _counted_in_own_unit(durations: NDArray[Any]) -> Floats:
    return np.where(np.isnat(durations), np.nan, durations.astype(np.float64))


def unit_of_ages(ages: Iterable[NDArray[Any]], stated: str) -> str:
    codes = {np.datetime_data(values.dtype)[0] for values in ages if values.dtype.kind == "m"} - {"generic"}
    if not codes:
        return stated
    from workbench.tables.cells.units import unit_named

    own = sorted(_DURATION_UNITS.get(code, code) for code in codes)
    if len(own) > 1 or (stated and (unit_named(stated) or stated) != own[0]):
        raise WorkbenchError(
            f"The durations are in {' and '.join(own)}{f', but `unit` is “{stated}”' if len(own) == 1 else ''}. "
            'Divide them by their unit, such as np.timedelta64(1, "h").'
        )
    return stated or own[0]


def _number(name: str, row: int, cell: Any) -> float:
    try:
        return float(cell)
    except (TypeError, ValueError, OverflowError):
        if is_missing(cell):
            return math.nan
        raise _bad_cell(name, "numbers", row, cell) from None


def _bad_cell(name: str, wanted: str, row: int, cell: Any, advice: str = "") -> WorkbenchError:
    found = "is missing" if is_missing(cell) else f"is “{str(cell)[:40]}”"
    return WorkbenchError(f"`{name}` must be {wanted}, but row {row:,} {found}. {advice}".strip())


def flags_of(name: str, values: NDArray[Any]) -> Flags:
    if values.dtype.kind == "b":
        return values
    if values.dtype.kind not in "fiu" or not np.isin(values, (0, 1)).all():
        for row, cell in enumerate(values.tolist(), 1):
            if is_missing(cell) or np.ndim(cell) or cell not in (0, 1):
                raise _bad_cell(name, "True or False, or 1 or 0", row, cell)
    return values.astype(bool)


def labels_of(name: str, values: NDArray[Any]) -> list[str]:
    """A missing cell is blank."""
    return [cell if type(cell) is str else "" if is_missing(cell) else label(name, cell) for cell in values.tolist()]


def require_states(values: NDArray[Any]) -> None:
    cells, letters = values.tolist(), tuple(STATE_LETTERS)
    if cells and all(is_missing(cell) or (np.ndim(cell) == 0 and cell in (0, 1)) for cell in cells):
        raise WorkbenchError(
            "`states` must be F, S or I. Programs differ on whether 1 or True means failed, so pass such a column "
            "as `failed` if it does, or as `suspended` if it does not."
        )
    for row, cell in enumerate(cells, 1):
        if not (isinstance(cell, str) and cell in letters):
            advice = "" if is_missing(cell) else "`read_data` takes a table with other words or codes."
            raise _bad_cell("states", "F (failed), S (suspended) or I (failed in an interval)", row, cell, advice)
