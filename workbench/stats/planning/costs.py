"""What a burn-in and a retirement age cost."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.stats.arrays import Floats, floats
from workbench.stats.models.distribution import Distribution


@dataclass(frozen=True)
class Costs:
    """Of a failure in service, a planned replacement, one unit's time in burn-in, and a unit lost there."""

    failure: float
    planned: float = 0.0
    per_test_time: float = 0.0
    per_test_loss: float = 0.0


def cost_per_unit(model: Distribution, mission: float, costs: Costs, burn_in: ArrayLike) -> Floats:
    """For each unit shipped: the time on test, the units lost on it, and failures in the first mission."""
    on_test = costs.per_test_time * model.working_time(burn_in) + costs.per_test_loss * model.fraction_failed(burn_in)
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        return on_test / model.reliability(burn_in) + costs.failure * (1 - model.mission_reliability(burn_in, mission))


def cost_rate(model: Distribution, costs: Costs, burn_in: ArrayLike, retirement: ArrayLike) -> Floats:
    """In the long run, for each unit of time in service. The ages broadcast, and an infinite retirement is none.

    A unit is replaced when it fails or retires, by one that has come through the same burn-in.
    """
    start, end = floats(burn_in), floats(retirement)
    retires = np.isfinite(end)
    finite_end = np.where(retires, end, 0.0)
    tested, worked = model.working_time(start), model.working_time(finite_end)
    if not retires.all():
        worked = np.where(retires, worked, _whole_working_time(model))
    retired = np.where(retires, model.reliability(finite_end), 0.0)
    failed = np.where(retires, model.fraction_failed(finite_end), 1.0)
    lost = model.fraction_failed(start) - model.fraction_failed(0)
    spent = costs.per_test_time * tested + costs.per_test_loss * lost
    spent = spent + costs.planned * retired + costs.failure * (failed - lost)
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        return np.where(worked > tested, spent / (worked - tested), np.inf)


def _whole_working_time(model: Distribution) -> float:
    mean = model.mean()
    if model.earliest >= 0 or np.isinf(mean):
        return mean
    return float(model.working_time(max(float(model.quantile(1 - 1e-12)), 0)))
