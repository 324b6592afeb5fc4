"""Data + settings -> result, in stages, so that an edit redoes only what depends on it."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

from workbench.analysis.effort import MEDIUM, ON_THE_SPOT, largest_quick_fit, work_size
from workbench.analysis.stage_cache import CachedStage, StageCache
from workbench.analysis.stress import preparation
from workbench.analysis.stress.groups import has_few_levels
from workbench.analysis.stress.result import UseLevelResult
from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.project.edits import uses_segments
from workbench.project.project import DataSet
from workbench.project.settings import Settings
from workbench.stats.estimation.fitting import fit_model
from workbench.stats.estimation.graphical.drawn_lines import Line, PointSorter
from workbench.stats.estimation.graphical.segments import Segment, split_segments
from workbench.stats.estimation.methods import AUTO, METHODS, MLE, Method, suitable_method
from workbench.stats.estimation.model_kinds import ModelKind
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.estimation.stress.data import Level, StressData
from workbench.stats.estimation.stress.fit import StressFit, fit_stress
from workbench.stats.inference.fit_result import FitOutcome, FitResult, try_fit
from workbench.stats.inference.kolmogorov import critical_value
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import WEIBULL
from workbench.stats.models.papers import PAPERS
from workbench.stats.nonparametric.sample import Sample

T = TypeVar("T")


class Stage(CachedStage["Analysis", T]):
    """A piece of work on an `Analysis`."""


@dataclass(frozen=True, eq=False)
class Analysis(StageCache):
    """The one result object behind the window, the command, the exports and the report.

    The stages work out the ranks and the KS distance too, so that the window never waits for them. An analysis that
    `is_lazy` leaves them until they are read.
    """

    is_lazy: bool = False

    def need(self, stage: Stage[T]) -> T:
        value = self.get(stage)
        if value is None:
            raise WorkbenchError(self.why_not(stage) or self.problem or f"{stage.title} has not been done.")
        return value

    @property
    def settings(self) -> Settings:
        return self.dataset.settings

    @property
    def kind(self) -> ModelKind:
        return self.settings.fit.kind

    @property
    def method(self) -> Method:
        """The method asked for. A model that does not have it is fitted by another, which the estimate names."""
        fit = self.settings.fit
        if self.has_stress:
            return MLE
        if METHODS[fit.method] is not AUTO:
            return METHODS[fit.method]
        data = self.sample.data if self.sample else None
        censored = bool(data and (data.suspensions or data.has_intervals or data.late_units))
        return suitable_method(censored) if self.kind.has_regression else MLE

    @property
    def has_stress(self) -> bool:
        return any(extra.stress for extra in self.dataset.sheet.extras)

    @property
    def use(self) -> tuple[float, ...]:
        """The use level of each stress; empty without stresses, or until their columns are read."""
        data = self.get(STRESS_DATA)
        return preparation.use_level(self.dataset.sheet, data) if data else ()

    @property
    def sample(self) -> Sample | None:
        """With a stress, it holds the equivalent ages at the use level. The levels' own are in STRESS_DATA."""
        return self.get(SAMPLE)

    @property
    def plotted_levels(self) -> tuple[Level, ...]:
        """None if there are too many to tell apart. The paper then has the equivalent ages."""
        data = self.get(STRESS_DATA)
        return data.levels if data and has_few_levels(data) else ()

    @property
    def plotted_samples(self) -> list[Sample]:
        """Those whose points are on the paper: each level's, or else the one sample."""
        if self.plotted_levels:
            return [level.sample for level in self.plotted_levels]
        return [self.sample] if self.sample else []

    @property
    def result(self) -> FitResult | None:
        return self.get(FIT)

    @property
    def model(self) -> Distribution | None:
        return self.result.model if self.result else None

    @property
    def compound(self) -> Compound | None:
        return self.model if isinstance(self.model, Compound) else None

    @property
    def problem(self) -> str:
        """Why there is no model; blank if there is one, or it is still being fitted."""
        return self.why_not(STRESS_DATA) or self.why_not(STRESS_FIT) or self.why_not(SAMPLE) or self.why_not(FIT)

    @property
    def given_cuts(self) -> tuple[float, ...]:
        return (self.settings.fit.cuts or self.get(CUTS) or ()) if uses_segments(self.settings) else ()

    @property
    def cuts(self) -> tuple[float, ...]:
        """The user's cuts, or those that the fit suggested."""
        return self.given_cuts or (self.result.estimate.cuts if self.result else ())

    @cached_property
    def lines(self) -> tuple[Line, ...]:
        """The lines to show: as drawn, or laid through the points between the cuts."""
        drawn = () if self.has_stress else self.settings.fit.lines
        if drawn:
            return drawn if len(drawn) == 1 or uses_segments(self.settings) else ()
        sorter = self.get(SORTER)
        return sorter.lines_through(self.cuts) if self.cuts and sorter else ()

    @cached_property
    def spec(self) -> FitSpec:
        fit = self.settings.fit
        # Only Weibayes has the confidence in its line.
        confidence = fit.confidence if self.kind.takes_weibayes and "beta" in fit.held else FitSpec.confidence
        return FitSpec(
            model=fit.model,
            method=self.method,
            held=fit.held,
            freed=fit.freed,
            cuts=self.given_cuts,
            parts=fit.parts,
            max_shape=fit.max_shape,
            by_mode=fit.by_mode,
            confidence=confidence,
            part_names=fit.part_names,
            families=fit.families if self.kind.structure else (),
        )

    @property
    def work_size(self) -> float:
        return work_size(self.dataset, self.sample)

    @property
    def segments(self) -> tuple[Segment, ...]:
        return self.get(SEGMENTS) or self.get(SUGGESTED_SEGMENTS) or ()

    @property
    def ks_critical(self) -> float | None:
        """The table's value, which holds only if every unit was watched from new until it failed."""
        if (
            not self.sample
            or self.has_stress
            or self.sample.data.suspensions
            or self.sample.data.late_units
            or self.sample.steps.overlapping
            or not self.sample.data.units
        ):
            return None
        return critical_value(round(self.sample.data.units), self.settings.fit.alpha)


