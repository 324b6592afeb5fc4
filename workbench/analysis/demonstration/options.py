"""A test plan from the options that the command and the API share."""

from dataclasses import replace

from workbench.analysis.demonstration.result import DemonstrationResult, demonstration_with
from workbench.project.demonstration import Demonstration
from workbench.project.validation import require


def planned(
    *,
    reliability: float | None,
    b_life: float | None,
    mean: float | None,
    at: float | None,
    confidence: float,
    beta: float | None,
    failures: int,
    time: float | None,
    units: int | None,
    acceleration: float,
    true_eta: float | None,
    failed: int | None,
    unit: str,
) -> DemonstrationResult:
    """Raises WorkbenchError unless there is a plan."""
    require(
        sum(goal is not None for goal in (reliability, b_life, mean)) == 1,
        "Give one goal: a reliability (--reliability), a B-life's percent (--b-life) or a mean life (--mean).",
    )
    require(mean is None or at is None, "A mean life has no age. Leave the age out (--at), or give another goal.")
    require(b_life is None or at is not None, "A B-life needs its age (--at) as well as its percent.")
    for name, value in (("reliability", reliability), ("confidence", confidence)):
        require(not 1 < (value or 0) <= 100, f"Give the {name} as a fraction, such as 0.9 for 90%.")
    has_both = time is not None and units is not None
    require(
        not has_both or failed is not None,
        "Give the time or the units, and the other is worked out. To judge a finished test, give both and the "
        "number that failed (--failed).",
    )
    inputs = Demonstration(
        goal="mean" if mean is not None else "b_life" if b_life is not None else "reliability",
        reliability=reliability,
        percent=Demonstration.percent if b_life is None else b_life,
        life=at if mean is None else mean,
        unit=unit,
        confidence=confidence,
        failures=failures,
        beta=beta,
        solve_for="time" if units is not None and time is None else "units",
        time=time,
        units=units,
        acceleration=acceleration,
        true_eta=true_eta,
        finished_failures=failed,
    )
    if has_both:  # without β, only a test of the goal's own length can be planned
        inputs = replace(inputs, finished_units=units, finished_time=time, time=time if beta else None)
    result = demonstration_with(inputs)
    problem = result.problem or result.finished_problem
    require(not problem, problem)
    return result
