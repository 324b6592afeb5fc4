"""The plot of a series system."""

import numpy as np
from matplotlib.figure import Figure

from workbench.analysis.system import SystemResult
from workbench.formatting import counted, in_unit, percent, with_unit
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.frame import Labels, begin, linear_x, linear_y, ruled_axes, say
from workbench.plotting.toolkit.labels import point_label
from workbench.plotting.toolkit.legend import ClearLegend, Entry
from workbench.plotting.toolkit.paper_axes import add_line
from workbench.plotting.toolkit.theme import Theme, part_series
from workbench.stats.planning.decisions import age_at_share

_MOST_PARTS = 8


def system_picture(result: SystemResult) -> Picture:
    return Picture("system", lambda figure, theme: _draw(figure, result, theme), of_project=True)


def _draw(figure: Figure, result: SystemResult, theme: Theme) -> None:
    series, system = result.series, result.system
    if not series:
        return say(figure, theme, result.problem)
    labels = Labels("Series system: reliability", in_unit("Time", system.unit), "Reliability (%)")
    about = [f"{counted(sum(series.quantities), 'part')} in series", *result.remarks]
    if len(series.parts) > _MOST_PARTS:
        about.append(f"the {_MOST_PARTS} weakest of {len(series.parts)} kinds shown")
    begin(figure, theme, labels.title, " · ".join(about))
    has_life = 0 < result.b_life < np.inf
    latest = max(system.target, result.b_life if has_life else 0)
    end = max(1.3 * latest, min(age_at_share(series, 0.9), 4 * latest))
    axes = ruled_axes(figure, theme, (linear_x, linear_y), labels)
    lost = max(100 * float(series.fraction_failed(end)), 1e-7)
    axes.set(xlim=(0, end), ylim=(max(100 - 1.15 * lost, 0), 100 + 0.03 * lost))
    times = np.maximum(np.linspace(*axes.get_xlim(), 300), 0)
    whole = add_line(axes, times, 100 * series.reliability(times), theme.ink, lw=2, zorder=3, label="System")
    entries: list[Entry] = [(whole, "System")]
    hazards = series.cumulative_hazards(times)
    for index in sorted(np.argsort(-series.cumulative_hazards(end))[:_MOST_PARTS].tolist()):
        line = add_line(
            axes,
            times,
            100 * np.exp(-hazards[index]),
            theme.colour(index),
            lw=1,
            marker=theme.marker(index),
            ms=5,
            markevery=(20 + 7 * index % 40, 60),
            label=part_series(index),
        )
        quantity = series.quantities[index]
        entries.append((line, result.names[index] + (f" × {quantity:,}" if quantity > 1 else "")))
    reached = float(series.reliability(system.target))
    marks = [(system.target, 100 * reached, f"{percent(reached, 5)} at {with_unit(system.target, system.unit, 10)}")]
    if has_life:
        words = f"B{system.percent:g} = {with_unit(result.b_life, system.unit)}"
        marks.append((result.b_life, 100 - system.percent, words))
    for x, y, words in marks:
        add_line(axes, [x], [y], theme.ink, ls="", marker="+", ms=12, mew=1.4, zorder=5)
        point_label(axes, x, y, words, theme.ink, fontsize=8)
    ClearLegend(axes, theme, entries)
