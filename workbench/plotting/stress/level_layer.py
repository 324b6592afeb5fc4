"""On the paper: each level's points, its line by the law, and its own line."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from workbench.analysis.analysis import STRESS_DATA, STRESS_FIT, Analysis
from workbench.analysis.stress.groups import groups_of, has_few_levels
from workbench.analysis.stress.stages import LEVEL_CHECKS
from workbench.plotting.toolkit.legend import Entry
from workbench.plotting.toolkit.paper_axes import ModelCurve, add_points
from workbench.plotting.toolkit.theme import Theme, part_series
from workbench.stats.arrays import Floats, Ints
from workbench.stats.models.papers import Paper

_OWN_DASHES = (4, 2)


def add_groups(axes: Axes, theme: Theme, labels: tuple[str, ...], group: Ints, x: Floats, y: Floats) -> list[Entry]:
    return [
        (add_points(axes, theme, x[group == style], y[group == style], style, x.size), label)
        for style, label in enumerate(labels)
    ]


def draw_levels(
    axes: Axes, theme: Theme, paper: Paper, analysis: Analysis, points: tuple[Floats, Floats, Floats], owner: Ints
) -> list[Entry]:
    """`points` are the time, x and y of each point, and `owner` the place of its sample among those plotted."""
    data, (time, x, y) = analysis.get(STRESS_DATA), points
    if not data:
        return []
    groups = groups_of(data)
    if not has_few_levels(data):
        group = groups.of_points(analysis.sample, time) if analysis.sample else None
        return [] if group is None else add_groups(axes, theme, groups.labels, group, x, y)
    labels = tuple(level.label + ("" if level.sample.data.failures else ", no failures") for level in data.levels)
    entries = add_groups(axes, theme, labels, owner, x, y)
    if fit := analysis.get(STRESS_FIT):
        for style, level in enumerate(data.levels):
            model = fit.model.at(level.values)
            ModelCurve(axes, paper, model, theme.colour(style), lw=1.1, zorder=2.8, label=part_series(style))
    checks = analysis.get(LEVEL_CHECKS)
    if checks and analysis.settings.style.show_own_lines:
        fitted = [(style, own.estimate.model) for style, own in enumerate(checks.own) if own.estimate]
        for style, own_model in fitted:
            ModelCurve(axes, paper, own_model, theme.colour(style), lw=1.1, dashes=_OWN_DASHES)
        if fitted:
            entries.append((_key(theme), "A level's own line"))
    return entries


def _key(theme: Theme) -> Artist:
    return Line2D(np.empty(0), np.empty(0), color=theme.muted, lw=1.1, dashes=_OWN_DASHES)
