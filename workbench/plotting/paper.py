"""The main plot: the data, the drawn lines and the model on probability paper."""

from dataclasses import replace

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import offset_copy

from workbench.model.alternatives import MODES
from workbench.model.analysis import FIT, Analysis
from workbench.model.captions import caption, model_title, parameter_list
from workbench.plotting import paper_marks
from workbench.plotting.frame import ClearLegend, Corner, FittedText, begin, label
from workbench.plotting.look import PLAIN_STYLE, Look, part_style
from workbench.plotting.sheet import (
    MAX_MARKERS,
    Limits,
    ModelCurve,
    SlopeScale,
    add_line,
    add_points,
    limits_for,
    paper_axes,
    paper_labels,
    placed,
)
from workbench.stats.arrays import Floats
from workbench.stats.distributions import LineModel
from workbench.stats.messages import number, percent
from workbench.stats.papers import PAPERS, Paper

SURE = 0.8
"""A failure is drawn hollow unless it belongs to one part with this probability."""


def paper_of(analysis: Analysis) -> Paper:
    paper, model = PAPERS[analysis.settings.paper], analysis.model
    shifted = analysis.settings.shift_axis and paper.logarithmic and isinstance(model, LineModel)
    return replace(paper, shift=model.gamma) if shifted and isinstance(model, LineModel) else paper


def whole_view(analysis: Analysis) -> Limits:
    paper, sample = paper_of(analysis), analysis.sample
    if not sample or not sample.data.units:
        return limits_for(paper, np.empty(0), np.array([0.02, 0.97]))
    points, suspended = sample.points, sample.as_given.merged.suspended
    shown = points.after(paper.shift) if paper.logarithmic else points
    times = np.concatenate((shown.time[:1], shown.time[-1:], suspended[-1:], suspended[suspended > paper.shift][:1]))
    fractions = np.append(points.fraction[:1], points.fraction[-1:])
    for own, _ in (analysis.get(MODES) or {}).values():
        fractions = np.append(fractions, own.points.fraction[[0, -1]])
    model = analysis.model
    if model and (not len(shown) or shown.time[0] == shown.time[-1]):  # too little to frame: frame the line
        fractions = np.append(fractions, [0.02, 0.7])
        times = np.append(times, model.quantile([0.02, 0.7]))
    elif model and analysis.settings.show_predictions:
        wanted = np.array(analysis.settings.plan.percents) / 100
        lives = model.quantile(wanted) if wanted.size else wanted
        near = lives < 20 * sample.data.last_time
        times, fractions = np.append(times, lives[near]), np.append(fractions, wanted[near])
    return limits_for(paper, times, fractions)


def _marked_points(axes: Axes) -> Floats:
    dots = [line for line in axes.lines if line.get_linestyle() == "None" and line.get_transform() is axes.transData]
    return np.vstack([np.empty((0, 2)), *(line.get_xydata() for line in dots)])


