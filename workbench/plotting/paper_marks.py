"""What is drawn on the paper besides the points and the model: suspensions, bands, rivals and predictions."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.transforms import offset_copy

from workbench.analysis.alternatives import MODES, overlays, spec_title
from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import bounds_title, parameter_list
from workbench.analysis.checks import likelier_fit
from workbench.analysis.uncertainty import BAND
from workbench.formatting import named, percent, with_unit
from workbench.plotting.toolkit.labels import point_label
from workbench.plotting.toolkit.legend import Entry
from workbench.plotting.toolkit.paper_axes import ModelCurve, add_line, add_points, placed
from workbench.plotting.toolkit.series import BOUNDS
from workbench.plotting.toolkit.theme import Theme, part_series, part_style
from workbench.stats.arrays import Floats
from workbench.stats.models.papers import Paper
from workbench.stats.models.series import Series
from workbench.stats.nonparametric.ranks import exact_rank, thinned
from workbench.stats.nonparametric.sample import Sample

OVERLAY_DASHES = ((6, 2), (2, 1.5), (6, 2, 1.5, 2), (10, 3), (1, 2))
LIKELIER = "Likeliest fit of this form"
_MARKS = "B-life and age marks"


def likelier_style(theme: Theme) -> dict[str, Any]:
    return {"colour": theme.ink, "lw": 3.2, "alpha": 0.25, "zorder": 2.5, "label": LIKELIER}


def overlay_style(theme: Theme, index: int) -> dict[str, Any]:
    return {"colour": theme.accent(3 + index % 5), "lw": 1.4, "dashes": OVERLAY_DASHES[index % 5]}


def band_on(paper: Paper, analysis: Analysis) -> tuple[list[Floats], Floats | None]:
    """The (x, y) rows of the band's edges, and of its outline if it has two sides."""
    band = analysis.get(BAND)
    edges = [np.column_stack((paper.x(times), paper.y(failed))) for times, failed in (band.edges if band else ())]
    if len(edges) == 2 and (both := np.isfinite(edges).all(axis=(0, 2))).any():
        return edges, np.vstack((edges[0][both], edges[1][both][::-1]))
    return edges, None


def modes(axes: Axes, theme: Theme, paper: Paper, analysis: Analysis) -> list[Entry]:
    """Each failure mode with its own points and line, and the curve of a unit exposed to all of them."""
    entries: list[Entry] = []
    each = analysis.get(MODES) or {}
    for style, (name, (sample, outcome)) in enumerate(each.items()):
        _, x, y = placed(paper, sample.points)
        dots = add_points(axes, theme, x, y, style, x.size * len(each))
        if outcome.result:
            ModelCurve(axes, paper, outcome.result.model, theme.colour(style), lw=1.2, label=part_series(style))
        fit = parameter_list(outcome.result.model) if outcome.result else "too few failures"
        entries.append((dots, f"{named('Mode', name)}: {fit}"))
    models = tuple(outcome.result.model for _, outcome in each.values() if outcome.result)
    if len(models) > 1 and not analysis.spec.by_mode:  # otherwise that curve is the model itself
        together = ModelCurve(axes, paper, Series(models, (1,) * len(models)), theme.ink, dashes=(6, 2))
        entries.append(
            (together, "Each mode's line, combined" if len(models) == len(each) else "The fitted modes combined")
        )
    return entries


