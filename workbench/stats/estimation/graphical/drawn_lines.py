"""Lines drawn on a paper, and how they sort the points into segments."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from workbench.stats.arrays import Floats, Ints
from workbench.stats.models.papers import Paper
from workbench.stats.nonparametric.ranks import Points, thinned

MAX_LINES = 4
_ASPECT = 1.4  # distances are measured as they look on a sheet this much wider than high


@dataclass(frozen=True)
class Line:
    """Its ends are times and fractions failed, which mean the same on every paper."""

    time1: float
    fraction1: float
    time2: float
    fraction2: float

    def __post_init__(self) -> None:
        if not (0 < self.fraction1 < 1 and 0 < self.fraction2 < 1 and np.isfinite([self.time1, self.time2]).all()):
            raise ValueError("a line's ends must be finite times and fractions between 0 and 1")

    @staticmethod
    def on(paper: Paper, ends: Floats) -> "Line":
        """From two (x, y) rows in the paper's own coordinates."""
        time, fraction = paper.time(ends[:, 0]), np.clip(paper.fraction(ends[:, 1]), 1e-15, 1 - 1e-15)
        return Line(float(time[0]), float(fraction[0]), float(time[1]), float(fraction[1]))

    def ends(self, paper: Paper) -> Floats:
        return _ends_on(self, paper).copy()


@lru_cache(maxsize=32)  # each step of a drag asks many times about each line
def _ends_on(line: Line, paper: Paper) -> Floats:
    times = np.array([line.time1, line.time2])
    x = paper.x(np.maximum(times, 1e-3 * max(times.max(), 1e-90)) if paper.logarithmic and times.min() <= 0 else times)
    return np.column_stack((x, paper.y([line.fraction1, line.fraction2])))


class PointSorter:
    """Gives each point to a line, keeping the segments contiguous and the total distance least."""

    _totals: Mapping[Line, Floats] = {}
    """A cache of the last lines' running distances, which is replaced whole."""

    def __init__(self, points: Points, paper: Paper) -> None:
        self.paper = paper
        shown = points.after(0) if paper.logarithmic else points
        x, y = paper.x(shown.time), paper.y(shown.fraction)
        kept = thinned(x, y, 4000)
        self._time, self._x, self._y = shown.time[kept], x[kept], y[kept]
        self._weight = np.diff(np.cumsum(shown.weight)[kept], prepend=0)
        self._scale = np.array([_ASPECT / (np.ptp(x) or 1), 1 / (np.ptp(y) or 1)]) if x.size else np.ones(2)
        # Tied points stay together.
        self._boundaries = np.flatnonzero(np.diff(self._time, prepend=-np.inf, append=np.inf))
        times = self._time[self._boundaries[:-1]]
        self._distinct = times if (times < 0).any() else times[times > 0]

    def cuts(self, lines: Sequence[Line]) -> tuple[float, ...]:
        """The last time of each segment but the final one, for lines that are in order."""
        if len(lines) < 2 or not self._time.size:
            return ()
        known = self._totals  # a drag moves one line, and asks twice about each place
        totals = [known[line] if line in known else self._running_distance(line) for line in lines]
        self._totals = dict(zip(lines, totals, strict=True))
        best, switches = totals[0], []
        for total in totals[1:]:
            switches.append(best - total)
            best = total + np.minimum.accumulate(switches[-1])
        end, ends = self._boundaries.size - 1, []
        for switch in reversed(switches):
            end = int(np.argmin(switch[: end + 1]))
            ends.append(self._boundaries[end])
        before_all = float(self.paper.time(self._x[0] - 0.03 / self._scale[0]))
        return tuple(float(self._time[end - 1]) if end else before_all for end in reversed(ends))

    def chords(self, cuts: Sequence[float]) -> tuple[Line, ...]:
        """A line from each segment's first point to its last. An empty segment gets a stub at its cut."""
        return tuple(Line.on(self.paper, points[[0, -1]]) for points in self._stretches(cuts))

    def lines_through(self, cuts: Sequence[float], kept: Mapping[int, Line] | None = None) -> tuple[Line, ...]:
        """Each segment's best straight line, as the eye would lay it, unless those would sort the points otherwise.

        The segments in `kept` have their lines already.
        """
        lines, kept = [], kept or {}
        for place, points in enumerate(self._stretches(cuts)):
            if place in kept:
                lines.append(kept[place])
                continue
            centre = points.mean(axis=0)
            offsets = (points - centre) * self._scale
            along = np.linalg.eigh(offsets.T @ offsets)[1][:, -1]
            lines.append(Line.on(self.paper, centre + np.outer(offsets[[0, -1]] @ along, along / self._scale)))
        leeway = self._x.size / 10 if self._x.size > 40 else 0  # among few points, every one matters
        same = lines and np.abs(self._ends(self.cuts(lines)) - self._ends(cuts)).max() <= leeway
        return tuple(lines if same else (kept.get(place, chord) for place, chord in enumerate(self.chords(cuts))))

    def times_in(self, low: float, high: float) -> Floats:
        """The different times after `low` and up to `high` that can carry a line."""
        first, after = np.searchsorted(self._distinct, (low, high), "right")
        return self._distinct[first:after]

    def times_between(self, cuts: Sequence[float]) -> list[int]:
        """How many different times each segment has."""
        return [self.times_in(low, high).size for low, high in pairwise((-np.inf, *cuts, np.inf))]

    def _ends(self, cuts: Sequence[float]) -> Ints:
        return np.searchsorted(self._time, cuts, "right")

    def _stretches(self, cuts: Sequence[float]) -> list[Floats]:
        points, ends = np.column_stack((self._x, self._y)), [0, *self._ends(cuts), self._x.size]
        return [
            points[first:after] if first < after else points[max(first - 1, 0) : first + 1]
            for first, after in pairwise(ends if self._x.size else ())
        ]

    def _running_distance(self, line: Line) -> Floats:
        return np.asarray(np.concatenate(([0], np.cumsum(self._distances(line))))[self._boundaries])

    def _distances(self, line: Line) -> Floats:
        """To the line as drawn: its extension beyond the ends attracts nothing."""
        (x1, y1), (x2, y2) = line.ends(self.paper) * self._scale
        x, y, dx, dy = self._x * self._scale[0] - x1, self._y * self._scale[1] - y1, x2 - x1, y2 - y1
        along = np.clip((x * dx + y * dy) / (dx * dx + dy * dy or 1), 0, 1)
        return np.asarray(self._weight * np.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2))
