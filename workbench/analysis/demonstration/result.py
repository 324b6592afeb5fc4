"""A test plan: the units and time that demonstrate a goal, and what a finished test has shown."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TYPE_CHECKING

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted, percent, rounded_down, rounded_up, with_unit
from workbench.project.demonstration import Demonstration
from workbench.project.validation import require
from workbench.stats.planning.demonstration import (
    MOST_UNITS,
    Goal,
    demonstrates,
    hazard_passing,
    pass_probability,
    units_needed,
)

if TYPE_CHECKING:
    from workbench.analysis.analysis import Analysis

GOOD_CHANCE = 0.9
SHAPE_DOUBT = 0.25
"""A β without bounds is tried at this share more and less."""
_SAMPLE_GOALS = {
    "reliability": "90% reliability at an age of 1,000 hours",
    "b_life": "a B10 life of 1,000 hours",
    "mean": "a mean life of 1,000 hours",
}
_LEAST_FULL, _MOST_FULL = 1 - 1e-12, 1.001  # a time may have been shown rounded up, and typed back


@dataclass(frozen=True)
class LifeTest:
    """`time` is on the test's clock. It is None where the goal names no age, as for a one-shot device."""

    units: int
    time: float | None
    failures: int


@dataclass(frozen=True)
class Shape:
    """`source` names the data set that β came from, and `bounds` are two-sided, at `confidence`."""

    beta: float
    source: str = ""
    bounds: tuple[float, float] | None = None
    confidence: float = math.nan
    doubted: bool = False


@dataclass(frozen=True)
class Claim:
    """The goal, with all that is assumed in judging a test against it."""

    inputs: Demonstration
    beta: float | None

    @property
    def goal(self) -> Goal:
        inputs, life = self.inputs, self.inputs.life or 1.0
        if inputs.goal == "reliability":
            # In binary, 1 - 0.999999999 is wrong in its eighth digit.
            return Goal(life, float(1 - Decimal(str(inputs.reliability))))
        return Goal(life, inputs.percent / 100 if inputs.goal == "b_life" else None)

    @property
    def full_time(self) -> float | None:
        """The test time that equals the goal's age."""
        return self.inputs.life and self.inputs.life / self.inputs.acceleration

    def length(self, time: float | None) -> float:
        """A test time as a multiple of the goal's age."""
        return time / self.full_time if time and self.full_time else 1.0

    def hazard(self, time: float | None) -> float:
        """What a unit that just meets the goal gathers in the test. Without β, the least that it could."""
        goal, length = self.goal, self.length(time)
        if self.beta is None:
            return float(goal.hazard_at(goal.life, 1)) if length >= _LEAST_FULL else 0.0
        return float(goal.hazard_at(goal.life * length, self.beta))

    def confidence(self, test: LifeTest) -> float:
        return 1 - float(pass_probability(test.units, test.failures, self.hazard(test.time)))

    def is_shown_by(self, test: LifeTest) -> bool:
        return demonstrates(test.units, test.failures, self.hazard(test.time), self.inputs.confidence)

    def life_passing(self, test: LifeTest, probability: float) -> float:
        """The true life, in the goal's measure, that passes the test with this probability."""
        assert self.beta
        hazard = float(hazard_passing(test.units, test.failures, probability))
        return self.goal.life_with(hazard, self.goal.life * self.length(test.time), self.beta)

    def reliability_passing(self, test: LifeTest, probability: float) -> float:
        """The same as a reliability at the goal's age or, without β, at the test's."""
        with np.errstate(divide="ignore", over="ignore"):
            log_hazard = np.log(hazard_passing(test.units, test.failures, probability))
            return float(np.exp(-np.exp(log_hazard - (self.beta or 0) * math.log(self.length(test.time)))))

    def shown(self, test: LifeTest) -> float:
        """The lower confidence bound that the test puts on the goal's reliability or, if `by_life`, its life."""
        passing = self.life_passing if self.by_life else self.reliability_passing
        return passing(test, 1 - self.inputs.confidence)

    @property
    def by_life(self) -> bool:
        return bool(self.beta) and self.inputs.goal != "reliability"

    def chance_of_passing(self, test: LifeTest) -> float | None:
        """At the true η, if one is given."""
        if not (self.beta and self.inputs.true_eta and test.time):
            return None
        truth = Goal(self.inputs.true_eta, -math.expm1(-1))
        hazard = truth.hazard_at(test.time * self.inputs.acceleration, self.beta)
        return float(pass_probability(test.units, test.failures, hazard))

    def plan(self, failures: int) -> LifeTest:
        return self._solve_units(failures) if self.inputs.solve_for == "units" else self._solve_time(failures)

    def _solve_units(self, failures: int) -> LifeTest:
        inputs, time = self.inputs, self.inputs.time or self.full_time
        if self.beta is None and not _LEAST_FULL <= self.length(time) <= _MOST_FULL:
            raise WorkbenchError(
                "A test time other than the goal's age needs the Weibull shape. Give β (--beta), or leave the test "
                f"time out to test for {with_unit(rounded_up(self.full_time or 0, 6), inputs.unit, 6)}."
            )
        units = units_needed(failures, self.hazard(time), inputs.confidence)
        if units is None:
            longer = "Test for longer" if self.beta else "Give β (--beta) and test for longer"
            raise WorkbenchError(f"This goal needs more than {MOST_UNITS:,} units. {longer}, or lower the goal.")
        return LifeTest(units, time, failures)

    def _solve_time(self, failures: int) -> LifeTest:
        inputs, units = self.inputs, self.inputs.units
        if units is None:
            raise WorkbenchError("Type the number of units, or solve for the units instead.")
        require(
            units > failures,
            f"A test of {counted(units, 'unit')} that allows {counted(failures, 'failure')} cannot be failed, so it "
            f"shows nothing. Test at least {counted(failures + 1, 'unit')}, or allow fewer failures.",
        )
        if self.beta is None:
            test = LifeTest(units, self.full_time, failures)
            if self.is_shown_by(test):
                return test
            needed = units_needed(failures, self.hazard(None), inputs.confidence)
            reached = percent(rounded_down(self.confidence(test), 3))
            raise WorkbenchError(
                f"With {counted(units, 'unit')} the confidence is only {reached}. "
                f"{f'Test {needed:,}' if needed else 'Lower the goal'}, or give the Weibull shape β (--beta) and the "
                "goal's age, so that a longer test can make up for fewer units."
            )
        hazard = hazard_passing(units, failures, 1 - inputs.confidence)
        time = float(self.goal.age_at(hazard, self.beta)) / inputs.acceleration
        require(1e-100 < time < 1e100, "The test time is beyond any clock. Check β, the goal and the number of units.")
        return LifeTest(units, time, failures)


