"""The words for a goal and a test, which plots and reports share."""

import math

from workbench.analysis.demonstration.result import Claim
from workbench.formatting import counted, number, percent, rounded_down, with_unit
from workbench.project.demonstration import Demonstration


def at_least(fraction: float) -> str:
    """Rounded down, so that 89.96% never reads as the 90% that was asked for."""
    extra = -math.floor(math.log10(max(1 - fraction, 1e-11))) - 2
    digits = 3 + max(extra, 0)
    return percent(min(rounded_down(fraction, digits), 1 - 1e-12), digits) if fraction > 1e-6 else "0%"


def as_typed(fraction: float) -> str:
    return f"{number(100 * fraction, 14)}%"


def life_name(claim: Claim) -> str:
    fraction = claim.goal.fraction
    return "mean life" if fraction is None else f"B{number(100 * fraction, 6)} life"


def goal_words(claim: Claim) -> str:
    inputs = claim.inputs
    life = with_unit(inputs.life, inputs.unit, 10) if inputs.life else ""
    if inputs.goal == "reliability":
        return f"{as_typed(inputs.reliability or 0)} reliability" + (f" at {life}" if life else "")
    return f"a {life_name(claim)} of {life}"


def size_words(inputs: Demonstration, units: int, time: float | None) -> str:
    return counted(units, "unit") + (f" for {with_unit(time, inputs.unit, 10)}" if time else "")
