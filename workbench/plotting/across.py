"""Plots of several data sets together, and of a series system."""

import numpy as np
from matplotlib.figure import Figure

from workbench.model.across import Comparison, SystemResult
from workbench.model.captions import RANK_TITLES, in_unit, with_unit
from workbench.model.settings import Labels
from workbench.plotting.frame import ClearLegend, Place, begin, label, linear_x, linear_y, own_labels, ruled_axes, say
from workbench.plotting.look import Look, marker
from workbench.plotting.paper_marks import Entry
from workbench.plotting.sheet import ModelCurve, add_line, add_points, limits_for, paper_axes, paper_labels, placed
from workbench.stats.decisions import horizon
from workbench.stats.messages import counted, percent
from workbench.stats.papers import PAPERS
from workbench.stats.parameters import is_time, symbol


def draw_comparison(figure: Figure, comparison: Comparison, look: Look, own: Labels | None = None) -> None:
    family, paper = comparison.family, PAPERS[comparison.family.paper]
    fitted = [(style, c, c.attempt.scored) for style, c in enumerate(comparison.contenders) if c.attempt.scored]
    if not fitted:
        return say(figure, look, comparison.problem)
    unit = fitted[0][1].analysis.dataset.unit
    labels = paper_labels(own, f"Data sets compared on {paper.title} paper", paper, unit)
    rules = " and ".join(sorted({RANK_TITLES[scored.sample.rule] for _, _, scored in fitted}))
    begin(figure, look, labels.title, f"Maximum likelihood · {rules}")
    points = [placed(paper, scored.sample.points) for _, _, scored in fitted]
    time, x, y = (np.concatenate(column) for column in zip(*points, strict=True))
    columns = 2 if any(contender.rim for _, contender, _ in fitted) else 1
    axes = paper_axes(
        figure, look, paper, labels, limits_for(paper, time, paper.fraction(y)), Place((1, columns, 0), 14)
    )
    entries: list[Entry] = []
    for (style, contender, scored), (_, own_x, own_y) in zip(fitted, points, strict=True):
        ModelCurve(axes, paper, scored.model, look.colour(style), lw=1.3)
        data = scored.sample.data
        entries.append(
            (
                add_points(axes, look, own_x, own_y, style, x.size),
                f"{contender.analysis.dataset.name} ({data.failures:,.0f} of {data.units:,.0f})",
            )
        )
    ClearLegend(axes, look, entries, np.column_stack((x, y)), ("lower right", "upper left"))
    if columns == 1:
        return None
    names = family.location_name, family.spread_name or ""
    titles = [in_unit(symbol(name), unit if is_time(name, family.name) else "") for name in names]
    axes = ruled_axes(figure, look, (linear_x, linear_y), Labels("", *titles), Place((1, 2, 1), 14))
    label(
        axes,
        0.5,
        1.01,
        f"{percent(comparison.confidence, 5)} likelihood contours",
        look.ink,
        transform=axes.transAxes,
        ha="center",
        va="bottom",
        fontsize=8,
    )
    reach = []
    for style, contender, scored in fitted:
        centre = np.array([scored.model.parameters[name] for name in names])
        ring = [*contender.rim, *contender.rim[:1]]
        rim = np.array([[life.parameters[name] if life else np.nan for name in names] for life in ring]).reshape(-1, 2)
        rim = np.minimum(rim, centre + 50 * np.abs(centre)) if family.location_name != "mu" else rim
        add_line(axes, rim[:, 0], rim[:, 1], look.colour(style), lw=1.4)
        add_line(axes, centre[:1], centre[1:], look.colour(style), marker=marker(style), ms=6)
        reach += [centre[None], np.minimum(rim, 6 * centre) if family.location_name != "mu" else rim]
    low, high = np.nanmin(np.vstack(reach), axis=0), np.nanmax(np.vstack(reach), axis=0)
    margin = 0.08 * (high - low) + 1e-9 * np.abs(high)
    axes.set(xlim=(low[0] - margin[0], high[0] + margin[0]), ylim=(low[1] - margin[1], high[1] + margin[1]))


def draw_system(figure: Figure, result: SystemResult, look: Look, own: Labels | None = None) -> None:
    series, system = result.series, result.system
    if not series:
        return say(figure, look, result.problem)
    labels = own_labels(own, "Series system: reliability", in_unit("Time", system.unit), "Reliability (%)")
    begin(figure, look, labels.title, f"The sum of the cumulative hazards of {counted(sum(series.quantities), 'part')}")
    times = np.linspace(0, max(1.5 * system.target, min(horizon(series, 0.9), 20 * system.target)), 300)
    axes = ruled_axes(figure, look, (linear_x, linear_y), labels)
    whole = 100 * series.reliability(times)
    lost = max(100 - whole[-1], 1e-7)
    axes.set(xlim=(0, times[-1]), ylim=(max(100 - 1.15 * lost, 0), 100 + 0.03 * lost))
    entries: list[Entry] = [(add_line(axes, times, whole, look.ink, lw=2, zorder=3), "System")]
    hazards = series.cumulative_hazards(times)
    for index in sorted(np.argsort(-hazards[:, -1])[:8]):
        line = add_line(
            axes,
            times,
            100 * np.exp(-hazards[index]),
            look.colour(index),
            lw=1,
            marker=marker(index),
            ms=4,
            markevery=(20 + 7 * index % 40, 60),
        )
        entries.append((line, result.names[index]))
    reached = float(series.reliability(system.target))
    mark = add_line(axes, [system.target], [100 * reached], look.ink, ls="", marker="+", ms=12, mew=1.4, zorder=5)
    entries.append((mark, f"{percent(reached, 5)} at {with_unit(system.target, system.unit)}"))
    ClearLegend(axes, look, entries, np.column_stack((times, whole)), ("lower left", "upper right"))