@dataclass(frozen=True)
class WrongShape:
    """The β within `span` that weakens the claim most, the confidence left, and the plan for that β if there is one."""

    span: tuple[float, float]
    beta: float
    confidence: float
    plan: LifeTest | None


@dataclass(frozen=True, eq=False)
class DemonstrationResult:
    """With no `plan`, `problem` says why. `options` are the plans for nearby numbers of failures, and the plan itself.

    A `finished` test is judged even where there is no plan.
    """

    claim: Claim
    shape: Shape | None = None
    plan: LifeTest | None = None
    problem: str = ""
    options: tuple[LifeTest, ...] = ()
    wrong_shape: WrongShape | None = None
    finished: LifeTest | None = None
    finished_problem: str = ""
    analyses: tuple["Analysis", ...] = ()


def demonstration_with(inputs: Demonstration, fitted: Shape | None = None) -> DemonstrationResult:
    """`fitted` is a data set's β, in place of the one that was typed."""
    shape = fitted or (Shape(inputs.beta) if inputs.beta else None)
    result = DemonstrationResult(Claim(inputs, None), shape)
    try:
        claim = _claim(inputs, shape)
    except WorkbenchError as error:
        return replace(result, problem=str(error))
    result = replace(result, claim=claim)
    try:
        plan = claim.plan(inputs.failures)
        result = replace(result, plan=plan, options=_options(claim), wrong_shape=_wrong_shape(claim, shape, plan))
    except WorkbenchError as error:
        result = replace(result, problem=str(error))
    try:
        return replace(result, finished=_finished(inputs, result.plan))
    except WorkbenchError as error:
        return replace(result, finished_problem=str(error))


def _claim(inputs: Demonstration, shape: Shape | None) -> Claim:
    require(inputs.has_goal, f"Type the goal that the test must show, such as {_SAMPLE_GOALS[inputs.goal]}.")
    require(
        bool(shape) or inputs.goal != "mean", "A mean life needs the Weibull shape. Give β (--beta): 1 for an MTBF."
    )
    given_time = inputs.time if inputs.solve_for == "units" else None
    if inputs.life is None:
        uses_age = shape or given_time or inputs.finished_time or inputs.acceleration != 1
        require(
            not uses_age,
            "Give the age at which the reliability must hold (--at). A plan for pass-or-fail trials needs no age, "
            "but takes no β, test time or acceleration.",
        )
    require(bool(shape) or not inputs.true_eta, "A true η needs the Weibull shape. Give β (--beta), or leave η out.")
    return Claim(inputs, shape.beta if shape else None)


def _options(claim: Claim) -> tuple[LifeTest, ...]:
    allowed, found = claim.inputs.failures, []
    for failures in range(4) if allowed < 4 else (0, allowed - 1, allowed, allowed + 1):
        with suppress(WorkbenchError):  # too few units to allow so many
            found.append(claim.plan(failures))
    return tuple(found)


def _wrong_shape(claim: Claim, shape: Shape | None, plan: LifeTest) -> WrongShape | None:
    if not shape:
        return None
    span = shape.bounds or (shape.beta * (1 - SHAPE_DOUBT), shape.beta * (1 + SHAPE_DOUBT))
    # For a mean life the worst β can lie inside the span.
    others = (replace(claim, beta=beta) for beta in np.linspace(*span, 41).tolist())
    worst, safer = min(others, key=lambda other: other.hazard(plan.time)), None
    with suppress(WorkbenchError):
        safer = worst.plan(plan.failures)
    return WrongShape(span, worst.beta or shape.beta, worst.confidence(plan), safer)


def _finished(inputs: Demonstration, plan: LifeTest | None) -> LifeTest | None:
    units, time, failures = inputs.finished_units, inputs.finished_time, inputs.finished_failures
    if failures is None:
        require(not (units or time), "Type how many units failed in the finished test: 0 if none did.")
        return None
    if plan:
        units, time = units or plan.units, time or time_to_run(inputs, plan)
    if not units or (inputs.life and not time):
        raise WorkbenchError("Type the finished test's units and time, since there is no plan to take them from.")
    require(failures <= units, f"{counted(failures, 'failure')} cannot come from {counted(units, 'unit')}. Check both.")
    return LifeTest(units, time, failures)


def time_to_run(inputs: Demonstration, plan: LifeTest) -> float | None:
    """The time as it is stated: one that was worked out is rounded up, since a shorter test would fall short."""
    return plan.time if plan.time in (None, inputs.time, inputs.life) else rounded_up(plan.time or 0)
