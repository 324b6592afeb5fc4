"""The main plot: the data, the drawn lines and the model on probability paper."""

from dataclasses import replace

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from workbench.analysis.alternatives import MODES
from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import caption, model_title, parameter_list
from workbench.formatting import counted, percent
from workbench.plotting import paper_marks
from workbench.plotting.excluded import draw_excluded, excluded_points
from workbench.plotting.segment_layer import SegmentLayer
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
from workbench.stats.models.families import LocationScale
from workbench.stats.models.papers import PAPERS, Paper
from workbench.stats.nonparametric.ranks import Points


def paper_of(analysis: Analysis) -> Paper:
    paper, model = PAPERS[analysis.settings.style.paper], analysis.model
    if analysis.settings.style.shift_axis and paper.logarithmic and isinstance(model, LocationScale):
        return replace(paper, shift=model.gamma)
    return paper


def whole_view(analysis: Analysis) -> Limits:
    paper, sample = paper_of(analysis), analysis.sample
    if not sample or not sample.data.units:
        return limits_for(paper, np.empty(0), np.array([0.02, 0.97]))
    points, suspended = sample.points, sample.as_given.merged.suspended
    shown = points.after(paper.shift) if paper.logarithmic else points
    times = np.concatenate((shown.time[:1], shown.time[-1:], suspended[-1:], suspended[suspended > paper.shift][:1]))
    fractions = np.append(points.fraction[:1], points.fraction[-1:])
    excluded = excluded_points(analysis, paper)
    times = np.append(times, excluded.time)
    fractions = np.append(fractions, excluded.fraction[~np.isnan(excluded.fraction)])
    for own, _ in (analysis.get(MODES) or {}).values():
        fractions = np.append(fractions, own.points.fraction[[0, -1]])
    model = analysis.model
    if model and (not len(shown) or shown.time[0] == shown.time[-1]):  # too few points to set the view: use the line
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

    `settled` holds those that would be out of date during a drag.
    """

    def __init__(self, figure: Figure, analysis: Analysis, theme: Theme) -> None:
        dataset, self.paper = analysis.dataset, paper_of(analysis)
        title = f"{dataset.name}: {self.paper.title} paper"
        labels = paper_labels(title, self.paper, dataset.unit)
        has_data = analysis.sample and analysis.sample.data.units
        heading = begin(figure, theme, labels.title, caption(analysis) if has_data else "")
        self.axes = axes = paper_axes(figure, theme, self.paper, labels, whole_view(analysis))
        self.time, self.x, self.y = np.empty((3, 0))
        if analysis.sample:
            self._place_points(analysis)
            if unseen := self._points_out_of_view(analysis.sample.points):
                heading.append(f" · {counted(unseen, 'point')} outside the axes")
        self.curve = ModelCurve(axes, self.paper, analysis.model, theme.ink, label=MODEL)
        entries = paper_marks.modes(axes, theme, self.paper, analysis)
        # Each mode has its own points, which replace those of the pooled data.
        pooled = ", all modes pooled" if entries and not (analysis.spec.by_mode or analysis.settings.fit.mode) else ""
        points = (np.empty(0), np.empty(0), np.empty(0)) if entries else (self.time, self.x, self.y)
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

    def _place_points(self, analysis: Analysis) -> None:
        assert analysis.sample
        points = analysis.sample.points
        if len(points) > MAX_MARKERS:  # zooming in brings back the points that thinning left out
            first, last = np.searchsorted(points.time, self.paper.time(self.axes.get_xlim()))
            points = points.take(slice(max(first - 1, 0), last + 1))
        self.time, self.x, self.y = placed(self.paper, points)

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
    title += qualifier
    if analysis.compound and len(analysis.compound.parts) > 1:
        return title
    return f"{title}: {parameter_list(result.model)}"


def draw_paper(figure: Figure, analysis: Analysis, theme: Theme) -> None:
    PaperPlot(figure, analysis, theme)
