"""What the data must hold before a law can be fitted. Each refusal gives the way out."""

from collections.abc import Sequence

import numpy as np

from workbench.errors import WorkbenchError
from workbench.stats.arrays import Floats
from workbench.stats.estimation.stress.data import StressData
from workbench.stats.models.life_stress import design_of

_IN_STEP = 1e-6  # 1 - r²


def require_estimable(data: StressData, free: Sequence[int]) -> None:
    """`free` are the places of the stresses whose coefficients are estimated."""
    if not data.data.failures:
        raise WorkbenchError(
            "There are no failures, so life against stress cannot be fitted. For a lower bound on life at the use "
            "level, multiply the times by an acceleration factor you trust, take the Stress role away and use Weibayes."
        )
    for place in free:
        stress, (lowest, highest), (first, last) = data.stresses[place], data.tested[place], data.failing[place]
        hold = f"hold its {stress.law.coefficient_title.lower()} at a value you trust (--set COLUMN=VALUE)"
        if lowest == highest:
            raise WorkbenchError(
                f"Every unit ran at {stress.label(lowest)}, so the data cannot show how life depends on "
                f"“{stress.name}”. Add units at another level, {hold}, or take its Stress role away."
            )
        if np.ptp(stress.x_of([first, last])) <= 1e-12 * abs(stress.x_of(first)):
            raise WorkbenchError(
                f"Every failure is at {stress.label(first)}, so the data cannot measure how life depends on "
                f"“{stress.name}”. Test until units fail at another level, or {hold}."
            )
    if len(free) == 2 and unshared_variance(data, data.values[data.data.failed]) < _IN_STEP:
        one, other = (stress.name for stress in data.stresses)
        raise WorkbenchError(
            f"Among the failures, “{one}” and “{other}” move together, so their effects cannot be told apart. Add "
            "failures at a level that changes only one of them, hold one coefficient at a value you trust "
            "(--set COLUMN=VALUE), or keep one stress."
        )


def unshared_variance(data: StressData, values: Floats) -> float:
    """1 - r² of two stresses: on the laws' scales or as they were set, whichever is less."""
    both = (design_of(data.stresses, values)[0], values)
    return min(1 - float(np.corrcoef((each / np.abs(each).max(axis=0)).T)[0, 1]) ** 2 for each in both)
