"""Simulated data from a model, censored and grouped the way the real data were."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.stats.arrays import Floats, Generator, Ints, count_before, floats, merge_ties
from workbench.stats.data.life_data import FAILED, INTERVAL, SUSPENDED, LifeData
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.nonparametric.sample import Sample

MAX_SIMULATED_FAILURES = 2_000_000
_MOST_INSPECTIONS = 1000
Rows = tuple[int, Floats, Floats, Floats]
"""A state with its times, counts and starts."""


class Simulator:
    """For units watched from new. Suspended and grouped ones are drawn as counts, so a huge count never makes rows."""

    def __init__(
        self, sample: Sample, model: Distribution, units: int | None = None, whole: Compound | None = None
    ) -> None:
        """`whole` is the model that this one is a part of."""
        self._from_zero = starts_at_zero(sample, whole or model)
        self._units = round(sample.data.units) if units is None else units
        self._model, self._observations, self._steps = model, sample.as_given.merged, sample.steps
        observations = self._observations
        self._inspected = not np.count_nonzero(observations.exact) and not self._steps.overlapping
        self._inspected_once = (
            not observations.exact.size and self._steps.overlapping and (observations.low == -np.inf).all()
        )
        if (
            not (self._inspected or self._inspected_once)
            and observations.failures * self._units / observations.units > MAX_SIMULATED_FAILURES
        ):
            raise too_many_failures()
        self._ends, self._end_shares = self._ends_of_observation()
        self._failed_by_end = np.where(np.isinf(self._ends), 1, model.fraction_failed(np.minimum(self._ends, 1e300)))
        if self._inspected:
            self._grid = self._inspections()
            self._failed_by_grid = model.fraction_failed(self._grid)
        else:
            self._quantile = quick_quantile(model)

    def _ends_of_observation(self) -> tuple[Floats, Floats]:
        """When watching stops, by Kaplan-Meier with the roles of failure and suspension exchanged."""
        observations = self._observations
        failed, count = merge_ties(
            np.append(observations.exact, observations.high),
            np.append(observations.exact_count, observations.interval_count),
        )
        if self._inspected_once:
            ends, count = merge_ties(
                np.append(failed, observations.suspended), np.append(count, observations.suspended_count)
            )
            return ends, count / observations.units
        gone = count_before(failed, count, observations.suspended, inclusive=True)
        at_risk = observations.units - gone - np.cumsum(observations.suspended_count) + observations.suspended_count
        watched = np.append(1, np.cumprod(1 - observations.suspended_count / at_risk))
        open_end = np.inf
        if isinstance(self._model, Compound) and self._model.structure.has_immune_group:
            open_end = max(observations.longest_life, failed[-1])
        return np.append(observations.suspended, open_end), np.append(-np.diff(watched), watched[-1])

    def _inspections(self) -> Floats:
        observations = self._observations
        grid = np.unique(np.concatenate((observations.low[np.isfinite(observations.low)], observations.high)))
        step = observations.high[-1] - (observations.low[-1] if np.isfinite(observations.low[-1]) else 0)
        # Units were also seen where no interval with failures shows it.
        seen = observations.suspended[observations.suspended < grid[-1]]
        spanned = observations.low[np.searchsorted(observations.high, seen)] < seen
        if np.count_nonzero(~spanned) <= _MOST_INSPECTIONS:
            grid = np.union1d(grid, seen[~spanned & (seen > self._model.earliest)])
        later = observations.suspended[observations.suspended > grid[-1]]
        # Inspection would have gone on for as long as any unit was left.
        beyond = grid[-1] + abs(step) * np.arange(1, 201) if self._end_shares[-1] > 0 else later
        return np.append(grid, beyond)

    def draw(self, random: Generator) -> LifeData:
        return labelled(_assembled(self.rows(random)), self._model, random)

    def rows(self, random: Generator) -> list[Rows]:
        if self._inspected_once:
            units = apportioned(self._units, self._end_shares)
            failed = random.binomial(units, self._failed_by_end).astype(float)
            return [
                (INTERVAL, self._ends, failed, np.full(failed.size, -np.inf)),
                _suspended(self._ends, floats(units - failed)),
            ]
        units = random.multinomial(self._units, self._end_shares / self._end_shares.sum())
        return self._grouped(units, random) if self._inspected else self._timed(units, random)

    def _grouped(self, units: Ints, random: Generator) -> list[Rows]:
        last = np.searchsorted(self._grid, self._ends, "right")
        shares, failed, left = np.diff(self._failed_by_grid, prepend=0), np.zeros(self._grid.size), np.zeros(units.size)
        for index in np.flatnonzero(units):
            drawn = random.multinomial(units[index], np.append(np.maximum(shares[: last[index]], 0) * (1 - 1e-12), 0))
            failed[: last[index]] += drawn[:-1]
            left[index] = drawn[-1]
        ends = np.where(np.isinf(self._ends), self._grid[-1], self._ends)
        return [(INTERVAL, self._grid, failed, np.append(-np.inf, self._grid[:-1])), _suspended(ends, left)]

    def _timed(self, units: Ints, random: Generator) -> list[Rows]:
        failed = random.binomial(units, self._failed_by_end)
        require_drawable(failed)
        fraction = np.repeat(self._failed_by_end, failed) * random.uniform(1e-16, 1, failed.sum())
        time = self._quantile(fraction)
        if self._from_zero:
            time = np.maximum(time, 0)
        survivors = _suspended(self._ends, (units - failed).astype(float))
        if not self._observations.low.size:
            return [(FAILED, time, np.ones(time.size), np.full(time.size, np.nan)), survivors]
        return [*self._as_recorded(time, random), survivors]

    def _as_recorded(self, time: Floats, random: Generator) -> list[Rows]:
        """Each failure is recorded like a random real one: exactly, or by inspections as far apart as its interval."""
        observations = self._observations
        shares = np.append(observations.interval_count, observations.exact_count.sum()) / observations.failures
        like = random.choice(shares.size, time.size, p=shares)
        inspected = like < observations.high.size
        exact, like = time[~inspected], like[inspected]
        width = np.abs(observations.high - np.where(np.isinf(observations.low), 0, observations.low))[like]
        width = np.where(width > 0, width, 1)
        end = observations.high[like] + width * np.ceil((time[inspected] - observations.high[like]) / width)
        start = end - width
        if self._from_zero:
            end, start = np.where(end > 0, end, end + width), np.where(start > 1e-9 * width, start, -np.inf)
        return [
            (FAILED, exact, np.ones(exact.size), np.full(exact.size, np.nan)),
            (INTERVAL, end, np.ones(end.size), start),
        ]


class PartwiseSimulator:
    """Draws the same number from each subpopulation every time, so that cuts at the same ranks still part them."""

    def __init__(self, sample: Sample, model: Compound) -> None:
        sizes = apportioned(round(sample.data.units), floats(model.weights)).tolist()
        self._parts = [Simulator(sample, part, size, model) for part, size in zip(model.parts, sizes, strict=True)]

    def draw(self, random: Generator) -> LifeData:
        return _assembled([rows for part in self._parts for rows in part.rows(random)])


def starts_at_zero(sample: Sample, model: Distribution) -> bool:
    """Whether a life drawn from before time 0, as a negative γ or a normal part allows, is a failure at 0."""
    return model.earliest > -np.inf or (isinstance(model, Compound) and not sample.data.negative.any())


def too_many_failures() -> WorkbenchError:
    return WorkbenchError(
        f"The bootstrap simulates every failure and stops at {MAX_SIMULATED_FAILURES:,}. "
        "Use maximum likelihood with Fisher bounds, which are accurate for data this large."
    )


def require_drawable(failed: Ints) -> None:
    if failed.sum() > 2 * MAX_SIMULATED_FAILURES:
        raise WorkbenchError("The model predicts far more failures than the data hold.")


def quick_quantile(model: Distribution) -> Callable[[Floats], Floats]:
    """A compound model's own quantile is a search, too slow for every draw, so it is read from a table."""
    if not isinstance(model, Compound):
        return model.quantile
    tail = np.geomspace(1e-12, 0.01, 300)
    fractions = np.concatenate((tail, np.linspace(0.011, 0.989, 3000), 1 - tail[::-1]))
    fractions *= model.fraction_ever_failed()
    log_fractions, times = np.log(fractions), model.quantile(fractions)
    if model.earliest == -np.inf:
        return lambda fraction: np.interp(np.log(fraction), log_fractions, times)
    x = np.log(times - model.earliest + 1e-300)
    return lambda fraction: model.earliest + np.exp(np.interp(np.log(fraction), log_fractions, x))


