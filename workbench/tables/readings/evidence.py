"""What the values of a column, or of a pair, say about their meaning, whatever the headers."""

import numpy as np

from workbench.stats.arrays import Floats, Ints
from workbench.tables.layouts.column_profile import ColumnProfile


def _paired(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    both = np.isfinite(first) & np.isfinite(second)
    return first[both], second[both]


def _ranks(values: Floats) -> Floats:
    ordered = np.sort(values)
    return (np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right")) / 2


def rank_correlation(first: Floats, second: Floats) -> float:
    """Spearman's; 0 where there are too few values to tell."""
    first, second = _paired(first, second)
    if first.size < 3 or not (np.ptp(first) and np.ptp(second)):
        return 0.0
    return float(np.corrcoef(_ranks(first), _ranks(second))[0, 1])


def proportional(first: Floats, second: Floats) -> bool:
    """Whether two columns are one quantity, perhaps rounded or in two units."""
    first, second = _paired(first, second)
    if first.size < 2 or not (first.max() > 0 and second.max() > 0):
        return False
    return bool(np.allclose(first / first.max(), second / second.max(), rtol=0, atol=0.01))


def never_above(low: Floats, high: Floats) -> bool:
    """In all but the odd mistyped row of a long table."""
    above = int(np.count_nonzero(low > high))
    return above <= low.size // 200 and bool((low < high).any() or (np.isnan(low) != np.isnan(high)).any())


def chained(low: Floats, high: Floats) -> bool:
    """Whether most rows start where another ends, as a table of inspections does."""
    starts = np.unique(low[low < high])
    joined = int(np.isin(starts, high).sum())
    return never_above(low, high) and starts.size > 2 and joined >= max(2, 0.75 * (starts.size - 1))


def complementary(first: Floats, second: Floats) -> bool:
    """Whether each row has a value in just one of the two."""
    gaps = np.isnan(first)
    return bool((gaps != np.isnan(second)).all() and gaps.any() and not gaps.all())


def bound_together(low: Floats, high: Floats) -> bool:
    """Whether `low` stays at or below `high` by more than chance or a smaller scale, as a start or an entry does."""
    if not never_above(low, high):
        return False
    if chained(low, high) or complementary(low, high):
        return True
    open_ended = bool(np.isnan(high).any())
    low, high = _paired(low, high)
    if low.size < 3 or np.unique(low).size < 2 or low.min() < 0 < high.min():
        return False
    above_by_chance = np.searchsorted(np.sort(high), low).mean()  # the rows out of order, had they been shuffled
    same_scale = low.max() >= 0.2 * np.median(high)
    from_new = (low == 0).any() and np.unique(low).size > 2 and rank_correlation(low, high) > -0.9
    in_step = rank_correlation(low, high) > 0.9 and low.max() >= high.min()
    beyond_chance = above_by_chance >= max(3, low.size / 50) + 3 * (low > high).sum()
    return bool(beyond_chance or (same_scale and (from_new or in_step or open_ended)))


def running_total(total: Floats, parts: Floats) -> bool:
    """Whether one column adds up the other, perhaps rounded."""
    steps, parts = _paired(np.diff(total), parts[1:])
    return steps.size > 2 and bool(np.ptp(parts)) and bool(np.allclose(steps, parts, rtol=0.005, atol=0))


def evenly_spaced(values: Floats) -> bool:
    steps = np.diff(values)
    return values.size > 3 and bool(steps[0]) and bool(np.mean(np.isclose(steps, steps[0], rtol=0.02, atol=0)) > 0.95)


def in_blocks(codes: Ints) -> bool:
    """Whether equal values stand together, as the levels of a test are written."""
    return bool(np.count_nonzero(np.diff(codes)) < np.unique(codes).size)


def serial_numbers(found: ColumnProfile) -> bool:
    """Whole numbers that go up by one, but for a few gaps."""
    steps = np.diff(np.sort(found.values))
    return found.whole and steps.size > 1 and bool(steps.min() > 0 and np.median(steps) == 1)


def like_counts(found: ColumnProfile, times: Floats) -> bool:
    """Counts are whole, and either pile up at small values or go with a list of times that was put in order."""
    if not found.whole or found.binary or found.distinct < 2 or found.row_numbers:
        return False
    values, often = np.unique(found.numbers, return_counts=True)
    times = times[np.isfinite(times)]
    in_order = np.count_nonzero(np.diff(times) < 0) <= (1 if times.size > 7 else 0)
    tabulated = in_order and times.size > 3 and np.unique(times).size > 0.7 * times.size
    if found.levels and in_blocks(found.codes):
        return bool(values[0] == 1 and often[0] > 0.6 * often.sum())
    if found.levels and values[0] > 3:
        return False
    numbered = found.levels and values[-1] - values[0] == values.size - 1 and often[0] < 1.5 * often.mean()
    skewed = values[-1] >= 5 * np.median(found.numbers) and values[0] <= 10
    return bool(tabulated or skewed or (values[0] <= (3 if found.levels else 10) and not numbered))
