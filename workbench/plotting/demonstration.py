"""The plots of a test plan: its size, the chance of passing, and the effect of a wrong β."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from workbench.analysis.demonstration.captions import as_typed, at_least, goal_words, life_name, size_words
from workbench.analysis.demonstration.result import DemonstrationResult, LifeTest, time_to_run
from workbench.formatting import counted, in_unit, number, with_unit
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.frame import Labels, begin, linear_x, linear_y, log_x, log_y, ruled_axes, say
from workbench.plotting.toolkit.labels import point_label, upright_label
from workbench.plotting.toolkit.legend import ClearLegend, Entry
from workbench.plotting.toolkit.paper_axes import add_line
from workbench.plotting.toolkit.theme import Theme
from workbench.stats.arrays import Floats
from workbench.stats.planning.demonstration import hazard_passing, pass_probability

_Drawer = Callable[[Figure, DemonstrationResult, LifeTest, Theme], None]
_DASHES = ("--", "-.", ":", (0, (6, 2, 1, 2, 1, 2)))
_POINTS = 200
_LOG_REACH = 500.0  # an axis in logs stays within the range of floats


def trade_picture(result: DemonstrationResult) -> Picture:
    return _picture("trade", _draw_trade, result) if result.claim.beta else _picture("units", _draw_units, result)


def passing_picture(result: DemonstrationResult) -> Picture:
    return _picture("passing" if result.claim.beta else "passing_binomial", _draw_passing, result)


def wrong_shape_picture(result: DemonstrationResult) -> Picture:
    return _picture("shape", _draw_wrong_shape, result)


PICTURES = {"size": trade_picture, "passing": passing_picture, "beta": wrong_shape_picture}


def _picture(key: str, drawer: _Drawer, result: DemonstrationResult) -> Picture:
    def draw(figure: Figure, theme: Theme) -> None:
        if not result.plan:
            return say(figure, theme, result.problem)
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            drawer(figure, result, result.plan, theme)

    return Picture(f"demonstration_{key}", draw, of_project=True)


def _begin(figure: Figure, theme: Theme, labels: Labels, result: DemonstrationResult) -> None:
    claim, inputs = result.claim, result.claim.inputs
    about = [f"Goal: {goal_words(claim)}", f"{as_typed(inputs.confidence)} confidence"]
    about.append(f"β = {number(claim.beta)}" if claim.beta else "binomial")
    if inputs.acceleration != 1:
        about.append(f"acceleration factor {number(inputs.acceleration)}")
    begin(figure, theme, labels.title, " · ".join(about))


def _mark(axes: Axes, theme: Theme, x: float, y: float, words: str, name: str = "Plan") -> None:
    marker = "o" if name == "Plan" else "D"
    add_line(axes, [x], [y], theme.ink, ls="", marker=marker, ms=6, zorder=5, label=name)
    point_label(axes, x, y, words, theme.ink, fontsize=8)


def _styled_options(result: DemonstrationResult, theme: Theme) -> Iterator[tuple[LifeTest, str, dict[str, Any]]]:
    """The plan's own curve is solid and heavy."""
    for place, test in enumerate(result.options):
        line = {"lw": 2.2, "zorder": 3} if test == result.plan else {"lw": 1.2, "ls": _DASHES[place]}
        yield test, theme.accent((1, 0, 3, 2)[place]), line | {"label": f"{counted(test.failures, 'failure')} allowed"}


def _plan_words(result: DemonstrationResult, plan: LifeTest) -> str:
    inputs = result.claim.inputs
    return size_words(inputs, plan.units, time_to_run(inputs, plan))


def _log_span(*values: float) -> tuple[float, float]:
    logs = np.clip(np.log(values), -_LOG_REACH, _LOG_REACH)
    margin = max(0.03 * float(np.ptp(logs)), 0.01)
    return float(logs.min()) - margin, float(logs.max()) + margin


