"""Lets the user drag the burn-in and the retirement age on a curve."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from workbench.analysis.analysis import Analysis
from workbench.analysis.plan.options import plan_of
from workbench.analysis.plan.recommendation import marked_option
from workbench.errors import WorkbenchError
from workbench.plotting.curves import CurvePlot
from workbench.project.settings import Settings
from workbench.stats.arrays import Floats
from workbench.ui.canvas.grips import Grip, rounded_to_pixel
from workbench.ui.canvas.plot_canvas import Canvas, Live

AGE_KEYS = "Space picks the burn-in or the retirement age, arrow keys move it."


def offer_ages(
    canvas: Canvas, plot: CurvePlot | None, analysis: Analysis, describe: Callable[[Analysis], None] | None = None
) -> None:
    """`describe` is given each preview of a drag."""
    if not (plot and plot.shows_plan):
        canvas.live, canvas.grips = None, []
        return

    def follow(preview: Analysis) -> list[Grip]:
        plot.show(marked_option(plan_of(preview)))
        if describe:
            describe(preview)
        return _grips(preview.settings, plot)

    canvas.live, canvas.grips = Live(lambda: plot.live, follow), _grips(analysis.settings, plot)


def _grips(settings: Settings, plot: CurvePlot) -> list[Grip]:
    """An age that is not set waits at the plot's edge."""
    left, right = plot.axes.get_xlim()
    ages = {"burn_in": plot.ages[0] or None, "retirement": plot.ages[1]}

    def with_age(key: str, age: float | None) -> Settings | None:
        changed: dict[str, Any] = ages | {key: age}
        try:
            return settings.with_questions(**changed)
        except WorkbenchError:  # the two ages have crossed
            return None

    def moved(key: str, x: float, shift: Floats) -> Settings | None:
        to = x + shift[0]
        return with_age(key, rounded_to_pixel(plot.axes, to, plot.time_of) if left < to < right else None)

    grips = []
    for key, name, edge in (("burn_in", "Burn-in", left), ("retirement", "Retirement", right)):
        x = float(np.clip(plot.x_of([age])[0], left, right)) if (age := ages[key]) else edge
        move, removed = partial(moved, key, x), partial(with_age, key, None)
        grips.append(Grip(name, "upright", plot.axes, np.array([[x, 0]]), move, 1, removed))
    return grips
