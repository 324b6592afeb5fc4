"""The plans worth comparing, each with its cost and its reliability."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.plan.mission_bounds import MISSION_BOUNDS, MissionBounds
from workbench.analysis.questions import mission_length
from workbench.project.questions import Questions
from workbench.stats.models.distribution import Distribution
from workbench.stats.planning import decisions
from workbench.stats.planning.costs import Costs, cost_per_unit, cost_rate
from workbench.stats.planning.decisions import WORTHWHILE, Requirement, Service

Kind = Literal["run-to-failure", "own", "requirement", "assured", "burn-in", "replacement", "cheapest"]


@dataclass(frozen=True)
class Option:
    """`lower` is the lowest that the lower bound on a mission's reliability falls in service. None is not known."""

    kind: Kind
    service: Service
    cost_per_unit: float | None
    cost_rate: float | None
    lower: float | None = None

    @property
    def ages(self) -> tuple[float, float | None]:
        return self.service.burn_in, self.service.retirement

    @property
    def acts(self) -> bool:
        return self.ages != (0, None)


@dataclass(frozen=True)
class Goal:
    """What the user asks of a plan. Burn-in and replacement are each priced only if their own costs were given."""

    model: Distribution
    mission: float
    required: float | None
    costs: Costs | None
    prices_burn_in: bool
    prices_replacement: bool

    @property
    def ranks_by_rate(self) -> bool:
        """The cost rate covers both ages, but says nothing where units can serve for ever."""
        return self.prices_replacement and not (self.prices_burn_in and math.isinf(self.model.mean()))

    def cost_of(self, option: Option) -> float:
        cost = option.cost_rate if self.ranks_by_rate else option.cost_per_unit
        return math.inf if cost is None or math.isnan(cost) else cost

    def is_met_by(self, option: Option) -> bool:
        return option.service.worst_mission >= (self.required or 0)

    def option(self, kind: Kind, burn_in: float, retirement: float | None) -> Option:
        per_unit = rate = None
        if self.costs and self.prices_burn_in:
            per_unit = float(cost_per_unit(self.model, self.mission, self.costs, burn_in))
        if self.costs and self.prices_replacement:
            rate = float(cost_rate(self.model, self.costs, burn_in, retirement or math.inf))
        return Option(kind, decisions.service(self.model, self.mission, burn_in, retirement), per_unit, rate)


@dataclass(frozen=True)
class Plan:
    """Running to failure comes first among the `options`, then the user's own plan if there is one."""

    goal: Goal
    requirement: Requirement | None
    options: tuple[Option, ...]
    bounds: MissionBounds | None

    def option(self, kind: Kind) -> Option | None:
        return next((option for option in self.options if option.kind == kind), None)


def has_plan_inputs(questions: Questions) -> bool:
    costs = questions.cost_failure, questions.cost_planned, questions.cost_per_test_time, questions.cost_per_test_loss
    return any(given is not None for given in (questions.required, questions.burn_in, questions.retirement, *costs))


def goal_of(analysis: Analysis) -> Goal:
    given = analysis.settings.questions
    others = given.cost_planned, given.cost_per_test_time, given.cost_per_test_loss
    costs = None
    if given.cost_failure and any(cost is not None for cost in others):
        costs = Costs(given.cost_failure, *(cost or 0.0 for cost in others))
    return Goal(
        analysis.need(FIT).model,
        mission_length(analysis),
        given.required,
        costs,
        prices_burn_in=bool(costs) and any(cost is not None for cost in others[1:]),
        prices_replacement=bool(costs and costs.planned),
    )


def plan_of(analysis: Analysis) -> Plan:
    """From the stages that are done. The lower bounds are the stage MISSION_BOUNDS."""
    goal, questions = goal_of(analysis), analysis.settings.questions
    requirement, standard, last = _standard_options(goal)
    options = list(standard)
    if questions.burn_in is not None or questions.retirement is not None:
        options.insert(1, _own_option(goal, questions.burn_in or 0.0, questions.retirement))
    bounds = analysis.get(MISSION_BOUNDS) if analysis.settings.fit.sides != "upper" else None
    if bounds:
        options += _assured(goal, bounds)
        ends = [option.service.retirement or max(last, option.service.burn_in) for option in options]
        options = [
            replace(o, lower=bounds.lowest(o.service.burn_in, end)) for o, end in zip(options, ends, strict=True)
        ]
    return Plan(goal, requirement, tuple(options), bounds)


