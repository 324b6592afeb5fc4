"""Life data with the stresses of each row, and the levels that they make."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.caching import cached_property
from workbench.stats.arrays import Flags, Floats, Ints
from workbench.stats.data.life_data import ROW_FIELDS, LifeData
from workbench.stats.models.life_stress import Stress, level_label
from workbench.stats.nonparametric.sample import Sample

MAX_LEVELS = 30


@dataclass(frozen=True, eq=False)
class Level:
    """`places` are its rows among those of the whole data, and `sample.data.row` its rows in the user's table."""

    values: tuple[float, ...]
    label: str
    places: Ints
    sample: Sample


@dataclass(frozen=True, eq=False)
class StressData:
    """`values` has a row for each row of `pooled`, which mixes the levels, and a column for each stress."""

    pooled: Sample
    stresses: tuple[Stress, ...]
    values: Floats

    @property
    def data(self) -> LifeData:
        return self.pooled.data

    @cached_property
    def tested(self) -> tuple[tuple[float, float], ...]:
        """The lowest and the highest value of each stress."""
        return self._ranges(self.data.count > 0)

    @cached_property
    def failing(self) -> tuple[tuple[float, float], ...]:
        """The same, among the failures."""
        return self._ranges(self.data.failed)

    def _ranges(self, rows: Flags) -> tuple[tuple[float, float], ...]:
        columns = (column[rows] for column in self.values.T)
        return tuple((float(each.min(initial=np.inf)), float(each.max(initial=-np.inf))) for each in columns)

    @cached_property
    def levels(self) -> tuple[Level, ...]:
        """In rising order. There are none if the stress is continuous: it has many values, or hardly repeats."""
        places = np.flatnonzero(self.data.count > 0)
        code = np.zeros(places.size, np.int64)
        for column in self.values.T:
            distinct = np.unique(column[places])
            if distinct.size > MAX_LEVELS:
                return ()
            code = code * distinct.size + np.searchsorted(distinct, column[places])
        codes = np.flatnonzero(np.bincount(code))
        if not forms_levels(codes.size, self.data.units):
            return ()
        return tuple(self._level(places[code == each]) for each in codes)

    def _level(self, places: Ints) -> Level:
        values = tuple(self.values[places[0]].tolist())
        sample = replace(self.pooled, data=self.data.take(places))
        return Level(values, level_label(self.stresses, values), places, sample)

    @cached_property
    def positive(self) -> LifeData:
        """A failure at time 0 becomes the same interval whichever rows are fitted, so likelihoods can be compared."""
        return self.data.without_zero_times()

    def scaled(self, factors: Floats) -> Sample:
        """One sample, with every age of each row multiplied by that row's factor."""
        data = self.data
        moved = replace(data, time=data.time * factors, start=data.start * factors, entry=data.entry * factors)
        return replace(self.pooled, data=moved)


def forms_levels(distinct: int, units: float) -> bool:
    return distinct <= max(min(MAX_LEVELS, units / 2), 1)


def joined(parts: Sequence[LifeData]) -> LifeData:
    """End to end, without their failure modes."""
    columns = {name: np.concatenate([getattr(part, name) for part in parts]) for name in ROW_FIELDS}
    return LifeData(**columns | {"mode": np.zeros_like(columns["mode"])}, modes=("",))