class PaperPlot:
    """`live` holds what follows a drag, so that the window can repaint it alone after `show`."""

    def __init__(self, figure: Figure, analysis: Analysis, look: Look, limits: Limits | None = None) -> None:
        dataset, self.look, self.paper = analysis.dataset, look, paper_of(analysis)
        title = f"{dataset.name}: {self.paper.title} paper"
        labels = paper_labels(analysis.settings.labels.get("paper"), title, self.paper, dataset.unit)
        begin(figure, look, labels.title, caption(analysis) if analysis.sample and analysis.sample.data.units else "")
        self.axes = axes = paper_axes(figure, look, self.paper, labels, limits or whole_view(analysis))
        self.time, self.x, self.y = np.empty((3, 0))
        if analysis.sample:
            self._place_points(analysis, limits)
        self.curve = ModelCurve(axes, self.paper, analysis.model, look.ink)
        self._entries: list[tuple[Artist, str]] = []
        self._segments: list[Artist] = []
        self._by_mode = paper_marks.modes(axes, look, self.paper, analysis)
        self.show(analysis)
        marks = paper_marks.PaperMarks(axes, look, self.paper, analysis)
        entries = [*self._by_mode, *self._entries, *marks.entries]
        # These would be out of date during a drag.
        self.settled: list[Artist] = [
            *marks.following_model,
            *(a for a in figure.artists[1:] if isinstance(a, FittedText)),
        ]
        if entries:
            corners: tuple[Corner, ...] = ("lower right", "upper left", "center right", "lower center")
            self.settled.append(ClearLegend(axes, look, entries, _marked_points(axes), corners))
        if self.paper.name == "weibull":
            axes.add_artist(SlopeScale(look)).set_zorder(6)

    def _place_points(self, analysis: Analysis, limits: Limits | None) -> None:
        assert analysis.sample
        points = analysis.sample.points
        if limits and len(points) > MAX_MARKERS:  # zooming in brings back the points that thinning left out
            first, last = np.searchsorted(points.time, self.paper.time(limits[:2]))
            points = points.take(slice(max(first - 1, 0), last + 1))
        self.time, self.x, self.y = placed(self.paper, points)

    @property
    def live(self) -> list[Artist]:
        return sorted([self.curve, *self._segments], key=lambda artist: artist.zorder)

    def show(self, analysis: Analysis) -> None:
        """Brings the points' colours, the lines, the cuts and the curve up to date."""
        for artist in self._segments:
            artist.remove()
        self._segments, self._entries = [], []
        self.curve.model = analysis.model
        if not self._by_mode:
            self._add_points(analysis)
        if analysis.model and not (self._by_mode and not analysis.compound and not analysis.settings.mode):
            detail = (
                "" if analysis.compound and len(analysis.compound.parts) > 1 else f": {parameter_list(analysis.model)}"
            )
            bound = analysis.need(FIT).fit.method == "weibayes"
            title = f"{percent(analysis.settings.confidence, 5)} lower bound" if bound else model_title(analysis.model)
            self._entries.append((self.curve, title.removesuffix(", 3 parameters") + detail))
        else:
            self.curve.model = None
        self._add_lines(analysis)
        self._add_cuts(analysis)

    def _add_points(self, analysis: Analysis) -> None:
        model, segments, count = analysis.compound, analysis.segments, self.x.size
        by_likelihood = model and len(model.parts) > 1 and analysis.scored and analysis.scored.fit.method == "mle"
        sure = np.ones(count, bool)
        if model and by_likelihood and analysis.sample:
            steps = analysis.sample.steps
            shares = model.shares(steps.start[np.searchsorted(steps.time, self.time)], self.time)
            part, sure = np.argmax(np.nan_to_num(shares), axis=0), shares.max(axis=0) >= SURE
            parts = list(zip(model.part_names, model.parts, strict=True))
        elif segments:
            part = np.searchsorted(analysis.cuts, self.time)
            parts = [(segment.name, segment.model) for segment in segments]  # type: ignore[misc]
        else:
            self._segments.append(add_points(self.axes, self.look, self.x, self.y, PLAIN_STYLE, count))
            return
        for index, (name, own) in enumerate(parts):
            style, mine = part_style(index, len(parts), bool(model and model.labels)), part == index
            dots = add_points(self.axes, self.look, self.x[mine & sure], self.y[mine & sure], style, count)
            self._segments.append(dots)
            share = f"{number(100 * model.weights[index], 3)}%, " if model and model.name == "summation" else ""
            self._entries.append((dots, f"{name}: {share}{parameter_list(own)}" if own else f"{name}: too few points"))
            if (mine & ~sure).any():
                hollow = {"mfc": self.look.background, "mec": self.look.colour(style), "mew": 1.0}
                self._segments.append(
                    add_points(self.axes, self.look, self.x[mine & ~sure], self.y[mine & ~sure], style, count, **hollow)
                )
        if not sure.all():
            key = Line2D([], [], ls="", marker="o", mfc=self.look.background, mec=self.look.muted)
            self._entries.append((key, f"Less than {SURE:.0%} sure of its part"))

    def _add_lines(self, analysis: Analysis) -> None:
        lines, segments = analysis.lines, analysis.segments
        for index, line in enumerate(lines):
            ends = line.ends(self.paper)
            colour = self.look.colour(part_style(index, len(lines)) if len(lines) > 1 else 0)
            self._segments.append(add_line(self.axes, ends[:, 0], ends[:, 1], colour, lw=1.5, zorder=3.5))
            if index < len(segments) and segments[index].model is None:
                box = {"facecolor": self.look.background, "edgecolor": self.look.warning, "pad": 3, "lw": 0.6}
                middle = ends.mean(axis=0)
                side = "right" if middle[0] > np.mean(self.axes.get_xlim()) else "left"
                words = (
                    f"{segments[index].name}: "
                    f"{'too few points' if 'too few' in segments[index].problem else 'no line fits'}"
                )
                text = label(
                    self.axes,
                    middle[0],
                    middle[1],
                    words,
                    self.look.warning,
                    ha=side,
                    va="top",
                    bbox=box,
                    zorder=7,
                    clip_on=True,
                )
                text.set_transform(offset_copy(self.axes.transData, self.axes.get_figure(root=True), 0, -14, "points"))
                self._segments.append(text)

    def _add_cuts(self, analysis: Analysis) -> None:
        upright, previous = self.axes.get_xaxis_transform(), None
        left, right = self.axes.get_xlim()
        for cut, x in zip(analysis.cuts, self.paper.x(analysis.cuts), strict=True):
            self._segments.append(
                add_line(self.axes, [x, x], [0, 1], self.look.muted, transform=upright, lw=1, dashes=(2, 2))
            )
            crowded = previous is not None and x - previous < 0.1 * (right - left)
            text: Text = label(
                self.axes,
                x,
                0.92 if crowded else 0.96,
                f"≤ {number(cut)} ",
                self.look.muted,
                transform=upright,
                ha="right",
                va="top",
                fontsize=8,
                clip_on=True,
            )
            self._segments.append(text)
            previous = None if crowded else x


def draw_paper(figure: Figure, analysis: Analysis, look: Look) -> None:
    PaperPlot(figure, analysis, look)
