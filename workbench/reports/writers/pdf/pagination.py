"""Chooses the page breaks of the whole report at once, so that pages come out full and nothing is stranded."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

NEVER = 1000.0
"""The cost of a break that is taken only where nothing else fits."""
_PAGE_COST = 4.0
_LAST_PAGE_GAP = 0.5  # the share of the last page that may stay empty at no cost


class Flow:
    """Something printed as lines, between which a page may break. `head` is repeated above them on each page.

    A plot is one line that can `shrink` or `stretch`. The costs of breaks are on the scale where a page left a
    tenth empty costs 1.
    """

    heights: Sequence[float] = ()
    head = 0.0
    above = 5.0
    shrink = stretch = 0.0
    cost_before = 0.5
    cost_after = 0.0
    cost_within = 2.0
    fewest_lines = 2

    @property
    def height(self) -> float:
        return self.head + sum(self.heights)

    def draw(self, left: float, top: float, lines: range, extra: float) -> None:
        """`extra` is the height that it gains, within `shrink` and `stretch`."""
        raise NotImplementedError


@dataclass(frozen=True)
class Placed:
    flow: Flow
    lines: range
    top: float
    extra: float


Spot = tuple[int, int]
"""A flow's place, and a line in it."""


def stacked_height(flows: Sequence[Flow]) -> float:
    return sum(flow.height for flow in flows) + sum(flow.above for flow in flows[1:])


def fitted(parts: Sequence[tuple[Flow, range]], room: float) -> list[Placed]:
    """One part under another, with the plots sized to fill the room as far as they can."""
    heights = [flow.head + sum(flow.heights[lines.start : lines.stop]) for flow, lines in parts]
    spare = room - sum(heights) - sum(flow.above for flow, _ in parts[1:])
    give = [flow.stretch if spare > 0 else -flow.shrink for flow, _ in parts]
    share = min(spare / sum(give), 1) if sum(give) else 0
    placed, top = [], 0.0
    for place, ((flow, lines), height, most) in enumerate(zip(parts, heights, give, strict=True)):
        top += flow.above if place else 0
        placed.append(Placed(flow, lines, top, share * most))
        top += height + share * most
    return placed


def whole(flows: Sequence[Flow]) -> list[tuple[Flow, range]]:
    return [(flow, range(len(flow.heights))) for flow in flows]


def _break_cost(flows: Sequence[Flow], spot: Spot) -> float:
    place, line = spot
    if place == len(flows):
        return 0
    flow = flows[place]
    if not line:
        return flow.cost_before + flows[place - 1].cost_after
    return flow.cost_within if flow.fewest_lines <= line <= len(flow.heights) - flow.fewest_lines else NEVER


def _page_cost(spare: float, shrink: float, stretch: float, room: float, is_last: bool) -> float:
    flexed = -spare / max(shrink, 1) if spare < 0 else min(spare, stretch) / max(stretch, 1)
    gap = max((spare - stretch) / room - (_LAST_PAGE_GAP if is_last else 0), 0)
    return _PAGE_COST + 100 * gap**2 + flexed**2


def paginate(flows: Sequence[Flow], room: float) -> list[list[Placed]]:
    """The pages of least total cost, by dynamic programming over the places where a page could start."""
    spots = [(place, line) for place, flow in enumerate(flows) for line in range(len(flow.heights))]
    spots.append((len(flows), 0))
    least, ends = [math.inf] * (len(spots) - 1) + [0.0], [0] * len(spots)
    for start in reversed(range(len(spots) - 1)):
        height = shrink = stretch = 0.0
        for end in range(start + 1, len(spots)):
            place, line = spots[end - 1]
            flow, is_first = flows[place], end == start + 1
            height += flow.heights[line]
            if is_first or not line:
                height += flow.head + (0 if is_first else flow.above)
                shrink, stretch = shrink + flow.shrink, stretch + flow.stretch
            if height - shrink > room and not is_first:
                break
            cost = _page_cost(room - height, shrink, stretch, room, end == len(spots) - 1)
            cost += _break_cost(flows, spots[end]) + least[end]
            if cost <= least[start]:
                least[start], ends[start] = cost, end
    pages, start = [], 0
    while start < len(spots) - 1:
        (first, first_line), (last, last_line) = spots[start], spots[ends[start] - 1]
        parts = [
            (flow, range(first_line if place == first else 0, last_line + 1 if place == last else len(flow.heights)))
            for place, flow in enumerate(flows[first : last + 1], first)
        ]
        pages.append(fitted(parts, room))
        start = ends[start]
    return pages
