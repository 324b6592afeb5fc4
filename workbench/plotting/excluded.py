"""Excluded rows on the paper: greyed, where they would stand among the other points."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from workbench.analysis.analysis import Analysis
from workbench.analysis.left_out import excluded_rows
from workbench.plotting.toolkit.legend import Entry
from workbench.plotting.toolkit.paper_axes import add_line
from workbench.plotting.toolkit.theme import Theme
from workbench.stats.arrays import Floats, Ints
from workbench.stats.data.life_data import LARGEST_TIME, SUSPENDED
from workbench.stats.models.papers import Paper

_MOST_DRAWN = 2000


@dataclass(frozen=True, eq=False)
class ExcludedPoints:
    """`fraction` is NaN for a suspension, which stands on the bottom edge."""

    rows: Ints
    time: Floats
    fraction: Floats


def excluded_points(analysis: Analysis, paper: Paper) -> ExcludedPoints:
    sheet, sample = analysis.dataset.sheet, analysis.sample
    rows = excluded_rows(sheet)
    rows = rows[np.isfinite(paper.x(sheet.time[rows])) & (np.abs(sheet.time[rows]) <= LARGEST_TIME)]
    rows = rows[:: rows.size // _MOST_DRAWN + 1]
    time, plotted = sheet.time[rows], sample.points if sample else None
    fraction = np.full(rows.size, 0.5)
    if rows.size and plotted:
        # Each stands halfway between its neighbours; past the last point, by at most half a rank.
        step = min(1 / (plotted.units + 1), 1 - plotted.fraction[-1])
        heights = np.concatenate(([0], plotted.fraction, [plotted.fraction[-1] + step]))
        place = np.searchsorted(plotted.time, time)
        fraction = (heights[place] + heights[place + 1]) / 2
    return ExcludedPoints(rows, time, np.where(sheet.state[rows] == SUSPENDED, np.nan, fraction))


def draw_excluded(axes: Axes, theme: Theme, paper: Paper, points: ExcludedPoints) -> tuple[Floats, Floats, Entry]:
    """Returns where each was drawn, and their entry in the legend."""
    bottom, top = axes.get_ylim()
    x, y = paper.x(points.time), paper.y(points.fraction)
    y = np.where(np.isnan(y), bottom + 0.012 * (top - bottom), y)
    crosses = add_line(axes, x, y, theme.muted, ls="", marker="x", ms=6, mew=1.2, alpha=0.7, zorder=3.8)
    return x, y, (crosses, "Excluded")
