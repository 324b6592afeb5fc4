"""The model against age: failure rate, reliability, density and mission reliability."""

from collections.abc import Callable

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.captions import bounds_title, caption, model_title
from workbench.analysis.questions import curve_range, curve_times, mission_length, shown_service
from workbench.analysis.uncertainty import CURVE_BOUNDS
from workbench.formatting import in_unit, number, percent, with_unit
from workbench.plotting.observed import add_observed, observed_steps, reference_models
from workbench.plotting.paper_marks import Entry
from workbench.plotting.toolkit.frame import (
    ClearLegend,
    Place,
    begin,
    label,
    label_background,
    linear_x,
    linear_y,
    log_x,
    log_y,
    own_labels,
    ruled_axes,
    say,
)
from workbench.plotting.toolkit.paper_axes import add_line
from workbench.plotting.toolkit.theme import PLAIN_STYLE, Theme, part_style
from workbench.stats.arrays import Floats, floats
from workbench.stats.models.distribution import Distribution
from workbench.stats.nonparametric.descriptive import histogram
from workbench.stats.planning.decisions import Service, periods

CURVE_TITLES = {
    "hazard": "Failure rate",
    "reliability": "Reliability",
    "density": "Density",
    "mission": "Mission reliability",
}


class CurvePlot:
    """`live` holds the burn-in and retirement marks, which the window lets the user drag."""

    def __init__(self, figure: Figure, analysis: Analysis, theme: Theme, kind: str) -> None:
        self._analysis, self._theme, self._kind = analysis, theme, kind
        dataset, self._model = analysis.dataset, analysis.need(FIT).model
        self._mission = mission_length(analysis)
        self._is_rate = kind in ("hazard", "density")
        times, (start, end) = curve_times(analysis), curve_range(analysis)
        self._log_time = analysis.settings.style.log_time and start == 0
        title = CURVE_TITLES[kind] + (f" for {with_unit(self._mission, dataset.unit)}" if kind == "mission" else "")
        y_label = in_unit(CURVE_TITLES[kind], dataset.unit, per=True) if self._is_rate else f"{CURVE_TITLES[kind]} (%)"
        labels = own_labels(
            analysis.settings.style.labels.get(kind),
            f"{dataset.name}: {title[0].lower()}{title[1:]}",
            in_unit("Age", dataset.unit),
            y_label,
        )
        begin(figure, theme, labels.title, caption(analysis))
        values = self._curve(self._model, times)
        typical = values[(times >= analysis.need(FIT).sample.positive.first_failure / 2) | (times > end / 50)]
        typical = typical[np.isfinite(typical) & (typical > 0)]
        # The ends of a bathtub curve can be hundreds of times higher than its minimum.
        self._log_rate = bool(
            kind == "hazard" and typical.size and typical.max() > 30 * np.quantile(typical, 0.25) and analysis.compound
        )
        rulers = (log_x if self._log_time else linear_x, log_y if self._log_rate else linear_y)
        self.axes = ruled_axes(figure, theme, rulers, labels, Place(headroom=14))
        self.axes.set(xlim=self.x_of([times[0] if self._log_time else start, end]), ylim=self._heights(typical))
        self._entries: list[Entry] = [
            (self._line(times, values, theme.ink, lw=1.9, zorder=3.5), model_title(self._model))
        ]
        self._add_bounds(times)
        self._add_parts(times, end)
        for model, name, style in reference_models(analysis, theme):
            self._entries.append((self._line(times, self._curve(model, times), **style), name))
        self._add_observed()
        self._add_questions()
        self.live: list[Artist] = []
        self.show(shown_service(analysis))
        avoid = np.column_stack((self.x_of(times), np.nan_to_num(self._y_of(values))))
        ClearLegend(
            self.axes,
            theme,
            self._entries,
            avoid,
            ("upper center", "upper right", "lower left", "lower right", "upper left", "lower center"),
        )

    def x_of(self, time: Floats | list[float]) -> Floats:
        return np.log(np.maximum(floats(time), 1e-300)) if self._log_time else floats(time)

    def time_of(self, x: float) -> float:
        return float(np.exp(x)) if self._log_time else x

    def _y_of(self, values: Floats) -> Floats:
        values = np.minimum(values, 1e150)
        if self._log_rate:
            return np.log(np.maximum(values, 1e-300))
        return values if self._is_rate else 100 * values

    def _curve(self, model: Distribution, times: Floats) -> Floats:
        curves: dict[str, Callable[[Floats], Floats]] = {
            "hazard": model.hazard,
            "reliability": model.reliability,
            "density": model.density,
            "mission": lambda ages: model.mission_reliability(ages, self._mission),
        }
        return curves[self._kind](times)

    def _heights(self, typical: Floats) -> tuple[float, float]:
        if not typical.size:
            return 0.0, 1.0
        if self._log_rate:
            return float(np.log(max(typical.min(), typical.max() * 1e-5) / 4)), float(np.log(typical.max() * 3))
        if self._is_rate:
            return 0.0, 1.45 * min(float(typical.max()), 20 * float(np.quantile(typical, 0.9)))
        lost = max(1 - min(float(typical.min()), self._analysis.settings.questions.required or 1), 1e-9)
        return max(100 - 140 * lost, 0), 100 + 2 * lost

    def _line(self, times: Floats, values: Floats, colour: str, **properties: object) -> Artist:
        bottom, top = self.axes.get_ylim()
        y = np.clip(self._y_of(values), bottom - 5 * (top - bottom), top + 5 * (top - bottom))
        return add_line(self.axes, self.x_of(times), y, colour, **properties)

    def _add_bounds(self, times: Floats) -> None:
        found = (self._analysis.get(CURVE_BOUNDS) or {}).get(self._kind)
        if not (found and self._analysis.settings.style.show_band):
            return
        edges = [self._line(times, edge, self._theme.muted, lw=0.7) for edge in (found.low, found.high)]
        low, high = (np.clip(self._y_of(edge), *self.axes.get_ylim()) for edge in (found.low, found.high))
        self.axes.fill_between(self.x_of(times), low, high, color=self._theme.ink, alpha=0.06, lw=0)
        self._entries.append((edges[0], bounds_title(self._analysis)))

    def _add_parts(self, times: Floats, end: float) -> None:
        model, axes = self._analysis.compound, self.axes
        if not model or len(model.parts) < 2:
            return
        colours = [
            self._theme.colour(part_style(i, len(model.parts), bool(model.labels))) for i in range(len(model.parts))
        ]
        left, right = axes.get_xlim()
        upright, taken = axes.get_xaxis_transform(), -np.inf
        for period in periods(model, end):
            start, stop = np.clip(self.x_of([period.start, period.end]), left, right)
            axes.add_artist(
                Rectangle((start, 0), stop - start, 1, transform=upright, color=colours[period.part], alpha=0.1, lw=0)
            )
            name, middle = model.part_names[period.part], (start + stop) / 2
            half = (0.007 * len(name) + 0.005) * (right - left)
            if middle - half > taken and middle + half < right:
                label(
                    axes, middle, 1.01, name, self._theme.ink, transform=upright, ha="center", va="bottom", fontsize=8
                )
                taken = middle + half
        if self._is_rate:
            shares = model.part_hazards(times)
            if self._kind == "density":
                shares = shares * model.reliability(times)
            for name, share, colour in zip(model.part_names, shares, colours, strict=True):
                self._entries.append((self._line(times, share, colour, lw=1.1, zorder=3), f"{name}'s share"))

    def _add_observed(self) -> None:
        sample = self._analysis.need(FIT).sample
        if not sample.steps.time.size or self._kind == "mission":
            return
        if self._kind == "reliability":
            time, failed = observed_steps(sample)
            shown = add_observed(self.axes, self._theme, self.x_of(time), 100 * (1 - failed), sample, 100)
        else:
            classes = histogram(sample, self._analysis.settings.style.classes, self._log_time)
            heights = classes.failure_rate if self._kind == "hazard" else classes.density
            gaps = np.full(heights.size, np.nan)
            times = np.column_stack((classes.edges[:-1], classes.edges[1:], gaps)).ravel()
            shown = self._line(
                times,
                np.repeat(np.where(heights > 0, heights, np.nan), 3),
                self._theme.colour(3),
                lw=2.2,
                alpha=0.8,
                solid_capstyle="butt",
            )
        self._entries.append((shown, "Observed"))

    def _add_questions(self) -> None:
        questions = self._analysis.settings.questions
        if questions.ages and self._analysis.settings.style.show_predictions:
            ages = np.array(questions.ages)
            marks = self._line(
                ages, self._curve(self._model, ages), self._theme.ink, ls="", marker="+", ms=11, mew=1.2, zorder=5
            )
            self._entries.append((marks, f"At age {', '.join(map(number, questions.ages[:4]))}"))
        if self._analysis.settings.style.show_predictions and self._kind in ("reliability", "density"):
            lives = {f"B{p:g}": float(self._model.quantile(p / 100)) for p in questions.percents[:4]}
            lives["Mean"] = self._model.mean()
            for (name, life), shape in zip(lives.items(), "vD<>s", strict=False):
                if np.isfinite(life):
                    age = np.array([life])
                    mark = self._line(
                        age, self._curve(self._model, age), self._theme.ink, ls="", marker=shape, ms=5, zorder=5
                    )
                    self._entries.append((mark, f"{name} life, {number(life)}"))
        if questions.required and self._kind == "mission":
            level = add_line(self.axes, self.axes.get_xlim(), [100 * questions.required] * 2, self._theme.warning, lw=1)
            self._entries.append((level, f"Required: {percent(questions.required, 6)}"))

    def show(self, service: Service | None) -> None:
        for artist in self.live:
            artist.remove()
        self.live = []
        if not service:
            return
        axes, upright = self.axes, self.axes.get_xaxis_transform()
        left, right = axes.get_xlim()
        colour = self._theme.colour(PLAIN_STYLE)
        for age, words, edge in ((service.burn_in, "burn-in", left), (service.retirement, "retire", right)):
            x = float(self.x_of([age or 0])[0])
            if age and left < x < right:
                self.live += [
                    axes.add_artist(
                        Rectangle((edge, 0), x - edge, 1, transform=upright, color=self._theme.ink, alpha=0.08, lw=0)
                    ),
                    add_line(axes, [x, x], [0, 1], colour, transform=upright, lw=1.5, zorder=5),
                    label(
                        axes,
                        x + (right - left) * (0.008 if edge == left else -0.008),
                        0.02 if edge == left else 0.08,
                        f"{words} {number(age)}",
                        colour,
                        transform=upright,
                        ha="left" if edge == left else "right",
                        fontsize=8,
                        fontweight="bold",
                        zorder=6,
                        bbox=label_background(self._theme),
                    ),
                ]


def draw_curve(figure: Figure, analysis: Analysis, theme: Theme, kind: str | None = None) -> CurvePlot | None:
    if not analysis.result:
        say(figure, theme, analysis.problem or "Fitting…")
        return None
    return CurvePlot(figure, analysis, theme, kind or analysis.settings.style.curve)
