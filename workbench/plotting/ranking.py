"""The data on every paper, in the order of the ranking."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import data_caption
from workbench.plotting.toolkit.frame import Place, begin, label, label_above, own_labels, say
from workbench.plotting.toolkit.paper_axes import ModelCurve, add_points, limits_for, paper_axes, placed
from workbench.plotting.toolkit.theme import PLAIN_STYLE, Theme
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.models.families import LocationScale
from workbench.stats.models.papers import PAPERS


def draw_ranking(figure: Figure, analysis: Analysis, theme: Theme) -> list[Axes]:
    candidates, sample = analysis.get(RANKING), analysis.sample
    if not (candidates and sample):
        say(figure, theme, analysis.problem or "Fitting every distribution…")
        return []
    labels = own_labels(
        analysis.settings.style.labels.get("ranking"), f"{analysis.dataset.name}: distributions, best AICc first"
    )
    begin(figure, theme, labels.title, " · ".join(["Maximum likelihood", *data_caption(analysis)]))
    tiles = []
    for index, candidate in enumerate(candidates):
        name, result = candidate.outcome.spec.model, candidate.outcome.result
        paper = PAPERS[MODEL_KINDS[name].paper]
        if result and isinstance(result.model, LocationScale):
            paper = replace(paper, shift=result.model.gamma)
        time, x, y = placed(paper, sample.points, 150)
        place = Place((int(np.ceil(len(candidates) / 5)), 5, index), headroom=13, small=True)
        axes = paper_axes(figure, theme, paper, labels, limits_for(paper, time, paper.fraction(y)), place)
        title = (
            MODEL_KINDS[name]
            .title.replace(", 3 parameters", " + γ")
            .replace("extreme value", "EV")
            .removesuffix(" system")
        )
        label_above(
            axes,
            3.5,
            f"{index + 1}. {title}" if result else title,
            theme.ink if result else theme.muted,
            7,
            name == analysis.settings.fit.model,
        )
        if result:
            add_points(axes, theme, x, y, PLAIN_STYLE, 1000, ms=2.5)
            ModelCurve(axes, paper, result.model, theme.ink, lw=1)
        else:
            label(
                axes,
                0.5,
                0.5,
                "no fit",
                theme.muted,
                transform=axes.transAxes,
                ha="center",
                va="center",
                backgroundcolor=theme.background,
            )
        tiles.append(axes)
    return tiles
