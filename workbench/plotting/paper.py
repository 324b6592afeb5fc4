"""The main plot: the data, the drawn lines and the model on probability paper."""

from dataclasses import replace

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from workbench.analysis.alternatives import MODES
from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import caption, model_title, parameter_list, time_title
from workbench.analysis.stress.reach import at_use
from workbench.formatting import counted, percent
from workbench.plotting import paper_marks
from workbench.plotting.excluded import draw_excluded, excluded_points
from workbench.plotting.pictures import Picture
from workbench.plotting.segment_layer import SegmentLayer
from workbench.plotting.stress.level_layer import draw_levels
from workbench.plotting.toolkit.frame import begin
from workbench.plotting.toolkit.legend import ClearLegend
from workbench.plotting.toolkit.paper_axes import (
    MAX_MARKERS,
    Limits,
    ModelCurve,
    SlopeScale,
    limits_for,
    paper_axes,
    paper_labels,
    placed,
)
from workbench.plotting.toolkit.series import MODEL
from workbench.plotting.toolkit.theme import Theme
from workbench.stats.arrays import Floats
from workbench.stats.models.families import LocationScale
from workbench.stats.models.papers import PAPERS, Paper
from workbench.stats.nonparametric.ranks import Points


def paper_of(analysis: Analysis) -> Paper:
    paper, model = PAPERS[analysis.settings.style.paper], analysis.model
    if analysis.settings.style.shift_axis and paper.logarithmic and isinstance(model, LocationScale):
        return replace(paper, shift=model.gamma)
    return paper


def whole_view(analysis: Analysis) -> Limits:
    paper, samples = paper_of(analysis), analysis.plotted_samples
    if not any(sample.data.units for sample in samples):
        return limits_for(paper, np.empty(0), np.array([0.02, 0.97]))
    times, fractions = np.empty((2, 0))
    for sample in samples:
        points, suspended = sample.points, sample.as_given.merged.suspended
        shown = points.after(paper.shift) if paper.logarithmic else points
        ends = shown.time[:1], shown.time[-1:], suspended[-1:], suspended[suspended > paper.shift][:1]
        times = np.concatenate((times, *ends))
        fractions = np.concatenate((fractions, points.fraction[:1], points.fraction[-1:]))
    excluded = excluded_points(analysis, paper)
    times = np.append(times, excluded.time)
    fractions = np.append(fractions, excluded.fraction[~np.isnan(excluded.fraction)])
    for own, _ in (analysis.get(MODES) or {}).values():
        fractions = np.append(fractions, own.points.fraction[[0, -1]])
    model = analysis.model
    if model and analysis.has_stress:  # the line at the use level is the answer, however far off it lies
        fractions = np.append(fractions, np.array(analysis.settings.questions.percents) / 100)
        times = np.append(times, np.clip(model.quantile([fractions.min(), fractions.max()]), 1e-100, 1e100))
    elif model and (not len(shown) or shown.time[0] == shown.time[-1]):  # too few points to set the view: use the line
        fractions = np.append(fractions, [0.02, 0.7])
        times = np.append(times, model.quantile([0.02, 0.7]))
    elif model and analysis.settings.style.show_predictions:
        wanted = np.array(analysis.settings.questions.percents) / 100
        lives = model.quantile(wanted) if wanted.size else wanted
        near = lives < 20 * sample.data.last_time
        times, fractions = np.append(times, lives[near]), np.append(fractions, wanted[near])
    return limits_for(paper, times, fractions)


