"""The search for γ, the location (threshold) of a three-parameter model."""

import math
from collections.abc import Callable

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import number
from workbench.stats.models.families import Family

_LOG_GAPS = np.concatenate((np.arange(-22.0, -10, 1.5), np.arange(-10, 8.1, 0.5)))


def best_gap(score: Callable[[float], float], span: float) -> float | None:
    """The distance from γ up to the first failure at the highest interior maximum of `score`, if it has one."""
    from scipy.optimize import minimize_scalar

    scores = np.array([score(span * math.exp(log_gap)) for log_gap in _LOG_GAPS])
    with np.errstate(invalid="ignore"):
        rise = np.minimum(scores[1:-1] - scores[:-2], scores[1:-1] - scores[2:])
        peaks = 1 + np.flatnonzero((rise > 1e-13 * np.abs(scores[1:-1])) & np.isfinite(rise))
    if not peaks.size:
        return None
    best = peaks[np.argmax(scores[peaks])]
    found = minimize_scalar(
        lambda log_gap: -max(score(span * math.exp(log_gap)), -1e100),
        bounds=(_LOG_GAPS[best - 1], _LOG_GAPS[best + 1]),
        method="bounded",
        options={"xatol": 1e-8},
    )
    return span * math.exp(found.x)


def no_gamma_straightens(family: Family) -> WorkbenchError:
    return WorkbenchError(
        "No γ (gamma, the location) straightens the points: the correlation has no maximum below the first failure. "
        f"Use the two-parameter {family.paper} model, or hold γ."
    )


def require_gamma_below(gamma: float, first_failure: float) -> None:
    if gamma and gamma >= first_failure:
        raise WorkbenchError(
            f"γ (gamma) is {number(gamma, 6)}, but no unit can fail before γ and the first failure is at "
            f"{number(first_failure, 6)}. Choose a smaller γ."
        )