class PaperMarks:
    def __init__(self, axes: Axes, theme: Theme, paper: Paper, analysis: Analysis) -> None:
        self._axes, self._theme, self._paper = axes, theme, paper
        self.entries: list[Entry] = []
        self.following_model: list[Artist] = []
        settings = analysis.settings
        if likelier := likelier_fit(analysis):
            curve = ModelCurve(axes, paper, likelier.model, **likelier_style(theme))
            self.entries.append((curve, LIKELIER))
            self.following_model.append(curve)
        if settings.style.show_band:
            self._band(analysis)
        for index, rival in enumerate(overlays(analysis)):
            curve = ModelCurve(axes, paper, rival.result.model if rival.result else None, **overlay_style(theme, index))
            self.entries.append((curve, spec_title(rival.spec)))
        for style, sample in enumerate(analysis.plotted_samples):
            colour = theme.colour(style) if analysis.plotted_levels else None
            self._off_paper(sample, colour)
            if settings.style.show_rank_bands and len(sample.points) and not sample.data.late_units:
                self._rank_bands(sample, settings.fit.confidence, colour)
        if settings.style.show_predictions:
            self._predictions(analysis)
        self._membership_strip(analysis)

    def _band(self, analysis: Analysis) -> None:
        edges, outline = band_on(self._paper, analysis)
        lines = [
            add_line(self._axes, edge[:, 0], edge[:, 1], self._theme.muted, lw=0.8, zorder=2, label=BOUNDS)
            for edge in edges
        ]
        self.following_model += lines
        if outline is not None:
            fill = Polygon(outline, color=self._theme.ink, alpha=0.06, lw=0, label=BOUNDS)
            self.following_model.append(self._axes.add_artist(fill))
        if lines:
            self.entries.append((lines[-1], bounds_title(analysis)))

    def _name(self, line: Line2D, words: str, colour: str | None) -> None:
        """Marks in the levels' own colours share one grey entry."""
        if colour:
            key = Line2D([], [], color=self._theme.muted, ls=line.get_linestyle(), lw=line.get_linewidth())
            key.set(marker=line.get_marker(), markersize=line.get_markersize(), markerfacecolor="none")
        if all(words != other for _, other in self.entries):
            self.entries.append((key if colour else line, words))

    def _off_paper(self, sample: Sample, colour: str | None) -> None:
        axes, theme, paper = self._axes, self._theme, self._paper
        x = paper.x(sample.as_given.merged.suspended)
        x = x[np.isfinite(x)]
        if x.size:
            x = x[thinned(x, x, 600)]
            edge = axes.get_xaxis_transform()
            ticks = add_line(axes, x, np.zeros(x.size), colour or theme.muted, ls="", marker=2, ms=7, transform=edge)
            self._name(ticks, "Suspension", colour)
        off = sample.points.fraction[: np.searchsorted(sample.points.time, paper.shift, "right")]
        if paper.logarithmic and off.size:
            y = paper.y(off[thinned(off, off, 100)])
            edge = offset_copy(axes.get_yaxis_transform(), axes.get_figure(root=True), 4, 0, "points")
            arrows = add_line(
                axes, np.zeros(y.size), y, colour or theme.ink, ls="", marker="<", ms=6, mfc="none", transform=edge
            )
            self._name(arrows, "Failure at time 0" if sample.points.time[0] == 0 else "Failure off the axis", colour)

    def _rank_bands(self, sample: Sample, confidence: float, colour: str | None) -> None:
        points = sample.points
        kept = thinned(points.rank, points.rank, 300)
        for level in ((1 - confidence) / 2, (1 + confidence) / 2):
            y = self._paper.y(exact_rank(points.rank[kept], points.units, level))
            line = add_line(
                self._axes,
                self._paper.x(points.time[kept]),
                y,
                colour or self._theme.accent(3),
                lw=0.7,
                marker="_",
                ms=5,
                label="Rank band",
            )
        self._name(line, f"{percent(confidence, 5)} rank band", colour)

    def _predictions(self, analysis: Analysis) -> None:
        model, questions = analysis.model, analysis.settings.questions
        if not model:
            return
        unit, lives = analysis.dataset.unit, [(float(model.quantile(p / 100)), p) for p in questions.percents[:8]]
        marks = [(life, p / 100, f"B{p:g} = {with_unit(life, unit)}") for life, p in lives]
        for age in questions.ages[:8]:
            failed = float(model.fraction_failed(age))
            marks.append((age, failed, f"{percent(failed)} by {with_unit(age, unit)}"))
        axes, colour = self._axes, self._theme.chosen_colour(_MARKS) or self._theme.ink
        for time, fraction, words in marks:
            x, y = float(self._paper.x(time)), float(self._paper.y(fraction))
            if np.isfinite(x + y):
                self.following_model += [
                    add_line(axes, [x], [y], colour, ls="", marker="+", ms=11, mew=1.2, zorder=5, label=_MARKS),
                    point_label(axes, x, y, words, colour),
                ]

    def _membership_strip(self, analysis: Analysis) -> None:
        """Along the top edge, the probability that a failure at each time belongs to each part."""
        model, result = analysis.compound, analysis.result
        if not (model and result and result.estimate.method.by_likelihood and len(model.parts) > 1):
            return
        x = np.linspace(*self._axes.get_xlim(), 300)
        time = self._paper.time(x)
        shares: Floats = np.nan_to_num(model.shares(time, time))
        for index, (share, reached) in enumerate(zip(shares, np.cumsum(shares, axis=0), strict=True)):
            outline = np.column_stack((np.append(x, x[::-1]), 1 - 0.03 * np.append(reached, (reached - share)[::-1])))
            style = part_style(index, len(shares), bool(model.labels))
            strip = Polygon(outline, color=self._theme.colour(style), lw=0, alpha=0.85, label=part_series(style))
            strip.set_transform(self._axes.get_xaxis_transform())
            self.following_model.append(self._axes.add_artist(strip))
        self.entries.append((strip, "Top edge: each part's probability"))
