"""Searches the ways to cut a sample's points into segments."""

import itertools
from collections.abc import Sequence

import numpy as np

from workbench.stats.arrays import Flags, Floats, Ints
from workbench.stats.estimation.graphical.split_scores import SplitScorer
from workbench.stats.models.part_families import Families
from workbench.stats.nonparametric.ranks import Steps
from workbench.stats.nonparametric.sample import Sample

_PLACES = {2: 200, 3: 60, 4: 36}
_DIFFERENT = 0.1  # of the way along the plotted points
_LEADERS = 7


class SplitSearch:
    """A split is a row of edges: 0, the number of failure steps up to each cut, and the number of all steps."""

    def __init__(self, sample: Sample, families: Families) -> None:
        parts = len(families)
        self._steps, self._scorer = sample.steps, SplitScorer(sample, families)
        self._unplotted, self._total = int(np.searchsorted(sample.steps.time, 0, "right")), sample.steps.time.size
        self._passed = np.concatenate(([0.0], np.cumsum(sample.steps.count)))
        self._way = _way_along(sample.steps, self._unplotted)
        self._places = _places(sample.steps, self._way, self._unplotted, _PLACES[parts])
        cuts = np.array(list(itertools.combinations(self._places.tolist(), parts - 1)))
        self._grid = _valid(cuts, self._unplotted, self._total)
        self._merits = self._scorer.merits(self._grid)

    def cuts(self, split: Ints) -> tuple[float, ...]:
        return tuple(self._steps.time[split[1:-1] - 1].tolist())

    def failures(self, splits: Ints) -> Floats:
        """In each segment."""
        return np.diff(self._passed[splits], axis=-1)

    def leaders(self) -> list[Ints]:
        """Clearly different splits whose graphical models have the most merit."""
        found = self._best_of(np.ones(len(self._grid), bool), _LEADERS)
        if self._places.size < self._total - self._unplotted - 3:
            found = [_improved(self._scorer, split, self._places, self._unplotted) for split in found]
        return self.by_merit(found)

    def following(self, caused: Floats, least_share: float) -> list[Ints]:
        """Splits that follow a mixture whose parts (rows) `caused` these failures at each step."""
        totals = caused.sum(axis=1)
        by_size = np.searchsorted(self._passed, np.cumsum(totals)[:-1] - 0.5)
        # A narrow part that lies inside a broad one gets the stretch that holds its own failures.
        passed = np.cumsum(caused, axis=1) / np.maximum(totals, 1e-300)[:, None]
        bodies = np.sort((passed[..., None] < [0.08, 0.92]).sum(axis=1) + np.array([0, 1]), axis=None).tolist()
        edges = [_takeovers(caused), by_size, *itertools.combinations(bodies, len(totals) - 1)]
        direct = _valid(np.array(edges), self._unplotted, self._total)
        in_proportion = (self.failures(self._grid) >= 1.5 * least_share * totals).all(axis=1)
        return [*direct, *self._best_of(in_proportion, 3)]

    def spread(self, count: int) -> list[Ints]:
        """Clearly different splits, from all over the grid."""
        return self._best_of(np.asarray(self.failures(self._grid).min(axis=1) > 2.5), count)

    def merit(self, split: Ints) -> float:
        return float(self._scorer.merits(split[None])[0])

    def by_merit(self, splits: Sequence[Ints]) -> list[Ints]:
        unique = np.unique(np.array(splits), axis=0)
        return list(unique[np.argsort(-self._scorer.merits(unique), kind="stable")])

    def distinct(self, splits: Sequence[Ints]) -> list[Ints]:
        kept = [splits[0]]
        for split in splits[1:]:
            if _differ(self._way, np.array(kept), split).all():
                kept.append(split)
        return kept

    def _best_of(self, allowed: Flags, count: int) -> list[Ints]:
        splits, merits, found = self._grid[allowed], self._merits[allowed], list[Ints]()
        while splits.size and len(found) < count:
            found.append(splits[merits.argmax()])
            far = _differ(self._way, splits, found[-1])
            splits, merits = splits[far], merits[far]
        return found


def _takeovers(caused: Floats) -> Ints:
    """The edges at which each part takes over from the last: those that give most failures to their own parts."""
    passed = np.pad(np.cumsum(caused, axis=1), ((0, 0), (1, 0)))
    return np.asarray(np.sort(np.argmax(passed[:-1] - passed[1:], axis=1)), np.int64)


def _way_along(steps: Steps, unplotted: int) -> Floats:
    """For each edge, how far it lies along the plotted points, from 0 to 1: partly by rank, partly by time."""
    x = np.log(np.maximum(steps.time, steps.time[unplotted]))
    way = 0.7 * np.cumsum(steps.count) / steps.count.sum() + 0.3 * (x - x[0]) / ((x[-1] - x[0]) or 1)
    return np.concatenate(([0.0], way))


def _places(steps: Steps, way: Floats, unplotted: int, wanted: int) -> Ints:
    """The edges to try first: all if they are few, else some evenly along the points and some at the widest gaps."""
    every = np.arange(unplotted + 2, steps.time.size - 1)
    if every.size <= wanted:
        return every
    even = np.searchsorted(way, np.linspace(0.0071, 0.9931, wanted - wanted // 3))
    stretches = np.array_split(every, wanted // 3)
    gaps = [edges[np.argmax(np.round(steps.time[edges] / steps.time[edges - 1], 12))] for edges in stretches]
    return np.unique(np.clip(np.concatenate((even, gaps)), every[0], every[-1]))


def _valid(cuts: Ints, unplotted: int, total: int) -> Ints:
    """The splits, with their outer edges, that leave two plotted times in every segment."""
    splits = np.pad(cuts, ((0, 0), (1, 1)), constant_values=(0, total))
    return splits[(np.diff(np.maximum(splits, unplotted), axis=1) >= 2).all(axis=1)]


def _differ(way: Floats, splits: Ints, other: Ints) -> Flags:
    return np.asarray(np.abs(way[splits] - way[other]).max(axis=1) > _DIFFERENT)


def _improved(scorer: SplitScorer, split: Ints, places: Ints, unplotted: int) -> Ints:
    """A pattern search among the edges between the places first tried."""
    cuts, total = split[1:-1], int(split[-1])
    at = np.searchsorted(places, cuts)
    stride = np.maximum((places[np.minimum(at + 1, places.size - 1)] - places[np.maximum(at - 1, 0)]) // 5, 1)
    pattern = np.array(list(itertools.product((0, -1, 1, -2, 2), repeat=cuts.size)))
    while True:
        splits = _valid(split[1:-1] + pattern * stride, unplotted, total)
        merits = scorer.merits(splits)
        split = splits[merits.argmax()]
        if stride.max() == 1:
            return np.asarray(split)
        stride = (stride + 1) // 3 + (stride == 1)
