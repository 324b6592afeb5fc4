"""What drawing or moving a line or a cut does to the settings. Every segment keeps enough points for a line."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from workbench.analysis.analysis import SORTER, Analysis
from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.project import edits
from workbench.project.settings import Settings
from workbench.stats.estimation.graphical.drawn_lines import Line, PointSorter
from workbench.stats.models.papers import PAPERS

FALLS = "A line must rise to the right, since the fraction failed only grows."
TAKES_TOO_FEW = "A line needs two failure times of its own. Lay it along a stretch of points."
LEAVES_TOO_FEW = "That would leave another line fewer than two failure times. Move or delete that line instead."


class SegmentTool:
    """Starts from one analysis, so it serves a whole drag."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis

    @cached_property
    def _sorter(self) -> PointSorter | None:
        analysis, sorter = self._analysis, self._analysis.get(SORTER)
        paper = PAPERS[analysis.settings.style.paper]
        if sorter and sorter.paper == paper:
            return sorter
        return PointSorter(analysis.sample.points, paper) if analysis.sample else None

    def cuts_of(self, lines: Sequence[Line]) -> tuple[float, ...]:
        return self._sorter.cuts(lines) if self._sorter else ()

    def with_lines(self, lines: Sequence[Line], placed: Line) -> Settings:
        """`placed` is the one of `lines` that is new or has moved. Raises if it cannot stand there."""
        analysis = self._analysis
        if (placed.time2 - placed.time1) * (placed.fraction2 - placed.fraction1) < 0:
            raise WorkbenchError(FALLS)
        if self._sorter and len(lines) > 1:
            # Typed cuts, or edited data, may have left a segment short already. That must not lock the lines.
            sizes, before = self._sorter.times_between(self.cuts_of(lines)), self._sorter.times_between(analysis.cuts)
            if _missing(sizes) > _missing(before):
                raise WorkbenchError(TAKES_TOO_FEW if sizes[lines.index(placed)] < 2 else LEAVES_TOO_FEW)
        return edits.with_lines(analysis.settings, lines, len(analysis.lines))

    def room_for_cut(self, index: int) -> tuple[float, float]:
        """The times between which a cut can move. They include its present time."""
        cuts = self._analysis.cuts
        low, now, high = (-np.inf, *cuts, np.inf)[index : index + 3]
        times = self._sorter.times_in(low, high) if self._sorter else np.empty(0)
        if times.size < 4:
            return now, now
        # A failure at a cut belongs to the earlier segment, so the cut stops short of the last two.
        return min(float(times[1]), now), max(float(times[-3] + 0.9 * (times[-2] - times[-3])), now)

    def with_cuts(self, cuts: Sequence[float]) -> Settings:
        """The cuts stand as given. A segment whose ends have not changed keeps its line; the others get new ones."""
        analysis = self._analysis
        if len(set(cuts)) < len(cuts):
            raise WorkbenchError("Two cuts are at the same time, which leaves nothing between them. Remove one.")
        settings = edits.with_cuts(analysis.settings, cuts, len(analysis.lines))
        old = dict(zip(_segment_ends(analysis.cuts), analysis.lines, strict=False))
        kept = {place: old[ends] for place, ends in enumerate(_segment_ends(cuts)) if ends in old}
        if not (cuts and kept and self._sorter and (lines := self._sorter.lines_through(cuts, kept))):
            return settings
        return settings.with_fit(lines=lines, lines_paper=settings.style.paper)


def _missing(sizes: Sequence[int]) -> int:
    return sum(max(2 - size, 0) for size in sizes)


def _segment_ends(cuts: Sequence[float]) -> list[tuple[float, float]]:
    return list(pairwise((-np.inf, *cuts, np.inf)))
