"""Past failures running on into the forecast, as a total and by period; and the back-test."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.captions import method_title, model_title
from workbench.analysis.forecast.back_test import BACK_TEST
from workbench.analysis.forecast.bounds import PREDICTION, Prediction
from workbench.analysis.forecast.expected import FORECAST, Forecast
from workbench.analysis.forecast.phrases import amount, between, prediction_title
from workbench.analysis.forecast.rivals import next_best
from workbench.analysis.forecast.timeline import Timeline
from workbench.formatting import counted, in_unit, named, with_unit
from workbench.plotting.forecast.dates import date_x, end_of
from workbench.plotting.forecast.past import Past, past_failures
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.frame import Labels, begin, linear_x, linear_y, ruled_axes, say
from workbench.plotting.toolkit.labels import upright_label
from workbench.plotting.toolkit.legend import ClearLegend, Entry
from workbench.plotting.toolkit.paper_axes import add_line
from workbench.plotting.toolkit.series import BOUNDS, OBSERVED
from workbench.plotting.toolkit.theme import Theme
from workbench.stats.arrays import Floats, floats
from workbench.stats.planning.forecast import Horizon

_OWN, _RIVAL = 1, 0  # accents
_MOST_MARKERS, _MOST_PAST_PERIODS, _MOST_STEPS = 40, 240, 2000
_HIGHEST_BOUND = 5  # times the highest curve; a bound above that would flatten everything else


@dataclass(frozen=True, eq=False)
class _Frame:
    """`x` gives the position of a time from now."""

    axes: Axes
    theme: Theme
    x: Callable[[ArrayLike], Floats]


def total_picture(analysis: Analysis) -> Picture:
    return Picture("forecast", partial(_if_forecast, _draw_total, analysis))


def each_period_picture(analysis: Analysis) -> Picture:
    return Picture("forecast_by_period", partial(_if_forecast, _draw_each_period, analysis))


def back_test_picture(analysis: Analysis) -> Picture:
    return Picture("back_test", partial(_if_forecast, _draw_back_test, analysis))


def _if_forecast(
    draw: Callable[[Figure, Theme, Analysis, Forecast], None], analysis: Analysis, figure: Figure, theme: Theme
) -> None:
    if forecast := analysis.get(FORECAST):
        return draw(figure, theme, analysis, forecast)
    say(figure, theme, analysis.problem or analysis.why_not(FORECAST) or "Forecasting…")


def _caption(analysis: Analysis, forecast: Forecast) -> str:
    mode, warranty = analysis.settings.fit.mode, forecast.horizon.warranty
    parts = [
        model_title(analysis.need(FIT).model),
        method_title(analysis),
        counted(forecast.fleet.units, "working unit"),
        f"{forecast.shipped_units:,.0f} to be shipped" if forecast.shipped_units else "",
        f"up to an age of {with_unit(warranty, analysis.dataset.unit, 10)}" if warranty else "",
        named("mode", mode) if mode else "",
    ]
    return " · ".join(filter(None, parts))


def _frame(
    figure: Figure, theme: Theme, timeline: Timeline, y_title: str, span: ArrayLike, top: float, age: float | None
) -> _Frame:
    def x(elapsed: ArrayLike) -> Floats:
        if not timeline.today or age is not None:
            return floats(elapsed) + (age or 0)
        return floats([end_of(day) for each in floats(elapsed).tolist() if (day := timeline.day(each))])

    dated = timeline.today and age is None
    x_title = "Date" if dated else in_unit("Time from now" if age is None else "Age", timeline.unit)
    axes = ruled_axes(figure, theme, (date_x if dated else linear_x, linear_y), Labels("", x_title, y_title))
    left, right = x(span)
    axes.set(xlim=(left, right + 0.015 * (right - left)), ylim=(0, 1.08 * top or 1))
    return _Frame(axes, theme, x)


def _dots(count: int) -> dict[str, object]:
    return {"marker": "o", "ms": 3.5} if count <= _MOST_MARKERS else {}


def _top(curves: list[float], prediction: Prediction | None, base: float) -> float:
    highest = base + max(curves)
    if not prediction or prediction.high is None:
        return highest
    return max(highest, min(base + float(prediction.high[-1]), _HIGHEST_BOUND * max(highest, 1)))


def _mark_now(frame: _Frame, words: str) -> None:
    (now,) = frame.x([0])
    add_line(frame.axes, [now, now], frame.axes.get_ylim(), frame.theme.muted, lw=0.8, dashes=(2, 2))
    upright_label(frame.axes, now, words, frame.theme.muted, side="left", top=True, fontsize=8)


def _add_bounds(frame: _Frame, x: Floats, prediction: Prediction, base: float, title: str) -> Entry:
    colour = frame.theme.accent(_OWN)
    sides = [base + np.append(0, side) for side in (prediction.low, prediction.high) if side is not None]
    edges = [add_line(frame.axes, x, side, colour, lw=0.9, dashes=(4, 2), label=BOUNDS) for side in sides]
    if len(sides) == 2:
        frame.axes.fill_between(x, sides[0], sides[1], color=colour, alpha=0.12, lw=0, label=BOUNDS)
    return edges[0], title


def _add_past_total(frame: _Frame, past: Past) -> Entry:
    kept = np.unique(np.linspace(0, past.times.size - 1, _MOST_STEPS).round().astype(int))
    totals = np.cumsum(past.counts)[kept]
    x, y = frame.x([past.start, *past.times[kept], 0]), [0, *totals, totals[-1]]
    style = {**_dots(totals.size), "markevery": slice(1, -1)} if past.grouped else {"drawstyle": "steps-post"}
    line = add_line(frame.axes, x, y, frame.theme.ink, lw=1.5, zorder=4, label=OBSERVED, **style)
    return line, f"So far: {totals[-1]:,.0f}"


def _draw_total(figure: Figure, theme: Theme, analysis: Analysis, forecast: Forecast) -> None:
    horizon, prediction, rival = forecast.horizon, analysis.get(PREDICTION), next_best(analysis)
    past = past_failures(analysis, forecast)
    base, more = (float(past.counts.sum()), " more") if past else (0.0, "")
    begin(figure, theme, f"{analysis.dataset.name}: forecast", _caption(analysis, forecast))
    top = _top([forecast.total, rival.total if rival else 0], prediction, base)
    timeline, span = Timeline.of(analysis.dataset, horizon), (past.start if past else 0, horizon.ends[-1])
    y_title = "Total failures" if past else "Total failures from now"
    frame = _frame(figure, theme, timeline, y_title, span, top, past.age if past else None)
    entries = [_add_past_total(frame, past)] if past else []
    x, dots = frame.x(np.append(0, horizon.ends)), _dots(horizon.periods) | {"markevery": slice(1, None)}
    y = base + np.append(0, forecast.cumulative)
    own = add_line(frame.axes, x, y, theme.accent(_OWN), lw=2, zorder=3, label="Forecast", **dots)
    entries.append((own, f"Forecast: {amount(forecast.total)}{more}"))
    if prediction:
        title = f"{prediction_title(analysis)}: {between(prediction)}{more}"
        entries.append(_add_bounds(frame, x, prediction, base, title))
    if rival:
        y = base + np.append(0, rival.cumulative)
        line = add_line(frame.axes, x, y, theme.accent(_RIVAL), lw=1.5, dashes=(7, 2, 1.5, 2), label="Other model")
        entries.append((line, f"{rival.title}: {amount(rival.total)}{more}"))
    if past:
        _mark_now(frame, "Now")
    ClearLegend(frame.axes, theme, entries)


def _past_periods(past: Past | None, length: float) -> Floats:
    """The failures in each whole period up to now; none if the record is too coarse to say."""
    if not past or (past.grouped and not _splits_evenly(past, length)):
        return np.empty(0)
    periods = min(math.floor(-past.start / length + 1e-9), _MOST_PAST_PERIODS)
    ago = np.floor(-past.times / length + 1e-9)
    return floats(np.bincount(ago[ago < periods].astype(int), past.counts[ago < periods], periods)[::-1])


def _splits_evenly(past: Past, length: float) -> bool:
    """Every period starts at a time when the failures were counted."""
    starts = -length * np.arange(1, min(-past.start / length + 1e-9, _MOST_PAST_PERIODS + 1))
    return bool(np.isin(np.round(starts, 9), np.round(np.append(past.times, past.start), 9)).all())


def _add_bars(frame: _Frame, edges: Floats, heights: Floats, colour: str, name: str) -> Entry:
    """One outline for all the bars, since a thousand patches would be slow."""
    gap = np.diff(edges) * (0.06 if heights.size <= 120 else 0)
    x = np.repeat(np.column_stack((edges[:-1] + gap, edges[1:] - gap)), 2)
    y = (heights[:, None] * [0, 1, 1, 0]).ravel()
    (bars,) = frame.axes.fill(x, y, color=colour, alpha=0.65, lw=0, label=name, zorder=2)
    return bars, name


def _draw_each_period(figure: Figure, theme: Theme, analysis: Analysis, forecast: Forecast) -> None:
    horizon, rival, past = forecast.horizon, next_best(analysis), past_failures(analysis, forecast)
    earlier = _past_periods(past, horizon.length)
    others = np.diff(rival.cumulative, prepend=0) if rival else np.empty(0)
    begin(figure, theme, f"{analysis.dataset.name}: forecast by period", _caption(analysis, forecast))
    times = horizon.length * np.arange(-earlier.size, horizon.periods + 1)
    top = float(np.concatenate((earlier, forecast.each, others)).max())
    y_title = f"Failures per {with_unit(horizon.length, analysis.dataset.unit, 10).removeprefix('1 ')}"
    y_title = y_title if analysis.dataset.unit else "Failures per period"
    timeline = Timeline.of(analysis.dataset, horizon)
    frame = _frame(figure, theme, timeline, y_title, times[[0, -1]], 1.1 * top, past.age if past else None)
    edges, entries = frame.x(times), []
    if earlier.size:
        entries.append(_add_bars(frame, edges[: earlier.size + 1], earlier, theme.muted, OBSERVED))
        _mark_now(frame, "Now")
    edges = edges[earlier.size :]
    entries.append(_add_bars(frame, edges, forecast.each, theme.accent(_OWN), "Forecast"))
    if rival:
        middles, dots = (edges[:-1] + edges[1:]) / 2, _dots(horizon.periods)
        line = add_line(
            frame.axes, middles, others, theme.accent(_RIVAL), lw=1.5, zorder=3, label="Other model", **dots
        )
        entries.append((line, rival.title))
    ClearLegend(frame.axes, theme, entries)


def _draw_back_test(figure: Figure, theme: Theme, analysis: Analysis, forecast: Forecast) -> None:
    test = analysis.get(BACK_TEST)
    if not test:
        return say(figure, theme, analysis.why_not(BACK_TEST) or "Running the back-test…")
    about = [model_title(analysis.need(FIT).model), method_title(analysis), f"{counted(test.periods, 'period')} hidden"]
    begin(figure, theme, f"{analysis.dataset.name}: back-test", " · ".join(about))
    top = _top([float(test.expected[-1]), float(test.actual[-1])], test.prediction, 0)
    timeline = Timeline.of(analysis.dataset, Horizon(1.0))
    frame = _frame(figure, theme, timeline, "Total in the hidden periods", (-test.periods, 0), top, None)
    x, dots = frame.x(np.arange(-test.periods, 1)), _dots(test.periods) | {"markevery": slice(1, None)}
    actual = add_line(frame.axes, x, np.append(0, test.actual), theme.ink, lw=1.5, zorder=4, label=OBSERVED, **dots)
    own = add_line(frame.axes, x, np.append(0, test.expected), theme.accent(_OWN), lw=2, zorder=3, label="Forecast")
    entries: list[Entry] = [
        (actual, f"Returned: {test.actual[-1]:,.0f}"),
        (own, f"Forecast: {amount(test.expected[-1])}"),
    ]
    if test.prediction:
        entries.append(_add_bounds(frame, x, test.prediction, 0, prediction_title(analysis)))
    ClearLegend(frame.axes, theme, entries)
