"""The rows that share a colour and a marker: each level, or ranges of a stress that has too many levels."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from workbench.formatting import number
from workbench.stats.arrays import Floats, Ints
from workbench.stats.estimation.stress.data import StressData
from workbench.stats.nonparametric.sample import Sample

MOST_LEVELS_DRAWN = 12
"""There are no more markers, and more lines could not be told apart."""
_RANGES = 3


@dataclass(frozen=True, eq=False)
class Groups:
    """`of_row` gives each row of the data its place in `labels`, or -1 if it holds no unit."""

    labels: tuple[str, ...]
    of_row: Ints

    def of_points(self, scaled: Sample, times: Floats) -> Ints:
        """The group of each plotted time, in a sample that has all the rows at other ages."""
        failed = np.flatnonzero(scaled.data.failed)
        failed = failed[np.argsort(scaled.data.time[failed], kind="stable")]
        return self.of_row[failed[np.minimum(np.searchsorted(scaled.data.time[failed], times), failed.size - 1)]]


def has_few_levels(data: StressData) -> bool:
    return 0 < len(data.levels) <= MOST_LEVELS_DRAWN


@lru_cache(maxsize=2)  # the grid asks for every cell that it paints
def groups_of(data: StressData) -> Groups:
    of_row = np.full(len(data.values), -1)
    if has_few_levels(data):
        for place, level in enumerate(data.levels):
            of_row[level.places] = place
        return Groups(tuple(level.label for level in data.levels), of_row)
    used = data.data.count > 0
    column = int(np.argmax([np.unique(values[used]).size for values in data.values.T]))
    stress, values = data.stresses[column], data.values[:, column]
    labels = []
    for place, part in enumerate(part for part in np.array_split(np.unique(values[used]), _RANGES) if part.size):
        of_row[used & (values >= part[0])] = place
        span = " to ".join(dict.fromkeys(number(float(end)) for end in part[[0, -1]]))
        labels.append(f"{span} {stress.unit}" if stress.unit else f"{stress.name} = {span}")
    return Groups(tuple(labels), of_row)
