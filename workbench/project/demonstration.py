"""What the user entered for a test plan."""

from dataclasses import dataclass
from typing import Literal

from workbench.project.validation import require, require_amount, require_b_life_percent
from workbench.stats.planning.demonstration import MOST_UNITS

MOST_FAILURES = 10**6


@dataclass(frozen=True)
class Demonstration:
    """None means not given. `life` is the age of the reliability, the B-life or the mean life, as `goal` says.

    β is that of the data set `source`, or else `beta`. `time` and `finished_time` are on the test's own clock, which
    ages a unit `acceleration` times as fast as service does. A finished test's units and time default to the plan's.
    """

    goal: Literal["reliability", "b_life", "mean"] = "reliability"
    reliability: float | None = None
    percent: float = 10.0
    life: float | None = None
    unit: str = "hours"
    confidence: float = 0.9
    failures: int = 0
    beta: float | None = None
    source: int | None = None
    solve_for: Literal["units", "time"] = "units"
    time: float | None = None
    units: int | None = None
    acceleration: float = 1.0
    true_eta: float | None = None
    finished_units: int | None = None
    finished_time: float | None = None
    finished_failures: int | None = None

    def __post_init__(self) -> None:
        require(self.goal in ("reliability", "b_life", "mean"), "A goal is a reliability, a B-life or a mean life.")
        require(self.solve_for in ("units", "time"), "A plan is solved for the units or for the time.")
        require(self.reliability != 1, "No test can show a reliability of 100%. Choose a lower one, such as 99%.")
        require(self.confidence != 1, "No test can give 100% confidence. Choose a lower one, such as 90%.")
        require(
            self.reliability is None or 1e-9 <= self.reliability < 1, "The reliability must lie between 0% and 100%."
        )
        require(1e-9 <= self.confidence < 1, "The confidence must lie between 0% and 100%.")
        require_b_life_percent(self.percent)
        require(self.beta is None or 0.01 <= self.beta <= 1000, "β must be a number from 0.01 to 1,000.")
        require(1e-9 <= self.acceleration <= 1e12, "The acceleration factor must be above 0, and at most 1e12.")
        require_amount(self.life, "The goal's age or life", above_zero=True)
        require_amount(self.true_eta, "The true η", above_zero=True)
        for time in (self.time, self.finished_time):
            require_amount(time, "The test time", above_zero=True)
        for units in (self.units, self.finished_units):
            _require_count(units, "units", 1, MOST_UNITS)
        for failures in (self.failures, self.finished_failures):
            _require_count(failures, "failures", 0, MOST_FAILURES)

    @property
    def has_goal(self) -> bool:
        return (self.reliability if self.goal == "reliability" else self.life) is not None


def _require_count(count: int | None, name: str, least: int, most: int) -> None:
    holds = count is None or (least <= count <= most and count == int(count))
    require(holds, f"The number of {name} must be a whole number from {least} to {most:,}.")
