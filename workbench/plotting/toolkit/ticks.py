"""Where a paper's grid lines (rulings) go, at any zoom. Lengths are in points."""

import math
from dataclasses import dataclass

import numpy as np

from workbench.stats.arrays import Floats, floats
from workbench.stats.models.papers import Paper

CHARACTER_WIDTH = 5.6
_LINE_HEIGHT = 15.0
_CHARACTERISTIC = 1 - math.exp(-1)


@dataclass(frozen=True, eq=False)
class Rulings:
    """Positions in the paper's own coordinates. The coarse ones have labels."""

    coarse: Floats
    labels: list[str]
    fine: Floats


def plain_number(value: float, step: float) -> str:
    """With just enough digits to distinguish it from a neighbour `step` away."""
    return "0" if abs(value) < step * 1e-6 else f"{value:,.{max(-_place(step), 0)}f}"


def _place(value: float) -> int:
    """The power of ten of the first digit."""
    return math.floor(math.log10(abs(value)) + 1e-9)


def _with_exponent(value: float, step: float, exponent: int) -> str:
    return f"{value / 10.0**exponent:.{max(exponent - _place(step), 0)}f}e{exponent}" if value else "0"


def _even_labels(values: Floats, step: float) -> list[str]:
    """All are plain numbers, or else all have the same exponent."""
    largest = _place(max(np.abs(values).max(initial=0), step))
    if -4 <= largest < 7 or (largest - _place(step) > 3 and 0 <= largest < 13):
        return [plain_number(value, step) for value in values]
    return [_with_exponent(value, step, largest) for value in values]


def _multiples(low: float, high: float, step: float) -> Floats:
    return floats(np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1) * step)


def _round_steps(least: float) -> tuple[float, float]:
    """The smallest round step of at least `least`, and its fine step."""
    decade = 10.0 ** math.floor(math.log10(least))
    coarse, fine = next(pair for pair in ((1, 0.2), (2, 0.5), (5, 1), (10, 2)) if pair[0] * decade >= least * 0.999999)
    return coarse * decade, fine * decade


def even_ticks(low: float, high: float, length: float, gap: float | None = None) -> tuple[Floats, list[str], Floats]:
    """Evenly spaced round values, at least `gap` apart, or as far as their labels need."""
    span = max(high - low, 1e-13 * max(abs(low), abs(high)), 1e-300)
    step, fine = _round_steps(span * max(min((gap or 42) / length, 0.3), min(_LINE_HEIGHT / length, 0.9)))
    while True:
        values = _multiples(low, high, step)
        labels = _even_labels(values, step)
        widest = max(map(len, labels), default=0) * CHARACTER_WIDTH + 10
        if gap or step / span * length >= widest or values.size < 3:
            return values, labels, _multiples(low, high, fine)
        step, fine = _round_steps(step * 1.5)


def time_rulings(logarithmic: bool, low: float, high: float, length: float) -> Rulings:
    if not logarithmic:
        return Rulings(*even_ticks(low, high, length))
    low, high = max(low, -700), min(high, 700)
    if high - low < math.log(2.5):
        squeeze = (1 - math.exp(low - high)) / (high - low)  # the top of a log axis is its most crowded end
        values, labels, fine = even_ticks(math.exp(low), math.exp(high), length * squeeze)
        return Rulings(np.log(values), labels, np.log(fine))
    decades = np.arange(math.floor(low / math.log(10)), math.ceil(high / math.log(10)) + 1)
    per_decade = length * math.log(10) / (high - low)

    def within(multiples: tuple[float, ...], stride: int = 1) -> Floats:
        values = np.outer(10.0 ** decades[decades % stride == 0], multiples).ravel()
        return values[(np.log(values) >= low - 1e-9) & (np.log(values) <= high + 1e-9)]

    def labelled(values: Floats) -> list[str]:
        places = 10.0 ** np.floor(np.log10(values) + 1e-9)
        places[np.isclose(values / places, 1.5)] /= 10
        pairs = zip(values.tolist(), places.tolist(), strict=True)
        if math.log(1e-6) < low and high < math.log(1e8):  # the whole axis has one format
            return [plain_number(value, place) for value, place in pairs]
        return [_with_exponent(value, place, _place(value)) for value, place in pairs]

    room = max(map(len, labelled(within((1, 5)))), default=1) * CHARACTER_WIDTH + 8
    if per_decade * math.log10(7 / 5) >= room:
        coarse = within((1, 2, 3, 5, 7))
    elif per_decade * math.log10(2) >= room:
        coarse = within((1, 2, 5))
    else:
        coarse = within((1,), math.ceil(room / per_decade))
    if coarse.size < 4 and high - low < math.log(1000):  # too few ticks: add less round ones where they fit
        coarse = np.concatenate([coarse, *(within((multiple,)) for multiple in (1, 2, 5, 3, 7, 4, 1.5, 6, 8))])
        coarse = np.sort(coarse[_spaced(np.log10(coarse) * per_decade, room + CHARACTER_WIDTH)])
    if per_decade > 40:
        fine = within(tuple(range(1, 10)))
    elif per_decade > 18:
        fine = within((1, 2, 5))
    else:
        fine = within((1,))
    return Rulings(np.log(coarse), labelled(coarse), np.log(fine))


