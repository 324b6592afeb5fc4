"""The data on every paper, in the order of the ranking."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import data_caption
from workbench.plotting.toolkit.frame import Place, begin, label, label_above, own_labels, say
from workbench.plotting.toolkit.look import PLAIN_STYLE, Look
from workbench.plotting.toolkit.paper_axes import ModelCurve, add_points, limits_for, paper_axes, placed
from workbench.stats.models.families import LineModel, own_paper
from workbench.stats.models.papers import PAPERS
from workbench.stats.models.parameters import MODEL_TITLES


def draw_ranking(figure: Figure, analysis: Analysis, look: Look) -> list[Axes]:
    candidates, sample = analysis.get(RANKING), analysis.sample
    if not (candidates and sample):
        say(figure, look, analysis.problem or "Fitting every distribution…")
        return []
    labels = own_labels(
        analysis.settings.labels.get("ranking"), f"{analysis.dataset.name}: distributions, best AICc first"
    )
    begin(figure, look, labels.title, " · ".join(["Maximum likelihood", *data_caption(analysis)]))
    tiles = []
    for index, candidate in enumerate(candidates):
        name, scored = candidate.attempt.recipe.model, candidate.attempt.scored
        paper = PAPERS[own_paper(name)]
        if scored and isinstance(scored.model, LineModel):
            paper = replace(paper, shift=scored.model.gamma)
        time, x, y = placed(paper, sample.points, 150)
        place = Place((int(np.ceil(len(candidates) / 5)), 5, index), headroom=13, small=True)
        axes = paper_axes(figure, look, paper, labels, limits_for(paper, time, paper.fraction(y)), place)
        title = (
            MODEL_TITLES[name].replace(", 3 parameters", " + γ").replace("extreme value", "EV").removesuffix(" system")
        )
        label_above(
            axes,
            3.5,
            f"{index + 1}. {title}" if scored else title,
            look.ink if scored else look.muted,
            7,
            name == analysis.settings.model,
        )
        if scored:
            add_points(axes, look, x, y, PLAIN_STYLE, 1000, ms=2.5)
            ModelCurve(axes, paper, scored.model, look.ink, lw=1)
        else:
            label(
                axes,
                0.5,
                0.5,
                "no fit",
                look.muted,
                transform=axes.transAxes,
                ha="center",
                va="center",
                backgroundcolor=look.background,
            )
        tiles.append(axes)
    return tiles
