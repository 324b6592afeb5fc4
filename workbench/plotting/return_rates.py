"""A warranty chart's return rates by lot and age, as a heat map."""

import math
from functools import partial
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from workbench.analysis.lots import compare_lots
from workbench.formatting import in_unit, percent
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.frame import Labels, begin, ruled_axes, say
from workbench.plotting.toolkit.legend import ClearLegend, Entry
from workbench.plotting.toolkit.scales import Scale
from workbench.plotting.toolkit.theme import Theme
from workbench.plotting.toolkit.ticks import CHARACTER_WIDTH, Rulings
from workbench.project.project import DataSet
from workbench.project.warranty.chart import Chart
from workbench.stats.arrays import Flags, Floats, floats

_MOST_CLASSES = 5
_CORNERS = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5)])
_SQUARE = [Path.MOVETO, Path.LINETO, Path.LINETO, Path.LINETO, Path.CLOSEPOLY]
_LONGEST_NAME = 14


def rates_picture(dataset: DataSet) -> Picture:
    return Picture("return rates", lambda figure, theme: draw_return_rates(figure, dataset, theme))


def class_limits(rates: Floats) -> list[float]:
    """Equal round steps that cover nearly all the rates. The last class takes the rest."""
    top = float(np.quantile(rates[rates > 0], 0.98)) if (rates > 0).any() else 0
    if not top:
        return []
    power = 10 ** math.floor(math.log10(top / _MOST_CLASSES))
    step = next(
        power * times for times in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15) if power * times * _MOST_CLASSES > top
    )
    return [step * place for place in range(1, _MOST_CLASSES) if step * place <= rates.max()]


def _whole_rulings(names: list[str] | None, low: float, high: float, length: float) -> Rulings:
    """At whole positions from 1, with the names if there are any."""
    room = max(map(len, names)) * CHARACTER_WIDTH + 10 if names else 16
    wanted = (high - low) * room / max(length, 1)
    stride = next((step for step in (1, 2, 3, 4, 6) if step >= wanted), 12 * math.ceil(wanted / 12))
    first = 1 if names else stride
    first += stride * max(math.ceil((low - first) / stride), 0)
    places = range(first, math.floor(min(high, len(names) if names else 1e9)) + 1, stride)
    return Rulings(floats(places), [names[at - 1] if names else str(at) for at in places], np.empty(0))


def _shade(theme: Theme, strength: float) -> str:
    """From near the background, through the palette's blue, to near the ink, so that greyscale keeps the order."""
    middle = theme.muted if theme.look.monochrome else theme.accent(1)
    stops = np.array([to_rgb(colour) for colour in (theme.background, middle, theme.ink)])
    red, green, blue = (float(np.interp(strength, (0, 0.65, 1.1), channel)) for channel in stops.T)
    return to_hex((red, green, blue))


def _add_cells(axes: Axes, cells: Flags, colour: str) -> PathPatch:
    corners = (np.argwhere(cells)[:, None] + 1 + _CORNERS).reshape(-1, 2)
    patch = PathPatch(Path(corners, _SQUARE * int(cells.sum())), facecolor=colour, linewidth=0, zorder=1, snap=True)
    axes.add_artist(patch)
    return patch


def _add_classes(axes: Axes, theme: Theme, chart: Chart) -> list[Entry]:
    known = (chart.at_risk > 0) & chart.analysed[:, None]
    rates = chart.by_age / np.maximum(chart.at_risk, 1)
    limits = class_limits(rates[known])
    classes = np.where(rates > 0, np.searchsorted(limits, rates, "right") + 1, 0)
    shown = [percent(limit) for limit in limits]
    words = ["No returns", f"Under {shown[0]}" if shown else "Some returns"]
    words += [f"{low[:-1]} to {high}" for low, high in pairwise(shown)]
    words += [f"{last} or more" for last in shown[-1:]]
    entries: list[Entry] = []
    for place, strength in enumerate(np.linspace(0.08, 1, len(words)).tolist()):
        if (cells := known & (classes == place)).any():
            entries.append((_add_cells(axes, cells, _shade(theme, strength)), words[place]))
    return entries[::-1]


def draw_return_rates(figure: Figure, dataset: DataSet, theme: Theme) -> None:
    chart = dataset.chart
    if not chart or not chart.at_risk[chart.analysed].any():
        return say(figure, theme, "The return rates appear here once a lot has its size and a period of returns.")
    begin(
        figure, theme, f"{dataset.name}: return rates", "The share of a lot's working units that came back at each age"
    )
    names = [chart.lot_name(lot) for lot in range(len(chart.lots))]
    names = [name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…" for name in names]
    scales = (
        Scale(partial(_whole_rulings, names)),
        Scale(partial(_whole_rulings, None)),
    )
    axes = ruled_axes(figure, theme, scales, Labels("", "Lot", in_unit("Age at return", dataset.unit)))
    axes.set(xlim=(0.5, len(names) + 0.5), ylim=(0.5, chart.ages[chart.analysed].max() + 0.5))
    entries = _add_classes(axes, theme, chart)
    for odd in compare_lots(chart).odd:
        x, y = odd.lot + 1 + _CORNERS[:, 0], 0.5 + (_CORNERS[:, 1] > 0) * chart.ages[odd.lot]
        worse = odd.returns > odd.expected
        outline = Line2D(x, y, color=theme.warning, linewidth=2, linestyle="-" if worse else "--", zorder=3)
        axes.add_artist(outline)
        entries.append((outline, f"{'Worse' if worse else 'Better'} than the rest: {names[odd.lot]}"))
    legend = ClearLegend(axes, theme, entries)
    if legend.wanted == "auto":  # the cells fill the axes
        legend.wanted = "right"