def _observed(analysis: Analysis) -> Sample:
    settings, data = analysis.settings, analysis.dataset.life_data()
    return Sample(
        data if settings.fit.mode is None else data.only_mode(settings.fit.mode), settings.fit.ranks, settings.fit.ties
    )


def _observed_inputs(a: Analysis) -> object:
    fit = a.settings.fit
    return a.dataset.sheet.without_extras(), fit.grouped, fit.mode, fit.ranks, fit.ties


def _read_stresses(analysis: Analysis, progress: Progress) -> StressData:
    data = preparation.stress_data(analysis.dataset.sheet, _observed(analysis))
    _ = [level.sample.points for level in data.levels]
    return data


def _fit_stress(analysis: Analysis, progress: Progress) -> StressFit:
    data, spec = analysis.need(STRESS_DATA), preparation.stress_spec(analysis.dataset.sheet, analysis.settings.fit)
    return fit_stress(data, spec)


def _stress_fit_inputs(a: Analysis) -> object:
    fit, data = a.settings.fit, a.get(STRESS_DATA)
    return (data, fit.model, fit.held, fit.freed, preparation.held_coefficients(a.dataset.sheet)) if data else None


def _sample_inputs(a: Analysis) -> object:
    if not a.has_stress:
        return _observed_inputs(a)
    return (a.get(STRESS_FIT), a.use) if a.get(STRESS_FIT) else None


def _prepare(analysis: Analysis, progress: Progress) -> Sample:
    if fit := analysis.get(STRESS_FIT):
        preparation.require_usable(fit.data, analysis.use)
    sample = fit.sample_at(analysis.use) if fit else _observed(analysis)
    if not analysis.is_lazy:
        _ = sample.points, sample.data.failure_modes
    return sample


