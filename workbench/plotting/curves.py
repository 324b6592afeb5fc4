"""The model against age: failure rate, reliability, density and mission reliability."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.captions import bounds_title, caption, model_title
from workbench.analysis.plan.mission_bounds import MISSION_BOUNDS
from workbench.analysis.plan.options import Option, has_plan_inputs, plan_of
from workbench.analysis.plan.recommendation import choose, marked_option
from workbench.analysis.questions import curve_range, curve_times, mission_length
from workbench.analysis.stress.reach import at_use
from workbench.analysis.uncertainty import CURVE_BOUNDS
from workbench.formatting import in_unit, named, number, percent, the_part, with_unit
from workbench.plotting.curve_layers import is_shown, shown_references
from workbench.plotting.observed import add_observed, observed_steps
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.frame import (
    Labels,
    Place,
    begin,
    label,
    linear_x,
    linear_y,
    log_x,
    log_y,
    ruled_axes,
    say,
)
from workbench.plotting.toolkit.labels import upright_label
from workbench.plotting.toolkit.legend import ClearLegend, Entry
from workbench.plotting.toolkit.paper_axes import add_line
from workbench.plotting.toolkit.theme import PLAIN_STYLE, Theme, part_series, part_style
from workbench.stats.arrays import Floats, floats
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.nonparametric.descriptive import histogram
from workbench.stats.planning.decisions import periods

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
        self.shows_plan = kind == "mission" or is_shown(analysis, "plan")
        plan = plan_of(analysis) if self.shows_plan and has_plan_inputs(analysis.settings.questions) else None
        marked, advised = (marked_option(plan), choose(plan)[0]) if plan else (None, None)
        if kind == "mission":  # every age of a plan is in view
            end = max([end, *(1.1 * age for option in (marked, advised) if option for age in option.ages if age)])
            times = np.union1d(times, np.linspace(times[-1], end, 200))
        self._log_time = analysis.settings.style.log_time and start == 0
        title = CURVE_TITLES[kind] + (f" for {with_unit(self._mission, dataset.unit)}" if kind == "mission" else "")
        y_label = in_unit(CURVE_TITLES[kind], dataset.unit, per=True) if self._is_rate else f"{CURVE_TITLES[kind]} (%)"
        title += at_use(analysis)
        labels = Labels(f"{dataset.name}: {title[0].lower()}{title[1:]}", in_unit("Age", dataset.unit), y_label)
        begin(figure, theme, labels.title, caption(analysis))
        values = self._curve(self._model, times)
        typical = values[(times >= analysis.need(FIT).sample.positive.first_failure / 2) | (times > end / 50)]
        typical = typical[np.isfinite(typical) & (typical > 0)]
        falls_from_start = bool(typical.size) and typical.argmax() == 0
        # The ends of a bathtub curve can be hundreds of times higher than its minimum, and so can a falling start.
        is_uneven = bool(typical.size and typical.max() > 30 * np.quantile(typical, 0.25))
        self._log_rate = kind == "hazard" and is_uneven and bool(analysis.compound or falls_from_start)
        if self._is_rate and falls_from_start and not (self._log_rate or self._log_time):
            # A spike that hugs the axis must not flatten all that can be seen.
            visible = self._curve(self._model, np.linspace(start, end, 101)[1:]).max()
            typical = np.minimum(typical, 4 * visible) if visible > 0 else typical
        rulers = (log_x if self._log_time else linear_x, log_y if self._log_rate else linear_y)
        has_zones = bool(analysis.compound) and kind != "mission" and is_shown(analysis, "zones")
        self.axes = ruled_axes(figure, theme, rulers, labels, Place(headroom=14 if has_zones else 0))
        self.axes.set(xlim=self.x_of([times[0] if self._log_time else start, end]), ylim=self._heights(typical))
        in_view = np.linspace(*self.axes.get_xlim(), 300)[1:]
        times = np.union1d(times, np.exp(in_view) if self._log_time else in_view[in_view > min(start, 0)])
        curve = self._line(times, self._curve(self._model, times), theme.ink, lw=1.9, zorder=3.5, label="Model")
        self._entries: list[Entry] = [(curve, model_title(self._model))]
        self._add_bounds()
        if kind == "mission":
            self._add_goal(times, advised)
        else:
            self._add_layers(times)
        self._add_questions()
        self.live: list[Artist] = []
        self.show(marked)
        ClearLegend(self.axes, theme, self._entries)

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
        lost = max(1 - float(typical.min()), 1e-9)
        if self._kind == "mission" and (required := self._analysis.settings.questions.required):
            # Where the curve crosses the requirement matters more than how low it ends.
            lost = max(min(lost, 2.5 * max(1 - required, 1 - float(typical.max()))), 1 - required)
        return max(100 - 140 * lost, 0), 100 + 2 * lost

    def _line(self, times: Floats, values: Floats, colour: str, **properties: object) -> Artist:
        bottom, top = self.axes.get_ylim()
        y = np.clip(self._y_of(values), bottom - 5 * (top - bottom), top + 5 * (top - bottom))
        return add_line(self.axes, self.x_of(times), y, colour, **properties)

    def _add_bounds(self) -> None:
        analysis, theme = self._analysis, self._theme
        times, found = curve_times(analysis), None
        if self._kind in CURVE_BOUNDS:
            found = analysis.get(CURVE_BOUNDS[self._kind])
        elif bounds := analysis.get(MISSION_BOUNDS):
            times, found = bounds.ages, bounds.interval
        if not (found and analysis.settings.style.show_band):
            return
        edges = [self._line(times, edge, theme.muted, lw=0.7, label="Bounds") for edge in (found.low, found.high)]
        low, high = (np.clip(self._y_of(edge), *self.axes.get_ylim()) for edge in (found.low, found.high))
        self.axes.fill_between(self.x_of(times), low, high, color=theme.ink, alpha=0.06, lw=0, label="Bounds")
        self._entries.append((edges[0], bounds_title(analysis)))

    def _add_goal(self, times: Floats, advised: Option | None) -> None:
        theme = self._theme
        if required := self._analysis.settings.questions.required:
            level = [100 * required] * 2
            line = add_line(
                self.axes, self.axes.get_xlim(), level, theme.warning, lw=1, dashes=(5, 2), label="Required"
            )
            self._entries.append((line, f"Required: {percent(required, 8)}"))
        if advised and advised.acts:
            start, end = advised.service.burn_in, advised.service.retirement or times[-1]
            ages = np.unique(np.clip(times, start, end))
            style: dict[str, Any] = {
                "lw": 6,
                "alpha": 0.45,
                "solid_capstyle": "butt",
                "zorder": 3.2,
                "label": "Recommended",
            }
            stretch = self._line(ages, self._curve(self._model, ages), theme.accent(3), **style)
            self._entries.append((stretch, "Recommended service"))

    def _add_layers(self, times: Floats) -> None:
        analysis, model = self._analysis, self._analysis.compound
        if model and len(model.parts) > 1:
            styles = [part_style(index, len(model.parts), bool(model.labels)) for index in range(len(model.parts))]
            if is_shown(analysis, "zones"):
                self._add_zones(model, styles)
            if is_shown(analysis, "parts") and self._is_rate:
                shares = model.part_hazards(times) * (model.reliability(times) if self._kind == "density" else 1)
                for name, share, style in zip(model.part_names, shares, styles, strict=True):
                    line = self._line(
                        times, share, self._theme.colour(style), lw=1.1, zorder=3, label=part_series(style)
                    )
                    self._entries.append((line, f"From {named('mode', name) if model.labels else the_part(name)}"))
        for reference, name, line_style in shown_references(analysis, self._theme):
            self._entries.append((self._line(times, self._curve(reference, times), **line_style), name))
        if is_shown(analysis, "observed"):
            self._add_observed()

    def _add_zones(self, model: Compound, styles: list[int]) -> None:
        axes, theme, (left, right) = self.axes, self._theme, self.axes.get_xlim()
        upright, taken = axes.get_xaxis_transform(), -np.inf
        for period in periods(model, max(self.time_of(right), curve_range(self._analysis)[1])):
            start, stop = np.clip(self.x_of([period.start, period.end]), left, right)
            colour = theme.colour(styles[period.part])
            axes.add_artist(Rectangle((start, 0), stop - start, 1, transform=upright, color=colour, alpha=0.1, lw=0))
            name, middle = model.part_names[period.part], (start + stop) / 2
            half = (0.007 * len(name) + 0.005) * (right - left) * theme.text_scale
            if stop > start and middle - half > taken and middle + half < right:
                label(axes, middle, 1.01, name, theme.ink, transform=upright, ha="center", va="bottom", fontsize=8)
                taken = middle + half

    def _add_observed(self) -> None:
        sample = self._analysis.need(FIT).sample
        if not sample.steps.time.size:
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
                self._theme.accent(3),
                label="Observed",
                lw=2.2,
                alpha=0.8,
                solid_capstyle="butt",
            )
        self._entries.append((shown, "Observed, at equivalent ages" if self._analysis.has_stress else "Observed"))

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

    def show(self, option: Option | None) -> None:
        for artist in self.live:
            artist.remove()
        self.live, self.ages = [], option.ages if option else (0.0, None)
        axes, upright, (left, right) = self.axes, self.axes.get_xaxis_transform(), self.axes.get_xlim()
        theme, is_own = self._theme, bool(option and option.kind == "own")
        names = ("Your burn-in", "Your retirement") if is_own else ("Burn-in", "Retirement")
        colour = theme.accent(PLAIN_STYLE)
        for age, name, edge in zip(self.ages, names, (left, right), strict=True):
            x = float(self.x_of([age or 0])[0])
            if age and left < x < right:
                unused = Rectangle((edge, 0), x - edge, 1, transform=upright, color=theme.ink, alpha=0.06, lw=0)
                words = f"{name}: {number(age, 10)}"
                self.live += [
                    axes.add_artist(unused),
                    add_line(axes, [x, x], [0, 1], colour, transform=upright, lw=1.5, zorder=5),
                    upright_label(
                        axes, x, words, colour, side="right" if edge == left else "left", fontsize=8, fontweight="bold"
                    ),
                ]


def draw_curve(figure: Figure, analysis: Analysis, theme: Theme, kind: str) -> CurvePlot | None:
    if not analysis.result:
        say(figure, theme, analysis.problem or "Fitting…")
        return None
    return CurvePlot(figure, analysis, theme, kind)


def curve_picture(analysis: Analysis, kind: str) -> Picture:
    return Picture(kind, lambda figure, theme: draw_curve(figure, analysis, theme, kind))
