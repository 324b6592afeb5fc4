"""Each segment, ranked on its own, on a small paper."""

from dataclasses import replace

from matplotlib.figure import Figure

from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import caption, data_caption, parameter_list
from workbench.formatting import number
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.frame import Place, begin, label_above, say
from workbench.plotting.toolkit.paper_axes import ModelCurve, add_points, limits_for, paper_axes, paper_labels, placed
from workbench.plotting.toolkit.theme import Theme, part_series, part_style
from workbench.stats.estimation.graphical.segments import Segment
from workbench.stats.models.papers import PAPERS, Paper
from workbench.stats.models.part_families import family_names

NO_SEGMENTS = (
    "Draw two, three or four lines on the paper, or press Suggest. "
    "Each line's points are then ranked separately and shown here."
)


class Replot:
    """One segment on its family's paper, against the time minus its γ."""

    def __init__(self, figure: Figure, analysis: Analysis, index: int, theme: Theme) -> None:
        segment, count = analysis.segments[index], len(analysis.segments)
        self.paper: Paper = replace(PAPERS[segment.family.paper], shift=segment.model.gamma if segment.model else 0.0)
        time, x, y = placed(self.paper, segment.points)
        labels = paper_labels("", self.paper, analysis.dataset.unit)
        rows, columns = (2, 2) if count == 4 else (1, count)
        limits = limits_for(self.paper, time, self.paper.fraction(y))
        named = bool(family_names([each.family for each in analysis.segments]))
        place = Place((rows, columns, index), headroom=43 if named else 32, y_titled=not index % columns)
        self.axes = paper_axes(figure, theme, self.paper, labels, limits, place)
        style = part_style(index, count)
        add_points(self.axes, theme, x, y, style, x.size)
        self.curve = ModelCurve(self.axes, self.paper, segment.model, theme.colour(style), label=part_series(style))
        label_above(
            self.axes, 29 if named else 18, f"{segment.name}, N = {number(segment.size)}", theme.ink, 9, bold=True
        )
        if named:
            label_above(self.axes, 17, f"{segment.family.title} paper", theme.muted, 7.5)
        self.text = label_above(self.axes, 6, "", theme.muted if segment.model else theme.warning, 7.5)
        self.show(segment)

    def show(self, segment: Segment) -> None:
        self.curve.model = segment.model
        held = " (held)" if segment.held.keys() - {"gamma"} else ""
        line = replace(segment.model, family=segment.family) if segment.model else None
        self.text.say(parameter_list(line) + held if line else segment.shortfall)


def draw_replots(figure: Figure, analysis: Analysis, theme: Theme) -> list[Replot]:
    if not analysis.segments:
        say(figure, theme, analysis.problem or NO_SEGMENTS)
        return []
    title = f"{analysis.dataset.name}: subpopulations"
    refined = analysis.result and analysis.result.estimate.method.by_likelihood
    begin(
        figure,
        theme,
        title,
        " · ".join(["Least squares, before refining", *data_caption(analysis)]) if refined else caption(analysis),
    )
    return [Replot(figure, analysis, index, theme) for index in range(len(analysis.segments))]


def replots_picture(analysis: Analysis) -> Picture:
    return Picture("replots", lambda figure, theme: draw_replots(figure, analysis, theme))
