"""Things on a plot that can be dragged or nudged. Each is a pure function from a move to a change."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np
from matplotlib.axes import Axes

from workbench.analysis.analysis import Analysis
from workbench.analysis.segment_tool import FALLS, SegmentTool
from workbench.errors import WorkbenchError
from workbench.plotting.segment_layer import cut_caption
from workbench.plotting.toolkit.theme import part_style
from workbench.project import edits
from workbench.project.settings import Settings
from workbench.stats.arrays import Floats
from workbench.stats.estimation.graphical.drawn_lines import Line
from workbench.stats.models.compound import part_names
from workbench.stats.models.families import FAMILIES, LocationScale
from workbench.stats.models.papers import Paper
from workbench.ui.session import Change

Move = Callable[[Floats], Change | None]
"""Given a shift in the plot's coordinates. Where that makes no sense it gives None, or raises with the reason."""

_LEAST_GAP = 0.015  # between two cuts, as a fraction of the width in view


@dataclass(frozen=True, eq=False)
class Grip:
    """`at` has one (x, y) row for an end or an upright, and two for a line. Grips of one `name` are one thing.

    `removed` gives the settings without that thing, and `caption` labels an upright during a drag. A thing that
    is refused stays at its last good place, unless it `is_new`.
    """

    name: str
    kind: Literal["line", "start", "end", "upright"]
    axes: Axes
    at: Floats
    move: Move
    style: int | None = None
    removed: Callable[[], Settings | None] | None = None
    caption: str = ""
    is_new: bool = False

    @property
    def key(self) -> tuple[str, str]:
        return self.name, self.kind

    @property
    def title(self) -> str:
        return self.name + {"start": ", lower end", "end": ", upper end"}.get(self.kind, "")

    def distance(self, pixel: Floats) -> float:
        first, *rest = self.axes.transData.transform(self.at)
        if self.kind == "upright":
            return abs(float(pixel[0] - first[0]))
        run = rest[0] - first if rest else np.zeros(2)
        along = np.clip((pixel - first) @ run / (run @ run or 1), 0, 1)
        return float(np.linalg.norm(pixel - first - along * run))


def _line_grips(
    name: str, axes: Axes, ends: Floats, placed: Move, style: int | None, removed: Callable[[], Settings]
) -> list[Grip]:
    def moved(which: list[int], shift: Floats) -> Change | None:
        return placed(ends + np.outer(which, shift))

    return [
        Grip(name, "line", axes, ends, partial(moved, [1, 1]), style, removed),
        Grip(name, "start", axes, ends[:1], partial(moved, [1, 0]), style, removed),
        Grip(name, "end", axes, ends[1:], partial(moved, [0, 1]), style, removed),
    ]


def lines_with(lines: Sequence[Line], axes: Axes, paper: Paper, ends: Floats) -> tuple[list[Line], Line]:
    """Adds a line. Gives them all in the order in which the points meet them, and the new one."""
    per_unit = np.reciprocal(axes.viewLim.size)
    new = Line.on(paper, ends[np.argsort(ends @ per_unit)])
    return sorted([*lines, new], key=lambda line: float(np.nan_to_num(line.ends(paper)).sum(axis=0) @ per_unit)), new


def segment_grips(analysis: Analysis, axes: Axes, paper: Paper) -> list[Grip]:
    lines, cuts, tool, grips = analysis.lines, analysis.cuts, SegmentTool(analysis), []

    def placed(others: Sequence[Line], ends: Floats) -> Settings:
        return tool.with_lines(*lines_with(others, axes, paper, ends))

    def moved_cut(index: int, shift: Floats) -> Settings:
        time = _cut_within_room(tool, cuts, axes, paper, index, float(shift[0]))
        return tool.with_cuts(sorted({*cuts[:index], time, *cuts[index + 1 :]}))

    for index, line in enumerate(lines):
        name = f"{part_names(len(lines))[index]} line" if len(lines) > 1 else "Line"
        others = lines[:index] + lines[index + 1 :]
        removed = partial(edits.with_lines, analysis.settings, others, len(lines))
        style = part_style(index, len(lines)) if len(lines) > 1 else 0
        grips += _line_grips(name, axes, line.ends(paper), partial(placed, others), style, removed)
    for index, x in enumerate(paper.x(cuts).tolist()):
        removed = partial(tool.with_cuts, sorted({*cuts[:index], *cuts[index + 1 :]}))
        move, caption = partial(moved_cut, index), cut_caption(cuts[index])
        grips.append(Grip(f"Cut {index + 1}", "upright", axes, np.array([[x, 0]]), move, None, removed, caption))
    return [grip for grip in grips if np.isfinite(grip.at).all()]


def rounded_to_pixel(axes: Axes, x: float, value_at: Callable[[float], float]) -> float:
    """The value at x, without digits finer than the mouse can mean."""
    grain = abs(value_at(x + axes.viewLim.width / axes.bbox.width / 2) - value_at(x))
    return round(value_at(x), -math.floor(math.log10(grain))) if grain else value_at(x)


def _cut_within_room(
    tool: SegmentTool, cuts: Sequence[float], axes: Axes, paper: Paper, index: int, shift: float
) -> float:
    """A cut stops where a segment would run out of points, or where it could not be told from the next cut."""
    before, now, after = [-math.inf, *paper.x(cuts).tolist(), math.inf][index : index + 3]
    gap = _LEAST_GAP * axes.viewLim.width
    x = min(max(now + shift, min(before + gap, now)), max(after - gap, now))
    low, high = tool.room_for_cut(index)
    return min(max(rounded_to_pixel(axes, x, lambda x: float(paper.time(x))), low), high)


def eye_grips(
    name: str,
    settings: Settings,
    axes: Axes,
    paper: Paper,
    model: LocationScale,
    suffix: str = "",
    style: int | None = None,
) -> list[Grip]:
    """A fitted line, on the paper where it is straight. Moving it holds its parameters."""
    family = FAMILIES[model.family.paper]
    bottom, top = np.clip(paper.y(model.fraction_failed(paper.time(axes.get_xlim()))), *axes.get_ylim())
    y = bottom + (top - bottom) * np.array([0.12, 0.88])
    ends = np.column_stack((paper.x(model.quantile(paper.fraction(y))), y))

    def placed(moved: Floats) -> Settings | None:
        # A line of fixed slope passes through the end that was moved.
        lead = 0 if np.array_equal(moved[1], ends[1]) else 1
        with np.errstate(all="ignore"):
            x, z = family.x_of(paper.time(moved[:, 0]), model.gamma), family.shape.quantile(paper.fraction(moved[:, 1]))
            sigma = (x[1] - x[0]) / (z[1] - z[0]) if family.sigma_name else 1.0
            location = float((x - sigma * z)[lead])
        if sigma < 0:
            raise WorkbenchError(FALLS)
        if not (0 < sigma < math.inf and math.isfinite(location)):
            return None
        try:
            values = replace(model, location=location, sigma=float(sigma)).parameters
            return edits.holding(settings, {key + suffix: value for key, value in values.items()})
        except WorkbenchError:
            return None

    released = partial(edits.releasing, settings, [key + suffix for key in family.parameter_names])
    return _line_grips(name, axes, ends, placed, style, released) if np.isfinite(ends).all() else []
