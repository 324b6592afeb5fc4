"""Burn-in, retirement and replacement, for any model."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from workbench.stats.arrays import Flags, Floats, Ints
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.planning.costs import Costs, cost_per_unit, cost_rate

WORTHWHILE = 0.005  # a smaller saving than this is no reason to act
_LAST_FRACTION = 0.999


@dataclass(frozen=True)
class Service:
    """Units serve from `burn_in` to `retirement`, which is None if they are never retired."""

    burn_in: float
    retirement: float | None
    lost: float
    retired: float
    first_mission: float
    worst_mission: float


@dataclass(frozen=True)
class Requirement:
    """The stretches of age in which a mission meets the requirement, the most useful first, and the best on offer.

    No age beyond `last_age` was looked at.
    """

    windows: tuple[Service, ...]
    best_age: float
    best_reliability: float
    last_age: float


@dataclass(frozen=True)
class CostOptimum:
    """The cheapest age and its cost. If acting does not pay, `age` is None and the cost is that of doing nothing."""

    age: float | None
    cost: float


@dataclass(frozen=True)
class Period:
    """A stretch of age in which one part causes more failures than any other."""

    part: int
    start: float
    end: float


def age_at_share(model: Distribution, share: float) -> float:
    """The age by which this share of the units that can fail has failed."""
    return max(float(model.quantile(share * model.fraction_ever_failed())), 1e-100)


def last_age(model: Distribution) -> float:
    """Where the search for an age ends: when 99.9% of the units have failed, or else all that ever will."""
    immune = model.fraction_ever_failed() < _LAST_FRACTION + 1e-4
    return age_at_share(model, 1 - 1e-9 if immune else _LAST_FRACTION)


def _ages(end: float, model: Distribution) -> Floats:
    fractions = np.concatenate(
        (np.geomspace(1e-6, 1e-3, 40), np.linspace(0.002, 0.998, 250), 1 - np.geomspace(1e-3, 1e-9, 40))
    )
    own = model.quantile(fractions * model.fraction_ever_failed())
    spread = np.concatenate(([0], np.geomspace(end * 1e-7, end, 300), np.linspace(0, end, 500), own))
    return np.unique(spread[(spread >= 0) & (spread <= end)])


def _ages_between(model: Distribution, start: float, end: float) -> Floats:
    ages = _ages(end, model)
    return np.unique(np.concatenate((ages[ages > start], np.linspace(start, end, 20))))


def _around(ages: Floats, index: int) -> Floats:
    return np.linspace(ages[max(index - 1, 0)], ages[min(index + 1, ages.size - 1)], 33)


def _crossing(holds: Callable[[Floats], Flags | Ints], low: float, high: float) -> float:
    """Where a condition changes between two ages."""
    for _ in range(6):
        ages = np.linspace(low, high, 65)
        state = holds(ages)
        changed = max(int(np.argmax(state != state[0])), 1)
        low, high = float(ages[changed - 1]), float(ages[changed])
    return (low + high) / 2


def _lowest(cost: Callable[[Floats], Floats], ages: Floats) -> tuple[float, float]:
    for _ in range(5):
        with np.errstate(invalid="ignore", divide="ignore"):
            costs = np.nan_to_num(cost(ages), nan=np.inf, posinf=np.inf)
        best = int(np.argmin(costs))
        found = float(ages[best]), float(costs[best])
        ages = _around(ages, best)
    return found


def service(model: Distribution, mission: float, burn_in: float, retirement: float | None) -> Service:
    last = max(last_age(model), burn_in) if retirement is None else retirement
    ages = _ages(last, model)
    ages = np.concatenate(([burn_in], ages[ages > burn_in]))
    first = float(np.nan_to_num(model.mission_reliability(burn_in, mission)))
    worst = _lowest(lambda ages: np.nan_to_num(model.mission_reliability(ages, mission)), ages)[1]
    retired = 0.0 if retirement is None else float(model.reliability(retirement))
    lost = float(model.fraction_failed(burn_in))
    return Service(burn_in, retirement, lost, retired, first, worst)


def meet_requirement(model: Distribution, mission: float, required: float) -> Requirement:
    def met(ages: Floats) -> Flags:
        return model.mission_reliability(ages, mission) >= required

    ages = _ages(last_age(model), model)
    best_age, shortfall = _lowest(lambda ages: -model.mission_reliability(ages, mission), ages)
    ages = np.unique(np.append(ages, best_age))
    state = met(ages)
    ends: list[float | None] = [_crossing(met, ages[i], ages[i + 1]) for i in np.flatnonzero(state[1:] != state[:-1])]
    if state[0]:
        ends.insert(0, 0.0)
    if state[-1]:
        ends.append(None)
    windows = [service(model, mission, start or 0.0, end) for start, end in zip(ends[::2], ends[1::2], strict=True)]

    def time_served(window: Service) -> float:
        return float(np.diff(model.working_time([window.burn_in, window.retirement or ages[-1]]))[0])

    return Requirement(tuple(sorted(windows, key=time_served, reverse=True)), best_age, -shortfall, float(ages[-1]))


def cheapest_burn_in(
    model: Distribution, mission: float, per_time: float, per_loss: float, per_failure: float
) -> CostOptimum:
    """Minimises, for each unit shipped, the cost of test time, of units lost on test and of a failed first mission."""
    cost = partial(cost_per_unit, model, mission, Costs(per_failure, 0, per_time, per_loss))
    age, least = _lowest(cost, _ages(last_age(model), model))
    return _if_worthwhile(age, least, float(cost(np.zeros(1))[0]))


def best_replacement(model: Distribution, planned: float, failure: float) -> CostOptimum:
    """Minimises the cost per unit of time of replacing at an age, or at failure if that comes first."""
    rate = partial(cost_rate, model, Costs(failure, planned), 0.0)
    age, least = _lowest(rate, _ages(last_age(model), model)[1:])
    return _if_worthwhile(age, least, float(rate(np.inf)))


def _if_worthwhile(age: float, cost: float, cost_without: float) -> CostOptimum:
    return CostOptimum(age, cost) if cost < cost_without * (1 - WORTHWHILE) else CostOptimum(None, cost_without)


def cheapest_burn_in_between(model: Distribution, mission: float, costs: Costs, start: float, end: float) -> float:
    return _lowest(partial(cost_per_unit, model, mission, costs), _ages_between(model, start, end))[0]


def cheapest_ages(
    model: Distribution, costs: Costs, start: float, end: float | None, vary_burn_in: bool
) -> tuple[float, float | None]:
    """The burn-in and retirement from `start` to `end` with the lowest cost rate. None is no retirement."""
    ends = _ages_between(model, start, last_age(model) if end is None else end)
    starts = ends[:-1] if vary_burn_in and ends.size > 1 else np.array([start])
    for _ in range(4):
        offered = np.append(ends, np.inf) if end is None else ends
        rates = np.nan_to_num(cost_rate(model, costs, starts[:, None], offered), nan=np.inf, posinf=np.inf)
        row, column = divmod(int(np.argmin(rates)), offered.size)
        burn_in, retirement, least = float(starts[row]), float(offered[column]), float(rates[row, column])
        starts, ends = _around(starts, row), _around(ends, min(column, ends.size - 1))
    if end is None and not least < float(cost_rate(model, costs, burn_in, np.inf)) * (1 - WORTHWHILE):
        return burn_in, None
    return burn_in, retirement


def periods(model: Compound, end: float) -> tuple[Period, ...]:
    def leader(ages: Floats) -> Ints:
        return np.asarray(np.argmax(model.log_part_densities(ages), axis=0))

    # Before the first thousandth of the failures, which part leads is an artefact of the shapes.
    ages = _ages(end, model)
    ages = ages[ages >= min(max(age_at_share(model, 0.001), ages[1]), end)]
    leaders = leader(ages)
    changes = np.flatnonzero(leaders[1:] != leaders[:-1])
    edges = [float(ages[0]), *(_crossing(leader, ages[i], ages[i + 1]) for i in changes), end]
    return tuple(Period(int(part), edges[n], edges[n + 1]) for n, part in enumerate(leaders[np.append(0, changes + 1)]))


def interval_rates(model: Distribution, ages: Floats) -> Floats:
    """The share of the units working at the previous age (0 for the first) that fail by each age."""
    with np.errstate(invalid="ignore"):
        return 0.0 - np.expm1(np.diff(model.log_reliability(np.append(0, ages))))


def helpful_burn_in(model: Distribution, mission: float, longest: float) -> Service | None:
    """The shortest burn-in with nine tenths of the best gain. Those tried end by `longest` and lose at most half.

    None if none of them prevents even a twentieth of the failures in the first mission.
    """
    ages = _ages(min(float(model.quantile(0.5)), last_age(model), longest), model)
    risks = 1 - model.mission_reliability(ages, mission)
    if not risks.size or not risks.min() < 0.95 * risks[0]:
        return None
    enough = risks[0] - 0.9 * (risks[0] - risks.min())
    after = int(np.argmax(risks <= enough))
    age = _crossing(lambda ages: 1 - model.mission_reliability(ages, mission) <= enough, ages[after - 1], ages[after])
    return service(model, mission, age, None)