def apportioned(units: int, shares: Floats) -> Ints:
    """Whole numbers in the given proportions that add up to `units`."""
    return np.asarray(np.diff(np.round(np.cumsum(shares) / shares.sum() * units), prepend=0), np.int64)


def _assembled(rows: list[Rows]) -> LifeData:
    state = np.concatenate([np.full(row[1].size, row[0], np.int8) for row in rows])
    time, count, start = (np.concatenate(column) for column in zip(*(row[1:] for row in rows), strict=True))
    used = count > 0
    return LifeData.unchecked(time[used], state[used], count[used], start[used])


def _suspended(time: Floats, count: Floats) -> Rows:
    return SUSPENDED, time, count, np.full(time.size, np.nan)


def labelled(data: LifeData, model: Distribution, random: Generator) -> LifeData:
    """Splits each row of failures among the model's modes, if it has any."""
    if not (isinstance(model, Compound) and model.labels):
        return data
    failed, modes = np.flatnonzero(data.failed), len(model.labels)
    time = data.time[failed]
    shares = np.nan_to_num(model.shares(np.where(data.state[failed] == INTERVAL, data.start[failed], time), time)).T
    counts = random.multinomial(data.count[failed].astype(np.int64), shares * (1 - 1e-12))
    rows = np.append(np.repeat(failed, modes), np.flatnonzero(~data.failed))
    count, mode = data.count[rows], np.zeros(rows.size, np.int32)
    count[: counts.size], mode[: counts.size] = counts.ravel(), np.tile(np.arange(1, modes + 1), failed.size)
    split = LifeData.unchecked(data.time[rows], data.state[rows], count, data.start[rows])
    return replace(split, mode=mode, modes=("", *model.labels), entry=data.entry[rows])
