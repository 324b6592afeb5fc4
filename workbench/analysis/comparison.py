"""The comparison of several data sets."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from workbench.analysis.analysis import FIT, FITTING, Analysis
from workbench.analysis.pipeline import finish
from workbench.analysis.stress.reach import reach_caption
from workbench.analysis.uncertainty import ANSWERS, BAND, RESAMPLES, bounds_kind, resamples_in_seconds
from workbench.analysis.units import unit_conflict
from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.project.project import DataSet, Project
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.comparison import ComparisonTest, same_distribution
from workbench.stats.inference.confidence.bounds import ConfidenceInterval
from workbench.stats.inference.confidence.likelihood_region import contour
from workbench.stats.inference.fit_result import FitOutcome, try_fit
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import FAMILIES, Family

NEEDS_TWO = "A comparison needs two data sets that can be fitted."


@dataclass(frozen=True, eq=False)
class ComparedSet:
    """`analysis` is the set's own, as the result panel shows it. `style` is its place in the project.

    `outcome` is the fit that the test uses, and `contour` outlines that fit's joint confidence region.
    """

    style: int
    analysis: Analysis
    outcome: FitOutcome
    contour: tuple[Distribution | None, ...] = ()

    @property
    def is_tested_as_shown(self) -> bool:
        own, tested = self.analysis.result, self.outcome.result
        if not (own and tested):
            return False
        return own.model.name == tested.model.name and own.estimate.method is MLE and not own.estimate.fixed

    def b_life(self, percent: float) -> tuple[float, ConfidenceInterval | None]:
        life, answers = float(self.analysis.need(FIT).model.quantile(percent / 100)), self.analysis.get(ANSWERS)
        at = [self.analysis.settings.questions.percents.index(percent)]
        return life, ConfidenceInterval(answers.b_lives.low[at], answers.b_lives.high[at]) if answers else None


@dataclass(frozen=True, eq=False)
class Comparison:
    """`family` is the test's. With a `problem` there is no test, and unless `shares_unit` no common plot either."""

    family: Family
    paper: str
    percent: float
    confidence: float
    alpha: float
    compared_sets: tuple[ComparedSet, ...]
    test: ComparisonTest | None
    problem: str = ""
    shares_unit: bool = True

    @property
    def modelled(self) -> list[ComparedSet]:
        return [each for each in self.compared_sets if each.analysis.result]

    @property
    def unit(self) -> str:
        return next(filter(None, (each.analysis.dataset.unit for each in self.modelled)), "")


def chosen_sets(project: Project) -> list[DataSet]:
    return [each for each in project.datasets if each.key not in project.not_compared and len(each.sheet)]


def compare(project: Project, analyses: Mapping[int, Analysis], progress: Progress = no_progress) -> Comparison:
    """The paper, the B-life, the contours' confidence and the test's level are those of the first set compared."""
    chosen = chosen_sets(project)
    settings = (chosen or project.datasets)[0].settings
    percent, fit = (settings.questions.percents or (10.0,))[0], settings.fit
    own = [_with_bounds(analyses[dataset.key], percent, progress) for dataset in chosen]
    family = _common_family(own) or FAMILIES[settings.style.paper]
    places = {dataset.key: place for place, dataset in enumerate(project.datasets)}
    compared_sets = tuple(_compared_set(places[each.dataset.key], each, family, fit.confidence) for each in own)
    tested = [each.outcome.result.sample for each in compared_sets if each.outcome.result]
    conflict = unit_conflict([(each.dataset.name, each.dataset.unit) for each in own if each.sample])
    test, problem = None, ""
    if conflict:
        problem = f"{conflict} Put the data sets in one unit, or leave one out."
    elif len(tested) < 2 <= sum(each.result is not None for each in own) and any(each.has_stress for each in own):
        problem = "The test needs two data sets without a stress."
    elif len(tested) < 2:
        problem = f"{NEEDS_TWO} {_how_to_get_two(project)}".strip()
    else:
        try:
            test = same_distribution(tested, family, max(999, round(5 / fit.alpha) - 1), progress)
        except WorkbenchError as error:
            problem = str(error)
    return Comparison(
        family, settings.style.paper, percent, fit.confidence, fit.alpha, compared_sets, test, problem, not conflict
    )


def checked_comparison(comparison: Comparison, progress: Progress = no_progress) -> Comparison:
    """After the slow checks on each set's model, which change no figure but may add a warning."""
    sets = (replace(each, analysis=finish(each.analysis, progress=progress)) for each in comparison.compared_sets)
    return replace(comparison, compared_sets=tuple(sets))


def _how_to_get_two(project: Project) -> str:
    if len(chosen_sets(project)) > 1:
        return ""
    if sum(bool(len(dataset.sheet)) for dataset in project.datasets) > 1:
        return "Tick the data sets to compare."
    return "Add a data set, open another file, or split one by a column such as the supplier."


def _with_bounds(analysis: Analysis, percent: float, progress: Progress) -> Analysis:
    """The stages behind the result panel and the paper's band, except a slow bootstrap that only tests the fit."""
    progress(0)
    if percent not in (asked := analysis.settings.questions.percents):
        settings = analysis.settings.with_questions(percents=(*asked[:999], percent))
        analysis = analysis.revised(replace(analysis.dataset, settings=settings))
    analysis = analysis.run(FITTING, progress)
    needs_resamples = analysis.result and (bounds_kind(analysis) == "bootstrap" or resamples_in_seconds(analysis))
    return finish(analysis, [BAND], () if needs_resamples else [RESAMPLES], progress)


def _common_family(analyses: Sequence[Analysis]) -> Family | None:
    families = {each.result.kind.family for each in analyses if each.result}
    family = families.pop() if len(families) == 1 else None
    return family and FAMILIES[family.paper]  # without a threshold, whose likelihood is not regular


def _compared_set(style: int, analysis: Analysis, family: Family, confidence: float) -> ComparedSet:
    spec = FitSpec(family.name, MLE)
    if analysis.has_stress and analysis.result:
        reason = (
            f"Its results are {reach_caption(analysis)}, and the test cannot allow for the uncertainty of its law. "
            "Go by its bounds."
        )
        return ComparedSet(style, analysis, FitOutcome(spec, None, reason))
    outcome = try_fit(analysis.sample, spec) if analysis.sample else FitOutcome(spec, None, analysis.problem)
    if not (outcome.result and outcome.result.estimate.surface):
        return ComparedSet(style, analysis, outcome)
    surface = outcome.result.estimate.surface()
    # A joint region for two parameters has two degrees of freedom.
    outline = contour(surface, -math.log(1 - confidence)).models if surface.mle.size == 2 else []
    return ComparedSet(style, analysis, outcome, tuple(outline))
