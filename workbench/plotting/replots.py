"""Grids of small papers: each segment ranked on its own, and the data on every paper."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import offset_copy

from workbench.model.alternatives import RANKING
from workbench.model.analysis import Analysis
from workbench.model.captions import caption, data_caption, parameter_list
from workbench.plotting.frame import Place, begin, label, own_labels, say
from workbench.plotting.look import PLAIN_STYLE, Look, part_style
from workbench.plotting.sheet import ModelCurve, add_points, limits_for, paper_axes, paper_labels, placed
from workbench.stats.distributions import FAMILIES, LineModel, own_paper
from workbench.stats.messages import number
from workbench.stats.papers import PAPERS, Paper
from workbench.stats.parameters import MODEL_TITLES
from workbench.stats.segments import Segment

NO_SEGMENTS = (
    "Draw two, three or four lines on the paper, or press Suggest. "
    "Each line's points are then ranked anew and shown here."
)


def _above(axes: Axes, points: float, text: str, colour: str, size: float, bold: bool = False) -> Text:
    raised = offset_copy(axes.transAxes, axes.get_figure(root=True), 0, points, "points")
    return label(
        axes,
        0.5,
        1,
        text,
        colour,
        fontsize=size,
        ha="center",
        transform=raised,
        fontweight="bold" if bold else "normal",
    )


class Replot:
    """One segment on its own paper, against the time less its γ."""

    def __init__(self, figure: Figure, analysis: Analysis, index: int, look: Look) -> None:
        segment, count = analysis.segments[index], len(analysis.segments)
        self.paper: Paper = replace(PAPERS["weibull"], shift=segment.model.gamma if segment.model else 0.0)
        time, x, y = placed(self.paper, segment.points)
        labels = paper_labels(analysis.settings.labels.get("replots"), "", self.paper, analysis.dataset.unit)
        rows, columns = (2, 2) if count == 4 else (1, count)
        limits = limits_for(self.paper, time, self.paper.fraction(y))
        place = Place((rows, columns, index), headroom=32)
        self.axes = paper_axes(
            figure, look, self.paper, replace(labels, y="") if index % columns else labels, limits, place
        )
        style = part_style(index, count)
        add_points(self.axes, look, x, y, style, x.size)
        self.curve = ModelCurve(self.axes, self.paper, segment.model, look.colour(style))
        _above(self.axes, 18, f"{segment.name}, N = {number(segment.size)}", look.ink, 9, bold=True)
        self.text = _above(self.axes, 6, "", look.muted if segment.model else look.warning, 7.5)
        self.show(segment)

    def show(self, segment: Segment) -> None:
        self.curve.model = segment.model
        held = " (held)" if segment.held.keys() - {"gamma"} else ""
        line = replace(segment.model, family=FAMILIES["weibull"]) if segment.model else None
        self.text.set_text(parameter_list(line) + held if line else segment.shortfall)


def draw_replots(figure: Figure, analysis: Analysis, look: Look) -> list[Replot]:
    if not analysis.segments:
        say(figure, look, analysis.problem or NO_SEGMENTS)
        return []
    title = own_labels(analysis.settings.labels.get("replots"), f"{analysis.dataset.name}: subpopulations").title
    refined = analysis.scored and analysis.scored.fit.method == "mle"
    begin(
        figure,
        look,
        title,
        " · ".join(["Least squares, before refining", *data_caption(analysis)]) if refined else caption(analysis),
    )
    return [Replot(figure, analysis, index, look) for index in range(len(analysis.segments))]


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
        _above(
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
