"""How well a model fits: Kolmogorov-Smirnov and Anderson-Darling."""

from dataclasses import dataclass

import numpy as np

from workbench.caching import cached_property
from workbench.stats.arrays import Floats, Ints
from workbench.stats.models.distribution import Distribution
from workbench.stats.nonparametric.ranks import Steps
from workbench.stats.nonparametric.sample import Sample

_BLOCK = 32


@dataclass(frozen=True, eq=False)
class Gaps:
    """Observed against expected, a row for each step, taken on the side of the step where they differ more."""

    time: Floats
    observed: Floats
    expected: Floats

    @cached_property
    def difference(self) -> Floats:
        return np.abs(self.observed - self.expected)

    @cached_property
    def largest(self) -> int:
        return int(np.argmax(self.difference))


def gaps(steps: Steps, model: Distribution, rows: Ints | slice = slice(None)) -> Gaps:
    """An interval is compared at its end, and at its start where no other interval ends there."""
    time, after, before = steps.time[rows], steps.failed[rows], steps.failed_before[rows]
    expected, grouped = steps.expected(model, time), steps.grouped[rows]
    observed = np.where(~grouped & (expected - before > after - expected), before, after)
    if not grouped.any():
        return Gaps(time, observed, expected)
    start = steps.start[rows]
    extra = np.flatnonzero(grouped & (start > np.concatenate(([-np.inf], steps.time[:-1]))[rows]))
    return Gaps(
        np.insert(time, extra, start[extra]),
        np.insert(observed, extra, before[extra]),
        np.insert(expected, extra, steps.expected(model, start[extra])),
    )


def ks_distance(steps: Steps, model: Distribution) -> tuple[float, float]:
    """D, and the time at which it occurs."""
    rows: Ints | slice = slice(None)
    if steps.time.size > 200 * _BLOCK and not steps.grouped.any():
        # Both curves rise, so a block's ends bound the gap inside it, and most blocks need no closer look.
        edges = np.append(np.arange(0, steps.time.size - 1, _BLOCK), steps.time.size - 1)
        expected, after = steps.expected(model, steps.time[edges]), steps.failed[edges]
        ceiling = np.maximum(after[1:] - expected[:-1], expected[1:] - steps.failed_before[edges[:-1]])
        suspect = edges[:-1][ceiling >= np.abs(after - expected).max()]
        rows = np.minimum(suspect[:, None] + np.arange(_BLOCK + 1), steps.time.size - 1).ravel()
    found = gaps(steps, model, rows)
    return float(found.difference[found.largest]), float(found.time[found.largest])


def anderson_darling(sample: Sample, model: Distribution) -> float:
    """A², integrated as far as the data reach; for intervals, summed over their ends."""
    steps = sample.steps
    expected = steps.expected(model, steps.time)
    if expected[0] == 0 and expected.size > 1:  # a failure at time 0 lies midway to the next
        expected[0] = expected[1] / 2
    with np.errstate(divide="ignore", invalid="ignore"):
        if steps.grouped.any():
            inner = expected < 1 - 1e-12
            width = np.diff(expected, prepend=0, append=1)
            terms = (steps.failed - expected) ** 2 / (expected * (1 - expected)) * (width[:-1] + width[1:]) / 2
            return float(steps.units * terms[inner].sum())
        complete = steps.failed[-1] > 1 - 1e-12
        reached = 1.0 if complete else float(steps.expected(model, sample.data.last_time))
        edges = np.concatenate(([0.0], expected, [reached]))
        level = np.concatenate(([0], steps.failed))
        rising = level[1:] ** 2 * np.diff(np.log(edges))[1:]
        falling = ((1 - level) ** 2 * np.diff(np.log1p(-edges)))[: -1 if complete else None]
        return float(steps.units * (rising.sum() - falling.sum() - edges[-1]))
