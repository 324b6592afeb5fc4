"""Excluded rows on the paper: greyed, where they would stand among the other points."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from workbench.analysis.analysis import STRESS_DATA, STRESS_FIT, Analysis
from workbench.plotting.toolkit.legend import Entry
from workbench.plotting.toolkit.paper_axes import add_line
from workbench.plotting.toolkit.theme import Theme
from workbench.project.data.stress_columns import stress_numbers, stress_roles
from workbench.stats.arrays import Floats, Ints, floats
from workbench.stats.data.life_data import LARGEST_TIME, SUSPENDED
from workbench.stats.models.papers import Paper
from workbench.stats.nonparametric.sample import Sample

_MOST_DRAWN = 2000


@dataclass(frozen=True, eq=False)
class ExcludedPoints:
    """`fraction` is NaN for a suspension, which stands on the bottom edge."""

    rows: Ints
    time: Floats
    fraction: Floats


def excluded_points(analysis: Analysis, paper: Paper) -> ExcludedPoints:
    sheet, sample = analysis.dataset.sheet, analysis.sample
    rows = sheet.excluded_rows
    rows = rows[np.isfinite(paper.x(sheet.time[rows])) & (np.abs(sheet.time[rows]) <= LARGEST_TIME)]
    rows = rows[:: rows.size // _MOST_DRAWN + 1]
    if analysis.has_stress and rows.size:
        rows, time, fraction = _under_stress(analysis, rows)
    else:
        time, fraction = sheet.time[rows], _among(sample, sheet.time[rows])
    return ExcludedPoints(rows, time, np.where(sheet.state[rows] == SUSPENDED, np.nan, fraction))


def _among(sample: Sample | None, time: Floats) -> Floats:
    """Each stands halfway between its neighbours; past the last point, by at most half a rank."""
    if not (time.size and sample and (plotted := sample.points)):
        return np.full(time.size, 0.5)
    step = min(1 / (plotted.units + 1), 1 - plotted.fraction[-1])
    heights = np.concatenate(([0], plotted.fraction, [plotted.fraction[-1] + step]))
    place = np.searchsorted(plotted.time, time)
    return floats((heights[place] + heights[place + 1]) / 2)


def _under_stress(analysis: Analysis, rows: Ints) -> tuple[Ints, Floats, Floats]:
    """Among the points of its own level, or at its equivalent age. A row with a bad stress has no place."""
    sheet, data, fit = analysis.dataset.sheet, analysis.get(STRESS_DATA), analysis.get(STRESS_FIT)
    if not (data and analysis.plotted_samples):
        return rows[:0], np.empty(0), np.empty(0)
    values = np.array([stress_numbers(sheet.extras[place], rows) for place in stress_roles(sheet)])
    known = np.all([stress.allows(own) for stress, own in zip(data.stresses, values, strict=True)], axis=0)
    rows, values = rows[known], values.T[known]
    time, samples = sheet.time[rows], {level.values: level.sample for level in analysis.plotted_levels}
    if fit and not samples:
        time = time * np.clip(fit.model.acceleration(values, analysis.use), 1e-40, 1e40)
        return rows, time, _among(analysis.sample, time)
    fraction = np.empty(rows.size)
    for level in np.unique(values, axis=0):
        mine = np.flatnonzero((values == level).all(axis=1))
        mine = mine[np.argsort(time[mine])]
        if (sample := samples.get(tuple(level.tolist()))) and len(sample.points):
            fraction[mine] = _among(sample, time[mine])
        else:  # all its failures are excluded, so they are ranked among themselves
            counts = np.maximum(sheet.count[rows[mine]], 1)
            fraction[mine] = (np.cumsum(counts) - 0.3) / (counts.sum() + (sample.data.units if sample else 0) + 0.4)
    return rows, time, fraction


def draw_excluded(axes: Axes, theme: Theme, paper: Paper, points: ExcludedPoints) -> tuple[Floats, Floats, Entry]:
    """Returns where each was drawn, and their entry in the legend."""
    bottom, top = axes.get_ylim()
    x, y = paper.x(points.time), paper.y(points.fraction)
    y = np.where(np.isnan(y), bottom + 0.012 * (top - bottom), y)
    crosses = add_line(axes, x, y, theme.muted, ls="", marker="x", ms=6, mew=1.2, alpha=0.7, zorder=3.8)
    return x, y, (crosses, "Excluded")
