"""The data on plain axes: observed against expected, the histogram, the empirical failure rate and Kaplan-Meier."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import StepPatch

from workbench.analysis.alternatives import overlays, spec_title
from workbench.analysis.analysis import SINGLE, Analysis
from workbench.analysis.captions import caption, model_title, time_title
from workbench.analysis.checks import likelier_fit
from workbench.formatting import in_unit, number
from workbench.plotting.paper_marks import LIKELIER, likelier_style, overlay_style
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.frame import (
    Labels,
    Place,
    begin,
    label_above,
    linear_x,
    linear_y,
    log_x,
    ruled_axes,
    say,
)
from workbench.plotting.toolkit.labels import point_label
from workbench.plotting.toolkit.legend import ClearLegend, Entry
from workbench.plotting.toolkit.paper_axes import add_line
from workbench.plotting.toolkit.series import MODEL, OBSERVED
from workbench.plotting.toolkit.theme import PLAIN_STYLE, Theme
from workbench.stats.arrays import Floats
from workbench.stats.models.distribution import Distribution
from workbench.stats.nonparametric.descriptive import histogram
from workbench.stats.nonparametric.ranks import thinned
from workbench.stats.nonparametric.sample import Sample

NO_FAILURES = "There are no failures to show yet."


def reference_models(analysis: Analysis, theme: Theme) -> list[tuple[Distribution, str, dict[str, Any]]]:
    """The single Weibull, the likelihood's own fit and the overlaid models, each with its name and line style."""
    single = analysis.get(SINGLE)
    shown: list[tuple[Distribution, str, dict[str, Any]]] = []
    if single and single.result:
        shown.append((single.result.model, "Single Weibull", {"colour": theme.muted, "lw": 1.2, "dashes": (4, 2)}))
    if likelier := likelier_fit(analysis):
        shown.append((likelier.model, LIKELIER, likelier_style(theme)))
    for index, rival in enumerate(overlays(analysis)):
        if rival.result:
            shown.append((rival.result.model, spec_title(rival.spec), overlay_style(theme, index)))
    return shown


def observed_steps(sample: Sample) -> tuple[Floats, Floats]:
    """The times and the fractions failed of the steps to draw, extended to the last suspension."""
    steps = sample.steps
    kept = thinned(steps.time, steps.failed, 2000)
    return np.append(steps.time[kept], sample.data.last_time), np.append(steps.failed[kept], steps.failed[-1])


def add_observed(axes: Axes, theme: Theme, x: Floats, y: Floats, sample: Sample, first: float) -> Artist:
    """Draws steps from the height `first`. Intervals get only markers at their ends, as nothing is known between."""
    if sample.steps.grouped.all():
        return add_line(
            axes, x[:-1], y[:-1], theme.accent(PLAIN_STYLE), ls="", marker="o", ms=4, zorder=4, label=OBSERVED
        )
    x, y = np.append(min(axes.get_xlim()[0], x[0]), x), np.append(first, y)
    return add_line(axes, x, y, theme.accent(PLAIN_STYLE), drawstyle="steps-post", lw=1.3, zorder=2.5, label=OBSERVED)