def _draw_trade(figure: Figure, result: DemonstrationResult, plan: LifeTest, theme: Theme) -> None:
    claim, inputs, beta = result.claim, result.claim.inputs, result.claim.beta
    assert beta and plan.time

    def times(units: Floats, failures: int) -> Floats:
        return claim.goal.age_at(hazard_passing(units, failures, 1 - inputs.confidence), beta) / inputs.acceleration

    clock = "Accelerated test time" if inputs.acceleration != 1 else "Test time"
    labels = Labels("Units against test time", in_unit(f"{clock} for each unit", inputs.unit), "Units")
    _begin(figure, theme, labels, result)
    axes = ruled_axes(figure, theme, (log_x, log_y), labels)
    counts = np.array([max(plan.units // 8, plan.failures + 1), 6.0 * plan.units])
    done = [(test.time, test.units) for test in [result.finished] if test and test.time]
    axes.set(
        xlim=_log_span(*times(counts, plan.failures), 1.5 * plan.time, *(time for time, _ in done)),
        ylim=_log_span(*counts, *(units for _, units in done)),
    )
    in_view = np.exp(np.clip(np.linspace(*axes.get_ylim(), _POINTS), 0, 35))
    entries: list[Entry] = []
    for test, colour, line in _styled_options(result, theme):
        units = np.unique(np.maximum(np.concatenate((np.floor(in_view), np.ceil(in_view))), test.failures + 1))
        drawn = add_line(axes, np.log(times(units, test.failures)), np.log(units), colour, **line)
        entries.append((drawn, line["label"]))
    _mark(axes, theme, math.log(plan.time), math.log(plan.units), _plan_words(result, plan))
    for time, count in done:
        if (count, time) != (plan.units, time_to_run(inputs, plan)):
            _mark(axes, theme, math.log(time), math.log(count), "Finished test", "Finished test")
    ClearLegend(axes, theme, entries)


def _draw_units(figure: Figure, result: DemonstrationResult, plan: LifeTest, theme: Theme) -> None:
    """Without β time cannot be traded, but confidence can."""
    claim = result.claim
    labels = Labels("Confidence against units", "Units", "Confidence in the goal (%)")
    _begin(figure, theme, labels, result)
    axes = ruled_axes(figure, theme, (linear_x, linear_y), labels)
    axes.set(xlim=(0, max(1.3 * result.options[-1].units, 10)), ylim=(0, 102))
    units = np.unique(np.maximum(np.linspace(*axes.get_xlim(), _POINTS).round(), 0))
    entries: list[Entry] = []
    for test, colour, line in _styled_options(result, theme):
        confidence = 1 - pass_probability(units, test.failures, claim.hazard(plan.time))
        entries.append((add_line(axes, units, 100 * confidence, colour, **line), line["label"]))
    _rule_confidence(axes, theme, claim.inputs.confidence)
    _mark(axes, theme, plan.units, 100 * claim.confidence(plan), _plan_words(result, plan))
    ClearLegend(axes, theme, entries)


def _rule_confidence(axes: Axes, theme: Theme, confidence: float) -> None:
    add_line(axes, axes.get_xlim(), [100 * confidence] * 2, theme.muted, lw=1, ls="--", label="Goal")


def _draw_passing(figure: Figure, result: DemonstrationResult, plan: LifeTest, theme: Theme) -> None:
    claim, inputs, goal, beta = result.claim, result.claim.inputs, result.claim.goal, result.claim.beta
    age = f" at {with_unit(inputs.life, inputs.unit, 10)}" if inputs.life else ""
    truth = in_unit(f"True {life_name(claim)}", inputs.unit) if beta else f"True reliability{age} (%)"
    labels = Labels("Chance of passing", truth, "Chance of passing (%)")
    _begin(figure, theme, labels, result)
    axes = ruled_axes(figure, theme, (log_x if beta else linear_x, linear_y), labels)
    true_life = goal.life_with(1, inputs.true_eta, beta) if beta and inputs.true_eta else None
    if beta:
        lives = [claim.life_passing(plan, chance) for chance in (0.005, 0.98)]
        span, at_goal = _log_span(*lives, goal.life, true_life or goal.life), math.log(goal.life)
    else:
        at_goal = 100 * (1 - (goal.fraction or 0))
        span = max(min(100 * claim.reliability_passing(plan, 0.005), 1.2 * at_goal - 20), 0), 100
    axes.set(xlim=span, ylim=(0, 102))
    across = np.linspace(*axes.get_xlim(), _POINTS)
    entries: list[Entry] = []
    for test, colour, line in _styled_options(result, theme):
        if beta:  # a life k times the goal's is the goal's Weibull on a clock k times as slow
            hazards = goal.hazard_at(goal.life * claim.length(test.time) * np.exp(at_goal - across), beta)
        else:
            hazards = -np.log(np.clip(across / 100, 0, 1))
        drawn = add_line(axes, across, 100 * pass_probability(test.units, test.failures, hazards), colour, **line)
        entries.append((drawn, f"{_plan_words(result, test)}, {line['label']}"))
    add_line(axes, [at_goal] * 2, axes.get_ylim(), theme.muted, lw=1, ls="--", label="Goal")
    upright_label(axes, at_goal, "Goal", theme.muted, side="left", top=True, fontsize=8)
    if true_life and (chance := claim.chance_of_passing(plan)) is not None:
        words = f"{100 * chance:.1f}% if η = {with_unit(inputs.true_eta or 0, inputs.unit, 10)}"
        _mark(axes, theme, math.log(true_life), 100 * chance, words)
    ClearLegend(axes, theme, entries)


def _draw_wrong_shape(figure: Figure, result: DemonstrationResult, plan: LifeTest, theme: Theme) -> None:
    claim, shape, wrong = result.claim, result.shape, result.wrong_shape
    if not (shape and wrong):
        return say(figure, theme, "The binomial plan assumes no β, so it cannot be wrong about it.")
    labels = Labels("What a pass shows if β is wrong", "True β", "Confidence in the goal (%)")
    _begin(figure, theme, labels, result)
    axes = ruled_axes(figure, theme, (linear_x, linear_y), labels)
    axes.set(
        xlim=(min(0.5 * shape.beta, 0.9 * wrong.span[0]), max(1.6 * shape.beta, 1.1 * wrong.span[1])), ylim=(0, 102)
    )
    betas = np.maximum(np.linspace(*axes.get_xlim(), _POINTS), 1e-3)
    hazards = [replace(claim, beta=beta).hazard(plan.time) for beta in betas.tolist()]
    confidence = 100 * (1 - pass_probability(plan.units, plan.failures, hazards))
    curve = add_line(axes, betas, confidence, theme.accent(1), lw=2.2, zorder=3, label="Confidence")
    entries: list[Entry] = [(curve, f"{_plan_words(result, plan)}, {counted(plan.failures, 'failure')}")]
    if shape.bounds:
        band = axes.fill_between(
            shape.bounds, *axes.get_ylim(), color=theme.accent(1), alpha=0.12, lw=0, label="Bounds"
        )
        entries.append((band, f"{as_typed(shape.confidence)} bounds on β"))
    _rule_confidence(axes, theme, claim.inputs.confidence)
    _mark(axes, theme, shape.beta, 100 * claim.confidence(plan), f"Assumed: β = {number(shape.beta)}")
    if wrong.confidence < claim.inputs.confidence - 1e-9:
        words = f"{at_least(wrong.confidence)} if β = {number(wrong.beta, 3)}"
        _mark(axes, theme, wrong.beta, 100 * wrong.confidence, words, "Wrong β")
    ClearLegend(axes, theme, entries)
