"""The sections of the report, in their order."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import Analysis
from workbench.analysis.comparison import chosen_sets
from workbench.analysis.forecast.stages import WHOLE_FORECAST
from workbench.analysis.pipeline import Stages
from workbench.analysis.plan.mission_bounds import MISSION_BOUNDS
from workbench.analysis.stress.stages import LIFE_LINES
from workbench.analysis.uncertainty import CURVE_BOUNDS, SHAPE_EVIDENCE
from workbench.project.project import Project
from workbench.reports import summary
from workbench.reports.document import Appendix, Block
from workbench.reports.forecast.section import (
    asking_for_forecast,
    asks_for_forecast,
    forecast_blocks,
    forecast_summary,
    nothing_to_forecast,
)
from workbench.reports.model import sections as model_sections
from workbench.reports.model.methods import method_blocks
from workbench.reports.stress.section import no_stress, stress_blocks, stress_summary
from workbench.reports.studies.comparison import comparison_blocks
from workbench.reports.studies.demonstration_section import demonstration_blocks, no_goal
from workbench.reports.studies.plan import plan_blocks
from workbench.reports.studies.rate import chosen_curve_stages, rate_blocks
from workbench.reports.studies.system import system_blocks
from workbench.reports.studies.warranty import warranty_blocks, why_no_chart
from workbench.reports.subject import Subject


@dataclass(frozen=True)
class Section:
    """`key` is saved in projects. `stages` are those that it shows beyond the routine ones; the settings add
    `chosen_stages`.

    With nothing to show, `blocks` says why in a line. If the project alone tells so, `unavailable` gives the reason,
    and the section cannot be ticked. `summary` gives blocks for page 1; `blocks` may then be empty, and have a
    `heading` other than the title. One that not every project wants is there once it `is_asked`, and a tick makes it
    so by `asking`.
    """

    key: str
    title: str
    blocks: Callable[[Subject], Iterable[Block | Appendix]] = lambda subject: ()
    stages: Stages = ()
    needs_model: bool = True
    unavailable: Callable[[Project], str] | None = None
    summary: Callable[[Subject], Iterable[Block]] | None = None
    heading: str = ""
    is_appendix: bool = False
    is_asked: Callable[[Project], bool] = lambda project: True
    asking: Callable[[Project], Project] = lambda project: project
    chosen_stages: Callable[[Analysis], Stages] = lambda analysis: ()

    def is_ticked(self, project: Project) -> bool:
        return self.key not in project.report.left_out and self.is_asked(project) and not self.why_not(project)

    def why_not(self, project: Project) -> str:
        if self.needs_model and not len(project.dataset.sheet):
            return "The data set is empty."
        return self.unavailable(project) if self.unavailable else ""


def _too_few_to_compare(project: Project) -> str:
    return "" if len(chosen_sets(project)) > 1 else "It needs two data sets, ticked on the Compare page."


def _no_parts(project: Project) -> str:
    return "" if project.system.parts else "It needs parts, entered on the System page."


SECTIONS = (
    Section(
        "paper",
        "Probability paper",
        model_sections.subpopulation_blocks,
        summary=summary.paper,
        heading="Subpopulations",
    ),
    Section(
        "findings",
        "Results and findings",
        stages=[MISSION_BOUNDS, SHAPE_EVIDENCE],
        summary=summary.results_and_findings,
    ),
    Section(
        "stress", "Life against stress", stress_blocks, [LIFE_LINES], unavailable=no_stress, summary=stress_summary
    ),
    Section("parameters", "Model and parameters", model_sections.model_blocks),
    Section("fit", "Goodness of fit", model_sections.fit_blocks),
    Section("rivals", "Models ranked", model_sections.rival_blocks, [RANKING]),
    Section("chart", "Warranty returns", warranty_blocks, unavailable=why_no_chart),
    Section("rate", "Failure rate", rate_blocks, [CURVE_BOUNDS["hazard"]], chosen_stages=chosen_curve_stages),
    Section("plan", "Burn-in and retirement", plan_blocks, [MISSION_BOUNDS, SHAPE_EVIDENCE]),
    Section(
        "forecast",
        "Forecast",
        forecast_blocks,
        WHOLE_FORECAST,
        unavailable=nothing_to_forecast,
        summary=forecast_summary,
        is_asked=asks_for_forecast,
        asking=asking_for_forecast,
    ),
    Section("comparison", "Data sets compared", comparison_blocks, unavailable=_too_few_to_compare),
    Section("system", "Series system", system_blocks, needs_model=False, unavailable=_no_parts),
    Section("demonstration", "Test plan", demonstration_blocks, needs_model=False, unavailable=no_goal),
    Section("methods", "Methods", method_blocks),
    Section("ks", "KS table", model_sections.ks_blocks, is_appendix=True),
    Section("data", "Data", model_sections.data_blocks, is_appendix=True),
)
