"""Turns a caller's values, NumPy's and pandas' included, into plain ones. Each refusal names the argument."""

import numbers
import os
import reprlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from workbench.errors import WorkbenchError

Value = TypeVar("Value")
Check = Callable[[str, Any], Value]
"""Takes an argument's name and its value."""


def refusal(name: str, wanted: str, value: object) -> WorkbenchError:
    return WorkbenchError(f"`{name}` must be {wanted}, not {' '.join(reprlib.repr(_plain(value)).split())}.")


def _plain(value: Any) -> Any:
    """A NumPy scalar, or an array without dimensions, as Python's own."""
    is_scalar = isinstance(value, np.generic | np.ndarray) and not value.ndim and value.dtype.kind not in "mM"
    return value.item() if is_scalar else value


def number(name: str, value: Any) -> float:
    value = _plain(value)
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool | np.timedelta64):
        with suppress(OverflowError, ValueError):
            return float(value)
    raise refusal(name, "a number", value)


def whole(name: str, value: Any) -> int:
    with suppress(WorkbenchError):
        if (found := number(name, value)).is_integer():
            return int(found)
    raise refusal(name, "a whole number", value)


def flag(name: str, value: Any) -> bool:
    if isinstance(value := _plain(value), int) and value in (0, 1):
        return bool(value)
    raise refusal(name, "True or False", value)


def text(name: str, value: Any) -> str:
    if isinstance(value := _plain(value), str):
        return value
    raise refusal(name, "text", value)


def label(name: str, value: Any) -> str:
    """A name or a code, which may be a number: 3.0 is "3", as a column with missing cells holds it."""
    value = _plain(value)
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, str | int | date | Decimal | os.PathLike):
        return str(value)
    raise refusal(name, "text or a number", value)


def day(name: str, value: Any) -> date:
    with suppress(ValueError):
        if isinstance(value, str | date | np.datetime64):  # by its text, since pandas' NaT passes for a datetime
            return datetime.fromisoformat(str(value)).date()
    raise refusal(name, 'a date, such as "2024-06-30"', value)


def file_path(name: str, value: Any) -> Path:
    if isinstance(value, str | os.PathLike) and "\0" not in os.fsdecode(value):
        return Path(os.fsdecode(value))
    raise refusal(name, "a file's path", value)


def choice(choices: Iterable[str]) -> Check[str]:
    allowed = tuple(choices)

    def check(name: str, value: Any) -> str:
        if isinstance(value, str) and value in allowed:
            return allowed[allowed.index(value)]
        raise refusal(name, f"one of {', '.join(allowed)}", value)

    return check


def several(each: Check[Value]) -> Check[tuple[Value, ...]]:
    """Any sequence, array or iterator. One value stands for a list of one."""

    def check(name: str, values: Any) -> tuple[Value, ...]:
        values = _plain(values)
        if isinstance(values, Mapping):
            raise refusal(name, "a list", values)
        is_one = isinstance(values, str | bytes) or not isinstance(values, Iterable)
        return (each(name, values),) if is_one else tuple(each(f"{name}[{at}]", one) for at, one in enumerate(values))

    return check


def by_name(each: Check[Value], key: Check[str] = label) -> Check[dict[str, Value]]:
    """A dict, or what `dict` takes, such as a pandas Series."""

    def check(name: str, values: Any) -> dict[str, Value]:
        try:
            pairs = dict(values)
        except (TypeError, ValueError):
            raise refusal(name, "a dict", values) from None
        return {key(f"{name} key", given): each(f"{name}[{given!r}]", value) for given, value in pairs.items()}

    return check


def checked(checks: Mapping[str, Check[Any]], given: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments that are not None, as plain values."""
    if unknown := [name for name in given if name not in checks]:
        close = get_close_matches(unknown[0], checks, 1)
        way_out = f"Did you mean `{close[0]}`?" if close else f"Choose from: {', '.join(checks)}."
        raise WorkbenchError(f"There is no argument `{unknown[0]}`. {way_out}")
    return {name: checks[name](name, value) for name, value in given.items() if value is not None}


def with_its_cause(
    error: WorkbenchError, attempt: Callable[[dict[str, Any]], object], given: dict[str, Any]
) -> WorkbenchError:
    """The checks of a value's range speak of it in the window's words. This names the argument that fails alone."""
    if "--" not in str(error) and _problem(attempt, {}) != str(error):
        for name, value in given.items():
            if _problem(attempt, {name: value}) == str(error):
                return WorkbenchError(f"`{name}`: {error}")
    return error


def naming_the_cause(attempt: Callable[[dict[str, Any]], Value], given: dict[str, Any]) -> Value:
    try:
        return attempt(given)
    except WorkbenchError as error:
        raise with_its_cause(error, attempt, given) from None


def _problem(attempt: Callable[[dict[str, Any]], object], given: dict[str, Any]) -> str:
    try:
        attempt(given)
    except WorkbenchError as error:
        return str(error)
    return ""