def _fit(analysis: Analysis, progress: Progress) -> FitResult:
    sample = analysis.need(SAMPLE)
    if fit := analysis.get(STRESS_FIT):
        result: FitResult = UseLevelResult(sample, fit.estimate_at(analysis.use), fit, analysis.use)
    else:
        result = FitResult(sample, fit_model(sample, analysis.spec, progress, analysis.segments))
    if not analysis.is_lazy:
        _ = result.ks
    return result


def _segments(analysis: Analysis, progress: Progress) -> tuple[Segment, ...]:
    spec = replace(analysis.spec, cuts=analysis.cuts)
    return split_segments(analysis.need(SAMPLE), spec if analysis.kind.has_graphical_method else replace(spec, held={}))


def _single(analysis: Analysis, progress: Progress) -> FitOutcome:
    return try_fit(analysis.need(SAMPLE), FitSpec(WEIBULL.name, analysis.need(FIT).estimate.method))


def _sorting_paper(analysis: Analysis) -> str:
    return analysis.settings.fit.lines_paper if analysis.settings.fit.lines else analysis.settings.style.paper


def _sorts_by_lines(analysis: Analysis) -> bool:
    return len(analysis.settings.fit.lines) > 1 and not analysis.settings.fit.cuts


def _fit_inputs(a: Analysis) -> object:
    unsorted = _sorts_by_lines(a) and CUTS not in a.outcomes
    return (a.sample, a.spec) if a.sample and not unsorted else None


def unless_large(analysis: Analysis) -> bool:
    return analysis.work_size <= ON_THE_SPOT


def _is_quick_with_stress(analysis: Analysis) -> bool:
    return analysis.work_size <= MEDIUM


def _fit_is_quick(analysis: Analysis) -> bool:
    return analysis.work_size <= min(largest_quick_fit(analysis.kind, analysis.spec), ON_THE_SPOT)


STRESS_DATA: Stage[StressData] = Stage(
    "Reading the stresses",
    lambda a: (_observed_inputs(a), preparation.stress_cells(a.dataset.sheet)) if a.has_stress else None,
    _read_stresses,
    _is_quick_with_stress,
)
STRESS_FIT: Stage[StressFit] = Stage("Fitting", _stress_fit_inputs, _fit_stress, _is_quick_with_stress)
SAMPLE: Stage[Sample] = Stage("Ranking the data", _sample_inputs, _prepare, unless_large)
SORTER = Stage(
    "Placing the points",
    lambda a: (
        (a.sample, _sorting_paper(a)) if a.sample and (a.settings.fit.lines or uses_segments(a.settings)) else None
    ),
    lambda a, _: PointSorter(a.need(SAMPLE).points, PAPERS[_sorting_paper(a)]),
    unless_large,
)
CUTS = Stage(
    "Sorting the points",
    lambda a: (a.get(SORTER), a.settings.fit.lines) if a.get(SORTER) and _sorts_by_lines(a) else None,
    lambda a, _: a.need(SORTER).cuts(a.settings.fit.lines),
    unless_large,
)
SEGMENTS = Stage("Fitting the segments", lambda a: _fit_inputs(a) if a.given_cuts else None, _segments, unless_large)
FIT = Stage("Fitting", _fit_inputs, _fit, _fit_is_quick)
SUGGESTED_SEGMENTS = Stage(
    "Fitting the segments", lambda a: a.result if a.cuts and not a.given_cuts else None, _segments, unless_large
)
SINGLE = Stage(
    "Fitting the single Weibull",
    lambda a: (
        (a.sample, a.result.estimate.method) if a.result and a.kind.family is not WEIBULL and not a.has_stress else None
    ),
    _single,
    unless_large,
)

SORTING: tuple[Stage[Any], ...] = (STRESS_DATA, STRESS_FIT, SAMPLE, SORTER, CUTS, SEGMENTS)
FITTING: tuple[Stage[Any], ...] = (*SORTING, FIT, SUGGESTED_SEGMENTS, SINGLE)


def analyse(dataset: DataSet, progress: Progress = no_progress) -> Analysis:
    """The fit and its KS distance. Bounds and the rest are further stages."""
    return Analysis(dataset).run(FITTING, progress)
