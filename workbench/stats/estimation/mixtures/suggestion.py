"""Suggested lines: the splits whose graphical models are the most likely and read as a bathtub."""

import itertools

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Flags, Floats, Ints
from workbench.stats.estimation.mixtures.split_scores import SplitScorer
from workbench.stats.nonparametric.ranks import Steps
from workbench.stats.nonparametric.sample import Sample

_PLACES = {2: 200, 3: 60, 4: 36}
_OFFERED = 5
_DIFFERENT = 0.1  # of the way along the plotted points


def suggest(sample: Sample, parts: int, progress: Progress = no_progress) -> tuple[tuple[float, ...], ...]:
    """Cuts for `parts` segments: the best first, then up to four clearly different runners-up."""
    if parts not in _PLACES:
        raise WorkbenchError("Lines can be suggested for 2, 3 or 4 subpopulations. Choose one of those.")
    steps = sample.steps
    unplotted, total = int(np.searchsorted(steps.time, 0, "right")), steps.time.size
    if total - unplotted < 2 * parts:
        raise WorkbenchError(
            f"{parts} lines need {2 * parts} distinct failure times after 0, two for each, and the data have "
            f"{counted(total - unplotted, 'such time')}. Add failures, or use fewer lines."
        )
    progress(0.0)
    scorer, way = SplitScorer(sample), _way_along(steps, unplotted)
    places = _places(steps, way, unplotted, _PLACES[parts])
    splits = _valid(np.array(list(itertools.combinations(places.tolist(), parts - 1))), unplotted, total)
    merits = scorer.merits(splits)
    found: list[tuple[float, Ints]] = []
    for turn in range(_OFFERED + 2):
        progress((turn + 1) / (_OFFERED + 3))
        if not splits.size:
            break
        split, merit = splits[merits.argmax()], float(merits.max())
        far = _differ(way, splits, split)
        if places.size < total - unplotted - 3:
            merit, split = _improved(scorer, split, places, unplotted)
        found.append((merit, split))
        splits, merits = splits[far], merits[far]
    offered: list[Ints] = []
    for _, split in sorted(found, key=lambda pair: -pair[0]):
        if not offered or _differ(way, np.array(offered), split).all():
            offered.append(split)
    return tuple(tuple(steps.time[split[1:-1] - 1].tolist()) for split in offered[:_OFFERED])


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


def _improved(scorer: SplitScorer, split: Ints, places: Ints, unplotted: int) -> tuple[float, Ints]:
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
            return float(merits.max()), split
        stride = (stride + 1) // 3 + (stride == 1)
