"""The data against the models of the ranking, each on the paper where it is straight."""

from dataclasses import replace

from matplotlib.figure import Figure

from workbench.analysis.alternatives import RANKING, spec_title
from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import data_caption
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.frame import Place, begin, label_above, say
from workbench.plotting.toolkit.paper_axes import ModelCurve, add_points, limits_for, paper_axes, paper_labels, placed
from workbench.plotting.toolkit.series import MODEL
from workbench.plotting.toolkit.steps import Steps, complete
from workbench.plotting.toolkit.theme import PLAIN_STYLE, Theme
from workbench.stats.models.families import LocationScale
from workbench.stats.models.papers import PAPERS

TILES, _COLUMNS = 12, 4


def draw_ranking(figure: Figure, analysis: Analysis, theme: Theme, first: int = 0) -> None:
    """A tile for each of the fitted models from place `first` on."""
    complete(building_ranking(figure, analysis, theme, first))


def building_ranking(figure: Figure, analysis: Analysis, theme: Theme, first: int) -> Steps:
    ranking, sample = analysis.get(RANKING), analysis.sample
    if not (ranking and sample):
        say(figure, theme, analysis.why_not(RANKING) or analysis.problem or "Fitting every model…")
        return
    moved = ["equivalent ages, by each model's own law"] if analysis.has_stress else []
    caption = " · ".join(["Maximum likelihood", *moved, *data_caption(analysis)])
    begin(figure, theme, f"{analysis.dataset.name}: models, lowest BIC first", caption)
    for index, row in enumerate(ranking[first : first + TILES]):
        if not (result := row.outcome.result):
            break
        paper = PAPERS[result.kind.paper]
        if isinstance(result.model, LocationScale):
            paper = replace(paper, shift=result.model.gamma)
        time, x, y = placed(paper, result.sample.points, 150)
        place = Place((TILES // _COLUMNS, _COLUMNS, index), headroom=13, small=True)
        labels = paper_labels("", paper, analysis.dataset.unit)
        axes = paper_axes(figure, theme, paper, labels, limits_for(paper, time, paper.fraction(y)), place)
        title = spec_title(row.outcome.spec).replace(", 3 parameters", " + γ").replace(", 2 parameters", " + γ")
        if row.standing == "ranked":
            label_above(axes, 3.5, f"{first + index + 1}. {title}", theme.ink, 7)
        else:
            label_above(axes, 3.5, f"{title} (not ranked)", theme.muted, 7)
        add_points(axes, theme, x, y, PLAIN_STYLE, 1000, ms=2.5)
        ModelCurve(axes, paper, result.model, theme.ink, lw=1, label=MODEL)
        yield


def ranking_picture(analysis: Analysis, first: int = 0) -> Picture:
    return Picture("ranking", lambda figure, theme: draw_ranking(figure, analysis, theme, first))
