"""The results that follow a drag, at the speed of the mouse."""

from dataclasses import dataclass, replace

import numpy as np

from workbench.analysis.analysis import FIT, SAMPLE, SORTER, SORTING, Analysis
from workbench.analysis.effort import MEDIUM
from workbench.caching import cached_property
from workbench.project.edits import uses_segments
from workbench.project.project import DataSet
from workbench.stats.arrays import Floats, Ints
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.methods import RRY
from workbench.stats.models.structures import SUMMATION
from workbench.stats.nonparametric.ranks import Points, Steps
from workbench.stats.nonparametric.sample import Sample

_EVENLY, _IN_EACH_TAIL = 3000, 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class ThinnedSample(Sample):
    """Stands in for `whole` with the points that are `kept`, each at its true rank and weighted for its neighbours."""

    whole: Sample
    kept: Ints

    @cached_property
    def as_given(self) -> Observations:
        return self.whole.as_given

    @cached_property
    def positive(self) -> Observations:
        return self.whole.positive

    @cached_property
    def points(self) -> Points:
        points, kept = self.whole.points, self.kept
        weight = np.add.reduceat(points.weight, np.append(0, (kept[:-1] + kept[1:]) // 2 + 1))
        return Points(points.time[kept], points.rank[kept], points.fraction[kept], weight, points.units)

    @cached_property
    def steps(self) -> Steps:
        steps = self.whole.steps
        kept = np.unique(np.searchsorted(steps.time, self.points.time))
        return replace(
            steps,
            time=steps.time[kept],
            start=steps.start[kept],
            count=np.add.reduceat(steps.count, np.append(0, kept[:-1] + 1)),
            rank=steps.rank[kept],
            failed=steps.failed[kept],
            at_risk=None if steps.at_risk is None else steps.at_risk[kept],
        )


def thinned_sample(sample: Sample, times: Floats) -> ThinnedSample:
    """Keeps points evenly by rank, more in the tails, and one at each of `times`."""
    last = len(sample.points) - 1
    tail = np.geomspace(1, last, _IN_EACH_TAIL).astype(np.int64) - 1
    at_times = np.searchsorted(sample.points.time, times, "right") - 1
    kept = np.concatenate((np.linspace(0, last, _EVENLY).astype(np.int64), tail, last - tail, at_times))
    return ThinnedSample(sample.data, sample.rule, sample.ties, whole=sample, kept=np.unique(kept))


def is_approximate(analysis: Analysis) -> bool:
    """Only a preview can be, and whatever shows one must say so."""
    return isinstance(analysis.sample, ThinnedSample)


class Preview:
    """Serves one drag, from the analysis at its `start`. Many points are refitted through a few of them."""

    def __init__(self, start: Analysis) -> None:
        self._start = self._sorted = self._last = start

    def of(self, dataset: DataSet) -> Analysis:
        dataset = self._made_quick(dataset)
        analysis = self._sorted = self._sorted.revised(dataset).run(SORTING[:-1])
        # The fit stands while no point changes sides.
        analysis = analysis.borrowing(self._start)
        if FIT not in analysis.outcomes and analysis.sample is self._start.sample and self._thinned:
            analysis = self._on_thinned(analysis)
        self._last = analysis.borrowing(self._last).run((*SORTING, FIT))
        return self._last

    def _on_thinned(self, analysis: Analysis) -> Analysis:
        """The whole sample still sorts the points, so the cuts are those that the release will give."""
        thinned = Analysis(analysis.dataset).with_outcome(SAMPLE, self._thinned)
        if sorter := analysis.get(SORTER):
            thinned = thinned.with_outcome(SORTER, sorter)
        return thinned.borrowing(analysis)

    @cached_property
    def _thinned(self) -> ThinnedSample | None:
        sample, sorter = self._start.sample, self._start.get(SORTER)
        if not sample or len(sample.points) <= MEDIUM or self._start.has_stress:
            return None
        return thinned_sample(sample, sorter.times_in(-np.inf, np.inf) if sorter else np.empty(0))

    def _made_quick(self, dataset: DataSet) -> DataSet:
        """Segments preview by least squares, being instant."""
        settings, before = dataset.settings, self._start.settings
        graphical = settings.fit.kind.has_graphical_method
        slow = uses_segments(settings) and not (graphical and self._start.method.by_regression)
        if not slow or settings.questions != before.questions or settings == before:
            return dataset
        held = settings.fit.held if graphical else {}
        return replace(dataset, settings=settings.with_fit(model=SUMMATION.name, method=RRY.name, held=held, freed=()))
