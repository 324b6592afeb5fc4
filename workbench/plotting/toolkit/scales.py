"""What the positions along an axis mean, and the limits that the user gave it."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from workbench.plotting.toolkit.ticks import Rulings, percent_rulings, time_rulings
from workbench.project.plot_edits import AxisLimits
from workbench.stats.models.papers import Paper

Span = tuple[float, float]


@dataclass(frozen=True)
class Scale:
    """`value` gives the number that the axis shows at a position, and `position` is its inverse.

    `rulings` gives the grid lines for a range and its length in points. Zoom and pan stay within `reach`. `origin` is
    taken off the data before they are shown, as γ is. `allowed` says which numbers have a position.
    """

    rulings: Callable[[float, float, float], Rulings]
    value: Callable[[float], float] = float
    position: Callable[[float], float] = float
    reach: Span = (-1e150, 1e150)
    allowed: str = "a number"
    origin: float = 0.0


def log_scale(rulings: Callable[[float, float, float], Rulings], origin: float = 0.0) -> Scale:
    return Scale(
        rulings,
        lambda position: math.exp(min(position, 700)),
        lambda value: math.log(value) if value > 0 else math.nan,
        (-300, 300),
        "above 0 on a logarithmic axis",
        origin,
    )


def time_scale(paper: Paper) -> Scale:
    rulings = partial(time_rulings, paper.logarithmic)
    return log_scale(rulings, paper.shift) if paper.logarithmic else Scale(rulings)


def percent_scale(paper: Paper) -> Scale:
    return Scale(
        partial(percent_rulings, paper),
        lambda position: 100 * float(paper.fraction(position)),
        lambda value: float(paper.y(value / 100)) if 0 <= value <= 100 else math.nan,
        (float(paper.y(1e-9)), float(paper.y(1 - 1e-6))),
        "between 0 and 100 percent",
    )


def is_drawable(low: float, high: float) -> bool:
    """Whether the ends are far enough apart for floats to tell the positions between them apart."""
    return high - low > max(1e-12 * max(abs(low), abs(high)), 1e-200)


@dataclass(eq=False)
class PlotAxis:
    """One axis of one panel. Its title is saved under `name`, and `natural` is the span that the plot asked for."""

    name: str
    usual_title: str
    panel: int
    scale: Scale
    natural: Span = (0.0, 1.0)

    @property
    def quantity(self) -> str:
        """Axes of one quantity can share their limits. An age is a time."""
        first, space, rest = self.usual_title.partition(" ")
        return ("Time" if first == "Age" else first) + space + rest or self.name

    def own(self, limits: Iterable[AxisLimits]) -> AxisLimits | None:
        return next((each for each in limits if (each.quantity, each.panel) == (self.quantity, self.panel)), None)

    def shared(self, limits: Iterable[AxisLimits]) -> AxisLimits | None:
        return next((each for each in limits if each.quantity == self.quantity), None)

    def within(self, span: Span, limits: AxisLimits | None) -> Span:
        """An end that this scale cannot show, such as 0 after a change to log paper, stays automatic."""
        if not limits:
            return span
        low, high = (math.nan if end is None else self.scale.position(end) for end in (limits.low, limits.high))
        length = span[1] - span[0]
        if not math.isfinite(low):
            low = high - length if high <= span[0] and math.isfinite(high) else span[0]
        if not math.isfinite(high):
            high = low + length if low >= span[1] else span[1]
        return (low, high) if is_drawable(low, high) else span
