"""The arguments of a fit, as the request that the command makes too."""

from collections.abc import Mapping
from typing import Any, get_args

import numpy as np

from workbench.api import arguments, columns
from workbench.api.arguments import Check, by_name, choice, flag, label, number, several, text, whole
from workbench.errors import WorkbenchError
from workbench.project.fit_options import BoundsKind, FitOptions
from workbench.project.project import DataSet
from workbench.scripting.fit_request import FitRequest
from workbench.stats.estimation.methods import METHODS
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.inference.confidence.bounds import Sides
from workbench.stats.models.life_stress import LAWS
from workbench.stats.models.papers import PAPERS
from workbench.stats.models.part_families import PART_FAMILIES
from workbench.stats.nonparametric.ranks import RankRule, TieRule
from workbench.tables.options import CHART_ANSWERS


def _resamples(name: str, value: Any) -> int | str:
    if isinstance(value, str) and value == "auto":
        return value
    if isinstance(value, bool):
        return FitOptions.resamples if value else 0
    try:
        return whole(name, value)
    except WorkbenchError:
        raise arguments.refusal(name, 'a number of resamples, such as 999, or "auto"', value) from None


FIT_CHECKS: dict[str, Check[Any]] = {
    "model": choice(MODEL_KINDS),
    "method": choice(METHODS),
    "ranks": choice(get_args(RankRule)),
    "ties": choice(get_args(TieRule)),
    "split": several(number),
    "parts": lambda name, value: whole(name, value) or None,
    "families": several(choice(PART_FAMILIES)),
    "part_names": several(label),
    "held": by_name(number),
    "free": several(text),
    "max_shape": number,
    "mode": label,
    "by_mode": flag,
    "exclude": lambda name, rows: columns.flat(name, [rows] if np.isscalar(rows) else _listed(rows)),
    "grouped": flag,
    "nevada": choice(CHART_ANSWERS["nevada"]),
    "stress": by_name(choice(LAWS)),
    "use": by_name(number),
    "stress_unit": by_name(text),
    "at": several(number),
    "b_life": several(number),
    "mission": number,
    "required": number,
    "bounds": choice(get_args(BoundsKind)),
    "confidence": number,
    "sides": choice(get_args(Sides)),
    "alpha": number,
    "bootstrap": _resamples,
    "rank_models": flag,
    "paper": lambda name, value: None if isinstance(value, str) and not value else choice(PAPERS)(name, value),
}
FORECAST_CHECKS: dict[str, Check[Any]] = {
    "length": number,
    "periods": whole,
    "warranty": number,
    "ship": several(number),
    "cost": number,
    "spares": number,
    "as_of": arguments.day,
    "back_test": whole,
}


def _listed(rows: Any) -> Any:
    return sorted(rows, key=str) if isinstance(rows, set | frozenset) else rows


def _row_ranges(rows: Any, size: int) -> tuple[range, ...]:
    """From row numbers, which count from 1, or from a flag for each row."""
    if rows.size and isinstance(rows[0], bool | np.bool_):
        if rows.size != size:
            raise WorkbenchError(
                f"`exclude` has {rows.size:,} flags, but the data have {size:,} rows. Give one for each."
            )
        return tuple(range(row, row + 1) for row in np.flatnonzero(columns.flags_of("exclude", rows)).tolist())
    numbers = several(whole)("exclude", rows)
    if min(numbers, default=1) < 1:
        raise WorkbenchError(
            "`exclude` counts rows from 1, as the messages do. It also takes True or False for each row."
        )
    return tuple(range(row - 1, row) for row in numbers)


def fit_request(dataset: DataSet, given: Mapping[str, Any]) -> tuple[FitRequest, DataSet]:
    """The request, and the data set as it changes it."""
    options = arguments.checked(FIT_CHECKS, given)
    if "exclude" in options:
        options["exclude"] = _row_ranges(options["exclude"], len(dataset.sheet))

    def attempt(chosen: dict[str, Any]) -> tuple[FitRequest, DataSet]:
        request = FitRequest(**chosen)
        return request, request.applied_to(dataset)

    return arguments.naming_the_cause(attempt, options)


def forecast_request(dataset: DataSet, given: Mapping[str, Any], bounds: str) -> tuple[FitRequest, DataSet]:
    def attempt(chosen: dict[str, Any]) -> tuple[FitRequest, DataSet]:
        rest = {name: value for name, value in chosen.items() if name not in ("length", "cost")}
        request = FitRequest(forecast=chosen.get("length", 1.0), failure_cost=chosen.get("cost"), bounds=bounds, **rest)
        return request, request.applied_to(dataset)

    number("length", given["length"])  # `checked` would take None for not given
    return arguments.naming_the_cause(attempt, arguments.checked(FORECAST_CHECKS, given))
