"""The plot of a series system."""

import numpy as np
from matplotlib.figure import Figure

from workbench.analysis.system import SystemResult
from workbench.formatting import counted, in_unit, percent, with_unit
from workbench.plotting.paper_marks import Entry
from workbench.plotting.toolkit.frame import ClearLegend, begin, linear_x, linear_y, own_labels, ruled_axes, say
from workbench.plotting.toolkit.paper_axes import add_line
from workbench.plotting.toolkit.theme import Theme, marker
from workbench.project.plot_style import Labels
from workbench.stats.planning.decisions import horizon


def draw_system(figure: Figure, result: SystemResult, theme: Theme, own: Labels | None = None) -> None:
    series, system = result.series, result.system
    if not series:
        return say(figure, theme, result.problem)
    labels = own_labels(own, "Series system: reliability", in_unit("Time", system.unit), "Reliability (%)")
    begin(
        figure,
        theme,
        labels.title,
        " · ".join(
            [f"The sum of the cumulative hazards of {counted(sum(series.quantities), 'part')}", *result.left_out]
        ),
    )
    times = np.linspace(0, max(1.5 * system.target, min(horizon(series, 0.9), 20 * system.target)), 300)
    axes = ruled_axes(figure, theme, (linear_x, linear_y), labels)
    whole = 100 * series.reliability(times)
    lost = max(100 - whole[-1], 1e-7)
    axes.set(xlim=(0, times[-1]), ylim=(max(100 - 1.15 * lost, 0), 100 + 0.03 * lost))
    entries: list[Entry] = [(add_line(axes, times, whole, theme.ink, lw=2, zorder=3), "System")]
    hazards = series.cumulative_hazards(times)
    for index in sorted(np.argsort(-hazards[:, -1])[:8]):
        line = add_line(
            axes,
            times,
            100 * np.exp(-hazards[index]),
            theme.colour(index),
            lw=1,
            marker=marker(index),
            ms=4,
            markevery=(20 + 7 * index % 40, 60),
        )
        entries.append((line, result.names[index]))
    reached = float(series.reliability(system.target))
    mark = add_line(axes, [system.target], [100 * reached], theme.ink, ls="", marker="+", ms=12, mew=1.4, zorder=5)
    entries.append((mark, f"{percent(reached, 5)} at {with_unit(system.target, system.unit)}"))
    ClearLegend(axes, theme, entries, np.column_stack((times, whole)), ("lower left", "upper right"))
