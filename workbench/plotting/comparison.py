"""The plot of several data sets together."""

import numpy as np
from matplotlib.figure import Figure

from workbench.analysis.captions import RANK_TITLES
from workbench.analysis.comparison import Comparison
from workbench.analysis.left_out import left_out_words
from workbench.formatting import in_unit, percent
from workbench.plotting.paper_marks import Entry
from workbench.plotting.toolkit.frame import (
    ClearLegend,
    Place,
    begin,
    label,
    linear_x,
    linear_y,
    ruled_axes,
    say,
)
from workbench.plotting.toolkit.paper_axes import (
    ModelCurve,
    add_line,
    add_points,
    limits_for,
    paper_axes,
    paper_labels,
    placed,
)
from workbench.plotting.toolkit.theme import Theme, marker
from workbench.project.plot_style import Labels
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.models.papers import PAPERS
from workbench.stats.models.parameters import symbol


def draw_comparison(figure: Figure, comparison: Comparison, theme: Theme, own: Labels | None = None) -> None:
    family, paper = comparison.family, PAPERS[comparison.family.paper]
    fitted = [(style, c, c.outcome.result) for style, c in enumerate(comparison.compared_sets) if c.outcome.result]
    if not fitted:
        return say(figure, theme, comparison.problem)
    unit = fitted[0][1].analysis.dataset.unit
    labels = paper_labels(own, f"Data sets compared on {paper.title} paper", paper, unit)
    rules = " and ".join(sorted({RANK_TITLES[result.sample.rule] for _, _, result in fitted}))
    datasets = [compared.analysis.dataset for _, compared, _ in fitted]
    left_out = [f"{dataset.name}: {words}" for dataset in datasets for words in left_out_words(dataset.sheet)]
    begin(figure, theme, labels.title, " · ".join(["Maximum likelihood", rules, *left_out]))
    points = [placed(paper, result.sample.points) for _, _, result in fitted]
    time, x, y = (np.concatenate(column) for column in zip(*points, strict=True))
    columns = 2 if any(compared.contour for _, compared, _ in fitted) else 1
    axes = paper_axes(
        figure, theme, paper, labels, limits_for(paper, time, paper.fraction(y)), Place((1, columns, 0), 14)
    )
    entries: list[Entry] = []
    for (style, compared, result), (_, own_x, own_y) in zip(fitted, points, strict=True):
        ModelCurve(axes, paper, result.model, theme.colour(style), lw=1.3)
        data = result.sample.data
        entries.append(
            (
                add_points(axes, theme, own_x, own_y, style, x.size),
                f"{compared.analysis.dataset.name} ({data.failures:,.0f} of {data.units:,.0f})",
            )
        )
    ClearLegend(axes, theme, entries, np.column_stack((x, y)), ("lower right", "upper left"))
    if columns == 1:
        return None
    names = family.location_name, family.sigma_name or ""
    titles = [in_unit(symbol(name), unit if MODEL_KINDS[family.name].is_time(name) else "") for name in names]
    axes = ruled_axes(figure, theme, (linear_x, linear_y), Labels("", *titles), Place((1, 2, 1), 14))
    label(
        axes,
        0.5,
        1.01,
        f"{percent(comparison.confidence, 5)} likelihood contours",
        theme.ink,
        transform=axes.transAxes,
        ha="center",
        va="bottom",
        fontsize=8,
    )
    reach = []
    for style, compared, result in fitted:
        centre = np.array([result.model.parameters[name] for name in names])
        ring = [*compared.contour, *compared.contour[:1]]
        contour = np.array([[life.parameters[name] if life else np.nan for name in names] for life in ring]).reshape(
            -1, 2
        )
        contour = np.minimum(contour, centre + 50 * np.abs(centre)) if family.location_name != "mu" else contour
        add_line(axes, contour[:, 0], contour[:, 1], theme.colour(style), lw=1.4)
        add_line(axes, centre[:1], centre[1:], theme.colour(style), marker=marker(style), ms=6)
        reach += [centre[None], np.minimum(contour, 6 * centre) if family.location_name != "mu" else contour]
    low, high = np.nanmin(np.vstack(reach), axis=0), np.nanmax(np.vstack(reach), axis=0)
    margin = 0.08 * (high - low) + 1e-9 * np.abs(high)
    axes.set(xlim=(low[0] - margin[0], high[0] + margin[0]), ylim=(low[1] - margin[1], high[1] + margin[1]))