def draw_ks(figure: Figure, analysis: Analysis, theme: Theme) -> None:
    result = analysis.result
    if not (result and result.ks):
        return say(figure, theme, analysis.problem or NO_FAILURES)
    dataset, sample, (d, at) = analysis.dataset, result.sample, result.ks
    labels = Labels(f"{dataset.name}: observed and expected", time_title(analysis), "Percent failed")
    begin(figure, theme, labels.title, caption(analysis))
    time, failed = observed_steps(sample)
    positive = time[time > 0]
    logarithmic = bool(time[0] >= 0 and positive.size and positive[-1] > 200 * positive[0])
    if logarithmic:
        left, right = np.log(positive[0] / 1.5), np.log(positive[-1] * 1.3)
    else:
        span = np.ptp(time) or abs(time[0]) or 1
        left = 0.0 if 0 <= time[0] < time[-1] / 2 else time[0] - 0.1 * span
        right = time[-1] + 0.05 * (time[-1] - left)

    def place(times: Floats) -> Floats:
        return np.log(np.maximum(times, np.exp(min(left, axes.get_xlim()[0])))) if logarithmic else times

    axes = ruled_axes(figure, theme, (log_x if logarithmic else linear_x, linear_y), labels)
    axes.set(xlim=(left, right), ylim=(0, min(102.0, 130 * (failed[-1] + d))))
    x = np.linspace(*axes.get_xlim(), 400)
    times = np.exp(x) if logarithmic else x
    entries: list[Entry] = [(add_observed(axes, theme, place(time), 100 * failed, sample, 0), "Observed")]
    expected = 100 * sample.steps.expected(result.model, times)
    entries.append((add_line(axes, x, expected, theme.ink, lw=1.6, zorder=3, label=MODEL), model_title(result.model)))
    for model, name, style in reference_models(analysis, theme):
        entries.append((add_line(axes, x, 100 * sample.steps.expected(model, times), **style), name))
    gaps = result.gaps
    ends, where = 100 * np.array([gaps.observed[gaps.largest], gaps.expected[gaps.largest]]), float(place(np.array(at)))
    mark = add_line(
        axes, [where, where], ends, theme.warning, lw=2, marker="_", ms=9, mew=1.5, zorder=5, label="Largest gap"
    )
    entries.append((mark, f"Largest gap, at {number(at)}"))
    point_label(axes, where, ends.mean(), f"D = {number(d, 3)}", str(mark.get_color()), fontsize=9)
    ClearLegend(axes, theme, entries)


def draw_explore(figure: Figure, analysis: Analysis, theme: Theme) -> None:
    sample, dataset, model = analysis.sample, analysis.dataset, analysis.model
    if not (sample and sample.steps.time.size):
        return say(figure, theme, analysis.problem or NO_FAILURES)
    moved = ", moved to the use level" if analysis.has_stress else ""
    fitted = f" · line: {model_title(model)}" if model else ""
    begin(figure, theme, f"{dataset.name}: the data{moved}", caption(analysis) + fitted)
    classes, (time, failed) = histogram(sample, dataset.settings.style.classes), observed_steps(sample)
    left = classes.edges[0]

    def panel(subplot: tuple[int, int, int], title: str, y_label: str, top: float, right: float) -> tuple[Axes, Floats]:
        labels = Labels("", time_title(analysis), y_label)
        axes = ruled_axes(figure, theme, (linear_x, linear_y), labels, Place(subplot, headroom=20))
        axes.set(xlim=(left, right + 0.02 * (right - left)), ylim=(0, top))
        label_above(axes, 5, title, theme.ink, 9, bold=True)
        return axes, np.linspace(*axes.get_xlim(), 300)[1:]

    panels = (
        ("Histogram", "Density", classes.density, Distribution.density),
        ("Empirical failure rate", "Failure rate", np.nan_to_num(classes.failure_rate), Distribution.hazard),
    )
    for index, (title, y_label, heights, curve) in enumerate(panels):
        axes, times = panel(
            (2, 2, index), title, in_unit(y_label, dataset.unit, per=True), 1.3 * heights.max(), classes.edges[-1]
        )
        axes.add_artist(
            StepPatch(heights, classes.edges, facecolor=theme.accent(PLAIN_STYLE), alpha=0.45, lw=0, label=OBSERVED)
        )
        sides = np.maximum(np.append(heights, 0), np.append(0, heights))
        axes.vlines(classes.edges, 0, sides, color=theme.accent(PLAIN_STYLE), lw=0.6, label=OBSERVED)
        if model:
            # The histogram is of the units that reached the earliest entry.
            reached = model.reliability(sample.steps.since) if index == 0 and sample.steps.is_conditional else 1
            shown = curve(model, times) / np.maximum(reached, 1e-100)
            add_line(axes, times, np.minimum(shown, 10 * heights.max()), theme.ink, lw=1.5, label=MODEL)
    title = "Turnbull's estimate" if sample.steps.overlapping else "Kaplan-Meier"
    axes, times = panel((2, 1, 1), title, "Percent working", 100, max(time[-1], classes.edges[-1]))
    axes.set_ylim(max(100 - 130 * failed[-1], 0), 100 + 2 * failed[-1])
    add_observed(axes, theme, time, 100 * (1 - failed), sample, 100)
    if model:
        add_line(axes, times, 100 * (1 - sample.steps.expected(model, times)), theme.ink, lw=1.5, label=MODEL)


def ks_picture(analysis: Analysis) -> Picture:
    return Picture("ks", lambda figure, theme: draw_ks(figure, analysis, theme))
