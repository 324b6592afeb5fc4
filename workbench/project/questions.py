"""What the user asks of a fitted model: predictions, a mission, and the costs of a plan."""

import math
from dataclasses import dataclass

from workbench.project.validation import require, require_amount, require_b_life_percent


@dataclass(frozen=True)
class Questions:
    """None means not given. `required` is the reliability that the mission needs."""

    ages: tuple[float, ...] = ()
    percents: tuple[float, ...] = (10.0,)
    mission: float | None = None
    required: float | None = None
    burn_in: float | None = None
    retirement: float | None = None
    cost_per_test_time: float | None = None
    cost_per_test_loss: float | None = None
    cost_planned: float | None = None
    cost_failure: float | None = None
    table_step: float | None = None
    table_at_failures: bool = False

    def __post_init__(self) -> None:
        require(all(abs(age) <= 1e100 for age in self.ages), "An age must be an ordinary number.")
        for percent in self.percents:
            require_b_life_percent(percent)
        require(max(len(self.ages), len(self.percents)) <= 1000, "Ask for at most 1,000 ages or B-lives at a time.")
        require(
            self.required is None or 0 < self.required < 1, "The required reliability must lie between 0% and 100%."
        )
        require_amount(self.mission, "The mission length", above_zero=True)
        require_amount(self.table_step, "The step", above_zero=True)
        require_amount(self.burn_in, "The burn-in")
        require_amount(self.retirement, "The retirement age", above_zero=True)
        require((self.burn_in or 0) < (self.retirement or math.inf), "Retirement must come after the burn-in.")
        for cost in (self.cost_per_test_time, self.cost_per_test_loss):
            require_amount(cost, "A cost")
        require_amount(self.cost_planned, "The cost of a planned replacement", above_zero=True)
        require_amount(self.cost_failure, "The cost of a failure", above_zero=True)