@lru_cache(maxsize=2)  # the plot, the table and the words each ask at every step of a drag
def _own_option(goal: Goal, burn_in: float, retirement: float | None) -> Option:
    return goal.option("own", burn_in, retirement)


@lru_cache(maxsize=8)  # a drag of the user's own ages changes none of these
def _standard_options(goal: Goal) -> tuple[Requirement | None, tuple[Option, ...], float]:
    model, costs = goal.model, goal.costs
    requirement = decisions.meet_requirement(model, goal.mission, goal.required) if goal.required else None
    options = [goal.option("run-to-failure", 0.0, None)]
    window = options[0].ages if requirement is None else None
    if requirement and requirement.windows:
        window = _rounded_inwards(model, requirement.windows[0].burn_in, requirement.windows[0].retirement)
        if window != options[0].ages:
            options.append(goal.option("requirement", *window))
    if costs:
        options += _cheapest_alone(goal, costs)
    if costs and window:
        cheapest = _cheapest_within(goal, costs, *window)
        rival = min((goal.cost_of(option) for option in options if goal.is_met_by(option)), default=math.inf)
        if goal.is_met_by(cheapest) and goal.cost_of(cheapest) < rival * (1 - WORTHWHILE):
            options.append(cheapest)
    return requirement, tuple(options), decisions.last_age(model)


def _cheapest_alone(goal: Goal, costs: Costs) -> Iterator[Option]:
    """The best burn-in with no retirement, and the reverse, where they pay."""
    model, on_test = goal.model, (costs.per_test_time, costs.per_test_loss)
    if goal.prices_burn_in and (age := decisions.cheapest_burn_in(model, goal.mission, *on_test, costs.failure).age):
        yield goal.option("burn-in", _rounded(age, _spread(model)), None)
    if goal.prices_replacement and (age := decisions.best_replacement(model, costs.planned, costs.failure).age):
        yield goal.option("replacement", 0.0, _rounded(age, _spread(model)))


def _cheapest_within(goal: Goal, costs: Costs, start: float, end: float | None) -> Option:
    model, retirement = goal.model, end
    last = end or max(decisions.last_age(model), start)
    if goal.ranks_by_rate:
        burn_in, retirement = decisions.cheapest_ages(model, costs, start, end, goal.prices_burn_in)
    else:
        burn_in = decisions.cheapest_burn_in_between(model, goal.mission, costs, start, last)
    spread = min(_spread(model), (retirement or math.inf) - burn_in)
    if retirement:
        retirement = min(_rounded(retirement, spread), end or math.inf)
    return goal.option("cheapest", max(_rounded(burn_in, spread), start), retirement)


@lru_cache(maxsize=8)
def _assured(goal: Goal, bounds: MissionBounds) -> tuple[Option, ...]:
    """The stretch of age, if any, in which the lower bound meets the requirement and units serve longest."""
    if not goal.required:
        return ()
    last = decisions.last_age(goal.model)
    windows = [(start, end) for start, end in bounds.windows(goal.required) if start < min(end, last)]
    if not windows:
        return ()
    start, end = max(windows, key=lambda window: float(np.diff(goal.model.working_time(window))[0]))
    ages = _rounded_inwards(goal.model, start, end if end < last else None)
    return () if ages == (0, None) else (goal.option("assured", *ages),)


def _spread(model: Distribution) -> float:
    return decisions.age_at_share(model, 0.5) - decisions.age_at_share(model, 0.1)


def _rounded(age: float, spread: float, whole: Callable[[float], int] = round) -> float:
    """To four digits, or more for ages that lie close together. An option is judged at the very ages that it shows."""
    if age <= 0 or spread <= 0:
        return age
    exponent = min(math.floor(math.log10(age)) - 3, math.floor(math.log10(spread)) - 2)
    return float(f"{whole(age / 10.0**exponent)}e{exponent}")


def _rounded_inwards(model: Distribution, start: float, end: float | None) -> tuple[float, float | None]:
    spread = min(_spread(model), (end or math.inf) - start)
    return _rounded(start, spread, math.ceil), None if end is None else _rounded(end, spread, math.floor)
