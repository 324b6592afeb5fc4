"""What a plan costs, against its burn-in and against its retirement age."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import caption
from workbench.analysis.plan.options import Kind, Option, Plan, plan_of
from workbench.analysis.plan.recommendation import choose
from workbench.analysis.questions import curve_range, one_unit
from workbench.formatting import in_unit, number
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.frame import Labels, begin, linear_x, linear_y, ruled_axes, say
from workbench.plotting.toolkit.labels import point_label
from workbench.plotting.toolkit.legend import ClearLegend, Entry
from workbench.plotting.toolkit.paper_axes import add_line
from workbench.plotting.toolkit.theme import Theme
from workbench.stats.arrays import Floats
from workbench.stats.planning.costs import cost_per_unit, cost_rate
from workbench.stats.planning.decisions import age_at_share

Mark = tuple[float, float, str]


def burn_in_cost_picture(analysis: Analysis) -> Picture:
    return Picture("burn_in_cost", lambda figure, theme: _draw_burn_in(figure, analysis, theme))


def replacement_cost_picture(analysis: Analysis) -> Picture:
    return Picture("replacement_cost", lambda figure, theme: _draw_replacement(figure, analysis, theme))


def _draw_burn_in(figure: Figure, analysis: Analysis, theme: Theme) -> None:
    if not analysis.result:
        return say(figure, theme, analysis.problem or "Fitting…")
    plan, dataset = plan_of(analysis), analysis.dataset
    goal = plan.goal
    if not (goal.costs and goal.prices_burn_in):
        words = "To see this curve, give the cost of a failure, and that of burn-in time or of a unit lost in burn-in."
        return say(figure, theme, words)
    cost = partial(cost_per_unit, goal.model, goal.mission, goal.costs)
    marks = _marks(plan, "burn-in", 0, lambda option: float(cost(option.service.burn_in)))
    end = 3 * max((age for age, _, _ in marks), default=0) or age_at_share(goal.model, 0.3)
    labels = Labels(f"{dataset.name}: cost of burn-in", in_unit("Burn-in", dataset.unit), "Cost per unit shipped")
    idle = float(cost(0))
    axes, ages = _frame(figure, analysis, theme, labels, end, [idle, *(y for _, y, _ in marks)])
    curve = _curve(axes, ages, cost(ages), theme.ink, lw=1.9, label="Cost")
    _finish(axes, theme, [(curve, "Burn-in and first mission")], (idle, "No burn-in"), marks)


def _draw_replacement(figure: Figure, analysis: Analysis, theme: Theme) -> None:
    if not analysis.result:
        return say(figure, theme, analysis.problem or "Fitting…")
    plan, dataset = plan_of(analysis), analysis.dataset
    goal, advised = plan.goal, choose(plan)[0]
    if not (goal.costs and goal.prices_replacement):
        return say(figure, theme, "To see this curve, give the cost of a failure and that of a planned replacement.")
    cost = partial(cost_rate, goal.model, goal.costs)
    marks = _marks(plan, "replacement", 1, lambda option: option.cost_rate or 0.0)
    end = max([curve_range(analysis)[1], *(1.3 * age for age, _, _ in marks)])
    title, per = f"{dataset.name}: cost of replacement", f"Cost per {one_unit(dataset.unit)} in service"
    idle = float(cost(0, math.inf))
    heights = [idle, float(cost(0, end)), *(y for _, y, _ in marks)]
    axes, ages = _frame(
        figure, analysis, theme, Labels(title, in_unit("Retirement age", dataset.unit), per), end, heights
    )
    entries: list[Entry] = [(_curve(axes, ages, cost(0, ages), theme.ink, lw=1.9, label="Cost"), "With no burn-in")]
    drawn = {0.0}
    for option, name, accent in ((advised, "Recommended", 3), (plan.option("own"), "Your plan", 1)):
        if option and (burn_in := option.service.burn_in) not in drawn:
            drawn.add(burn_in)
            curve = _curve(axes, ages, cost(burn_in, ages), theme.accent(accent), lw=1.3, label=f"{name} cost")
            entries.append((curve, f"With a burn-in of {number(burn_in, 10)}"))
    _finish(axes, theme, entries, (idle, "Run to failure"), marks)


def _marks(plan: Plan, cheapest: Kind, which_age: int, cost: Callable[[Option], float]) -> list[Mark]:
    """One for each place, under the first of its names."""
    named = ((choose(plan)[0], "Recommended"), (plan.option("own"), "Your plan"), (plan.option(cheapest), "Cheapest"))
    marks: dict[tuple[float, float], Mark] = {}
    for option, name in named:
        if option and (age := option.ages[which_age]) and math.isfinite(height := cost(option)):
            marks.setdefault((age, height), (age, height, f"{name}: {number(age, 10)}"))
    return list(marks.values())


def _frame(
    figure: Figure, analysis: Analysis, theme: Theme, labels: Labels, end: float, heights: list[float]
) -> tuple[Axes, Floats]:
    begin(figure, theme, labels.title, caption(analysis))
    axes = ruled_axes(figure, theme, (linear_x, linear_y), labels)
    axes.set(xlim=(0, end), ylim=(0, 1.7 * max(filter(math.isfinite, heights), default=0) or 1))
    left, right = np.maximum(axes.get_xlim(), 0)
    return axes, left + (right - left) * np.linspace(0, 1, 400) ** 2


def _curve(axes: Axes, ages: Floats, costs: Floats, colour: str, **properties: object) -> Artist:
    return add_line(axes, ages, np.minimum(costs, 5 * abs(axes.get_ylim()[1])), colour, zorder=3, **properties)


def _finish(axes: Axes, theme: Theme, entries: list[Entry], idle: tuple[float, str], marks: list[Mark]) -> None:
    level = add_line(axes, axes.get_xlim(), [idle[0]] * 2, theme.muted, lw=1, dashes=(5, 2), label="No action")
    for age, cost, words in marks:
        add_line(axes, [age], [cost], theme.ink, ls="", marker="o", ms=6, mfc=theme.background, mew=1.5, zorder=5)
        point_label(axes, age, cost, words, theme.ink, fontsize=8)
    ClearLegend(axes, theme, [*entries, (level, f"{idle[1]}: {number(idle[0])}")])