class PaperPlot:
    """`live` holds the artists that change during a drag, so that the window can repaint only those after `show`.

    `settled` holds those that would be out of date during a drag. `owner` gives each point's place in `samples`.
    """

    def __init__(self, figure: Figure, analysis: Analysis, theme: Theme) -> None:
        dataset, self.paper = analysis.dataset, paper_of(analysis)
        title = f"{dataset.name}: {self.paper.title} paper"
        labels = paper_labels(title, self.paper, dataset.unit)
        if analysis.has_stress and analysis.sample and not analysis.plotted_levels:
            labels = replace(labels, x=time_title(analysis))
        has_data = analysis.sample and analysis.sample.data.units
        heading = begin(figure, theme, labels.title, caption(analysis) if has_data else "")
        self.axes = axes = paper_axes(figure, theme, self.paper, labels, whole_view(analysis))
        self.samples = analysis.plotted_samples
        each = [self._placed(sample.points) for sample in self.samples] or [(np.empty(0),) * 3]
        self.time, self.x, self.y = (np.concatenate(column) for column in zip(*each, strict=True))
        self.owner = np.repeat(np.arange(len(each)), [time.size for time, _, _ in each])
        if unseen := sum(self._points_out_of_view(sample.points) for sample in self.samples):
            heading.append(f" · {counted(unseen, 'point')} outside the axes")
        self.curve = ModelCurve(axes, self.paper, analysis.model, theme.ink, label=MODEL)
        entries = paper_marks.modes(axes, theme, self.paper, analysis)
        # Each mode has its own points, which replace those of the pooled data.
        pooled = ", all modes pooled" if entries and not (analysis.spec.by_mode or analysis.settings.fit.mode) else ""
        points = (self.time, self.x, self.y)
        entries += draw_levels(axes, theme, self.paper, analysis, points, self.owner)
        points = (np.empty(0), np.empty(0), np.empty(0)) if entries else points
        self._layer = SegmentLayer(axes, theme, self.paper, points)
        self.show(analysis)
        marks = paper_marks.PaperMarks(axes, theme, self.paper, analysis)
        entries += self._layer.entries
        if self.curve.model:
            entries.append((self.curve, _model_words(analysis, pooled)))
        entries += marks.entries
        excluded = excluded_points(analysis, self.paper)
        self.excluded_rows, self.excluded_x, self.excluded_y = excluded.rows, np.empty(0), np.empty(0)
        if excluded.rows.size:
            self.excluded_x, self.excluded_y, entry = draw_excluded(axes, theme, self.paper, excluded)
            entries.append(entry)
        self.settled: list[Artist] = [*marks.following_model, heading, *self._layer.label_cuts(analysis.cuts)]
        self.settled.append(ClearLegend(axes, theme, entries))
        if self.paper.has_slope_scale:
            axes.add_artist(SlopeScale(theme))

    def _placed(self, points: Points) -> tuple[Floats, Floats, Floats]:
        if len(points) > MAX_MARKERS:  # zooming in brings back the points that thinning left out
            first, last = np.searchsorted(points.time, self.paper.time(self.axes.get_xlim()))
            points = points.take(slice(max(first - 1, 0), last + 1))
        return placed(self.paper, points)

    def _points_out_of_view(self, points: Points) -> int:
        if all(axis.natural == self.axes.span(side) for side, axis in enumerate(self.axes.sides)):
            return 0
        x, y, view = self.paper.x(points.time), self.paper.y(points.fraction), self.axes.viewLim
        return int((np.isfinite(x) & ((x < view.x0) | (x > view.x1) | (y < view.y0) | (y > view.y1))).sum())

    @property
    def live(self) -> list[Artist]:
        return sorted([self.curve, *self._layer.shown], key=lambda artist: artist.zorder)

    def show(self, analysis: Analysis) -> None:
        self.curve.model = analysis.model
        self._layer.show(analysis)


def _model_words(analysis: Analysis, qualifier: str) -> str:
    if not (result := analysis.result):
        return ""
    title = model_title(result.model).removesuffix(", 3 parameters")
    if result.estimate.method.gives_bound:
        title = f"{percent(analysis.settings.fit.confidence, 5)} lower bound"
    title += qualifier + at_use(analysis)
    if analysis.compound and len(analysis.compound.parts) > 1:
        return title
    return f"{title}: {parameter_list(result.model)}"


def draw_paper(figure: Figure, analysis: Analysis, theme: Theme) -> None:
    PaperPlot(figure, analysis, theme)


def paper_picture(analysis: Analysis) -> Picture:
    return Picture("paper", lambda figure, theme: draw_paper(figure, analysis, theme))