def _tails(multiples: tuple[int, ...]) -> list[float]:
    small = [multiple * 10.0**-power for power in range(2, 15) for multiple in multiples]
    return [fraction for each in small for fraction in (each, 1 - each)]


_LABELLED = np.array(
    [0.5, 0.1, 0.9, *_tails((1,)), 0.2, 0.3, 0.8, *_tails((5,)), 0.4, 0.7, 0.6, *_tails((2,)), *_tails((3,))[::2]]
)
_RULED = np.array([*_LABELLED, *_tails((4, 6, 8)), *np.arange(0.15, 0.9, 0.1), *_tails((7, 9))])


def _spaced(positions: Floats, gap: float) -> list[int]:
    """The indices of positions at least `gap` apart, preferring those earlier in the list."""
    kept: dict[int, float] = {}
    for index, position in enumerate(positions.tolist()):
        if all(abs(position - other) >= gap for other in kept.values()):
            kept[index] = position
    return list(kept)


def percent_rulings(paper: Paper, low: float, high: float, length: float) -> Rulings:
    per_point = (high - low) / length

    def chosen(fractions: Floats, gap: float) -> Floats:
        heights = paper.y(fractions)
        shown = (heights >= low) & (heights <= high)
        return fractions[shown][_spaced(heights[shown], gap * per_point)]

    first = []
    if paper.has_slope_scale:
        first.append(_CHARACTERISTIC)
    elif np.isfinite(paper.y(1.0)):
        first.append(1.0)
    if np.isfinite(paper.y(0.0)):
        first.append(0.0)
    coarse = chosen(np.append(first, _LABELLED), min(_LINE_HEIGHT, max(length / 9, 9)))
    bottom, top = (100 * float(paper.fraction(y)) for y in (low, high))
    if coarse.size < min(5, length / 30) and top - bottom > 1e-12 * top:
        values, labels, fine = even_ticks(bottom, top, length, gap=2.2 * _LINE_HEIGHT)
        with np.errstate(invalid="ignore"):
            heights = paper.y(values / 100)
            kept = np.flatnonzero(np.isfinite(heights))
            kept = kept[_spaced(heights[kept], 0.8 * _LINE_HEIGHT * per_point)]
        if kept.size > coarse.size:
            return Rulings(
                heights[kept], [labels[index] for index in kept], paper.y(fine[(fine > 0) & (fine < 100)] / 100)
            )
    return Rulings(
        paper.y(coarse), [_percent_label(f) for f in coarse], paper.y(chosen(np.append(coarse, _RULED), 3.5))
    )


def _percent_label(fraction: float) -> str:
    if fraction == _CHARACTERISTIC:
        return "63.2"
    tail = 100 * min(fraction, 1 - fraction)
    return plain_number(100 * fraction, 10.0 ** math.floor(math.log10(tail * 1.1)) if tail else 1)
