"""The plots of several data sets together."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from workbench.analysis.analysis import FIT
from workbench.analysis.captions import RANK_TITLES, bounds_title, model_title
from workbench.analysis.comparison import ComparedSet, Comparison
from workbench.analysis.left_out import left_out_words
from workbench.analysis.stress.reach import at_use
from workbench.analysis.uncertainty import BAND
from workbench.formatting import in_unit, percent
from workbench.plotting.paper_marks import band_on
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.frame import Labels, begin, linear_x, linear_y, ruled_axes, say
from workbench.plotting.toolkit.legend import ClearLegend, Entry
from workbench.plotting.toolkit.paper_axes import (
    ModelCurve,
    add_line,
    add_points,
    limits_for,
    paper_axes,
    paper_labels,
    placed,
)
from workbench.plotting.toolkit.theme import Theme, part_series
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.models.papers import PAPERS, Paper
from workbench.stats.models.parameters import symbol


def comparison_picture(comparison: Comparison) -> Picture:
    return Picture("compare", lambda figure, theme: _draw_paper(figure, comparison, theme), of_project=True)


def contour_picture(comparison: Comparison) -> Picture:
    return Picture("contours", lambda figure, theme: _draw_contours(figure, comparison, theme), of_project=True)


def _draw_paper(figure: Figure, comparison: Comparison, theme: Theme) -> None:
    shown, paper = comparison.modelled, PAPERS[comparison.paper]
    if len(shown) < 2 or not comparison.shares_unit:
        return say(figure, theme, comparison.problem or "Fewer than two of the data sets have a model. See the table.")
    results = [each.analysis.need(FIT) for each in shown]
    labels = paper_labels(f"Data sets compared on {paper.title} paper", paper, comparison.unit)
    rules = " and ".join(sorted({RANK_TITLES[result.sample.rule] for result in results}))
    bands = " and ".join(sorted({bounds_title(each.analysis) for each in shown if each.analysis.get(BAND)}))
    datasets = [each.analysis.dataset for each in shown]
    left_out = [f"{dataset.name}: {words}" for dataset in datasets for words in left_out_words(dataset.sheet)]
    moved = "equivalent ages under a stress" if any(each.analysis.has_stress for each in shown) else ""
    begin(
        figure, theme, labels.title, " · ".join(filter(None, ["Each set's own model", moved, rules, bands, *left_out]))
    )
    points = [placed(paper, result.sample.points) for result in results]
    time, x, y = (np.concatenate(column) for column in zip(*points, strict=True))
    lives = np.array([result.model.quantile(0.1) for result in results if not len(result.sample.points)])
    axes = paper_axes(figure, theme, paper, labels, limits_for(paper, np.append(time, lives), paper.fraction(y)))
    entries: list[Entry] = []
    for each, result, (_, own_x, own_y) in zip(shown, results, points, strict=True):
        _add_band(axes, theme, paper, each)
        ModelCurve(axes, paper, result.model, theme.colour(each.style), lw=1.5, label=part_series(each.style))
        dots = add_points(axes, theme, own_x, own_y, each.style, x.size)
        level = f", equivalent ages{at_use(each.analysis)}" if each.analysis.has_stress else ""
        entries.append((dots, f"{each.analysis.dataset.name}{level}: {model_title(result.model)}"))
    ClearLegend(axes, theme, entries)


def _add_band(axes: Axes, theme: Theme, paper: Paper, compared: ComparedSet) -> None:
    (edges, outline), colour = band_on(paper, compared.analysis), theme.colour(compared.style)
    for edge in edges:
        add_line(axes, edge[:, 0], edge[:, 1], colour, lw=0.6, alpha=0.7, zorder=2)
    if outline is not None:
        axes.add_artist(Polygon(outline, color=colour, alpha=0.1, lw=0))


def _draw_contours(figure: Figure, comparison: Comparison, theme: Theme) -> None:
    family = comparison.family
    fitted = [(each, each.outcome.result) for each in comparison.compared_sets if each.outcome.result]
    if not comparison.test:
        return say(figure, theme, comparison.problem)
    if not any(each.contour for each, _ in fitted):
        return say(figure, theme, f"The {family.title} fits have no contours, which need two regular parameters.")
    names = family.location_name, family.sigma_name or ""
    titles = [in_unit(symbol(n), comparison.unit if MODEL_KINDS[family.name].is_time(n) else "") for n in names]
    labels = Labels(f"{percent(comparison.confidence, 5)} likelihood contours", *titles)
    begin(figure, theme, labels.title, f"{family.title} by maximum likelihood, as in the test between the sets")
    axes = ruled_axes(figure, theme, (linear_x, linear_y), labels)
    reach = []
    entries: list[Entry] = []
    for each, result in fitted:
        centre = np.array([result.model.parameters[name] for name in names])
        ring = [[life.parameters[name] if life else np.nan for name in names] for life in each.contour]
        contour = np.array(ring + ring[:1]).reshape(-1, 2)
        seen = contour
        if family.location_name != "mu":  # a scale's region can run on almost without end
            contour, seen = np.minimum(contour, 50 * centre), np.minimum(contour, 6 * centre)
        colour, name = theme.colour(each.style), part_series(each.style)
        add_line(axes, contour[:, 0], contour[:, 1], colour, lw=1.4, label=name)
        entries.append((add_points(axes, theme, centre[:1], centre[1:], each.style, 1), each.analysis.dataset.name))
        reach += [centre[None], seen]
    low, high = np.nanmin(np.vstack(reach), axis=0), np.nanmax(np.vstack(reach), axis=0)
    margin = 0.08 * (high - low) + 1e-9 * np.abs(high)
    axes.set(xlim=(low[0] - margin[0], high[0] + margin[0]), ylim=(low[1] - margin[1], high[1] + margin[1]))
    ClearLegend(axes, theme, entries)
