"""Demonstration test plans for the API."""

from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any

from workbench.analysis.demonstration.options import planned
from workbench.analysis.demonstration.result import DemonstrationResult
from workbench.api import arguments, notebook, output
from workbench.api.wording import advising_arguments, in_python
from workbench.errors import WorkbenchError
from workbench.formatting import number
from workbench.reports.writers.plain_text import laid_out
from workbench.reports.writers.plan_console import plan_as_json, plan_summary
from workbench.scripting.outputs import plan_picture, plan_project, write_picture, write_project, write_project_report

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from workbench.plotting.pictures import Picture

_CHECKS: dict[str, arguments.Check[Any]] = {
    **dict.fromkeys(("reliability", "b_life", "mean", "at", "confidence", "beta"), arguments.number),
    **dict.fromkeys(("time", "acceleration", "true_eta"), arguments.number),
    **dict.fromkeys(("failures", "units", "failed"), arguments.whole),
    "unit": arguments.text,
}
_NOT_GIVEN: dict[str, Any] = {
    **dict.fromkeys(_CHECKS),
    "confidence": 0.9,
    "failures": 0,
    "acceleration": 1.0,
    "unit": "",
}


@dataclass(frozen=True, repr=False)
class DemonstrationPlan:
    """A test plan from `plan_test`. Printing it gives the command's summary.

    Attributes:
        units: The number of units to test.
        time: Each unit's test time; None for pass-or-fail trials.
        confidence: The confidence that the plan reaches.
        pass_probability: The chance of passing at the true η, if one was given.

    >>> plan_test(reliability=0.9).units
    22
    """

    units: int
    time: float | None
    confidence: float
    pass_probability: float | None
    _result: DemonstrationResult

    def _picture(self, kind: str) -> "Picture":
        return plan_picture(self._result, arguments.choice(("size", "passing", "beta"))("kind", kind))

    @advising_arguments
    def draw(self, kind: str = "size", figure: "Figure | None" = None) -> "Figure":
        """Draws a plot, and returns its matplotlib Figure.

        Args:
            kind: "size" (units against test time), "passing" (the chance of passing) or "beta" (a wrong β).
            figure: The Figure to clear and draw on; by default a new one.
        """
        return output.drawn(self._picture(kind), plan_project(self._result), figure)

    @advising_arguments
    def write_plot(self, path: str | PathLike[str], kind: str = "size") -> None:
        """Writes a plot as the command does.

        Args:
            path: A .png, .pdf or .svg file.
            kind: As for `draw`.
        """
        write_picture(arguments.file_path("path", path), self._picture(kind), plan_project(self._result))

    @advising_arguments
    def write_report(self, path: str | PathLike[str], **title_block: str) -> None:
        """Writes the plan's report.

        Args:
            path: A .pdf or .html file.
            title_block: As for `Result.write_report`.
        """
        project = output.with_title_block(plan_project(self._result), title_block)
        write_project_report(arguments.file_path("path", path), project, {})

    @advising_arguments
    def save(self, path: str | PathLike[str]) -> None:
        """Saves a project that the window opens at this plan.

        Args:
            path: A .ppw file.
        """
        write_project(arguments.file_path("path", path), plan_project(self._result))

    def to_dict(self) -> dict[str, Any]:
        """What `workbench plan --json` prints."""
        return plan_as_json(self._result)

    def __str__(self) -> str:
        return laid_out(plan_summary(self._result), in_python)

    def __repr__(self) -> str:
        time = "" if self.time is None else f", time={number(self.time).replace(',', '')}"
        return f"<DemonstrationPlan: units={self.units}{time}, confidence={number(self.confidence)}>"

    def _repr_html_(self) -> str:
        return notebook.as_html(plan_summary(self._result))


@advising_arguments
def plan_test(
    *,
    reliability: float | None = None,
    b_life: float | None = None,
    mean: float | None = None,
    at: float | None = None,
    confidence: float = 0.9,
    beta: float | None = None,
    failures: int = 0,
    time: float | None = None,
    units: int | None = None,
    acceleration: float = 1.0,
    true_eta: float | None = None,
    failed: int | None = None,
    unit: str = "",
) -> DemonstrationPlan:
    """Works out how many units to test, or for how long, to show a goal, as `workbench plan` does.

    Args:
        reliability: The goal as a reliability, such as 0.9.
        b_life: Or the goal as a B-life: 10 for a B10 life of the age `at`.
        mean: Or the goal as a mean life, which needs `beta`.
        at: The age of the reliability or the B-life.
        confidence: The confidence to reach, as a fraction.
        beta: The Weibull shape. Without it the plan is binomial.
        failures: The failures allowed.
        time: Each unit's test time, to solve for the units.
        units: The units on test, to solve for the time.
        acceleration: The service time for each unit of test time.
        true_eta: The true Weibull scale, for the chance of passing.
        failed: The failures in a finished test of `units` and `time`, to judge it.
        unit: The unit of time, such as "hours".

    >>> plan_test(reliability=0.9, at=1000, beta=2, time=1500)
    <DemonstrationPlan: units=10, time=1500, confidence=0.9066>
    """
    given = arguments.checked(_CHECKS, locals())
    try:
        result = planned(**_NOT_GIVEN | given)
    except WorkbenchError as error:
        raise arguments.with_its_cause(error, _plan_around, given) from None
    claim, plan = result.claim, result.plan
    assert plan
    return DemonstrationPlan(plan.units, plan.time, claim.confidence(plan), claim.chance_of_passing(plan), result)


def _plan_around(given: dict[str, Any]) -> DemonstrationResult:
    """A sound plan but for the given arguments."""
    goal: dict[str, Any] = {} if given.keys() & {"b_life", "mean"} else {"reliability": 0.9}
    goal |= {"beta": 1.0, "at": None if "mean" in given else 1.0}
    return planned(**_NOT_GIVEN | goal | given)
