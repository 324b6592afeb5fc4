"""What each kind of row gives the likelihood. Nothing that evaluates a likelihood reads a row's state.

| Row                       | Arrays      | Term, for each unit  |
| failed at a time          | `exact`     | ln f(t)              |
| right-censored            | `suspended` | ln R(t)              |
| left or interval-censored | `low, high` | ln(R(low) - R(high)) |
| any, if it entered late   | `entry`     | -ln R(entry) as well |

`Observations.log_likelihood` is the definition. Estimation has three fast paths for its derivatives: for a single
distribution, for compound models and for life against stress. They read these same terms, and the tests hold them to
the definition.
"""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from workbench.caching import cached_property
from workbench.stats.arrays import Floats, Ints, merge_intervals, merge_ties
from workbench.stats.data.life_data import FAILED, INTERVAL, SUSPENDED, LifeData

LEAST_LOG_RELIABILITY = -1e6  # at an entry; below it, rounding swamps what the unit's exit adds


class LogProbabilities(Protocol):
    """What the likelihood asks of a model."""

    def log_density(self, time: Floats) -> Floats: ...

    def log_reliability(self, time: Floats) -> Floats: ...

    def log_interval(self, low: Floats, high: Floats) -> Floats: ...


class TermRows(NamedTuple):
    """The row of the life data behind each term."""

    exact: Ints
    suspended: Ints
    interval: Ints
    entry: Ints


@dataclass(frozen=True, eq=False)
class Observations:
    """Every count is positive. A left-censored interval has `low` = -inf. Units watched from new have no `entry`."""

    exact: Floats
    exact_count: Floats
    suspended: Floats
    suspended_count: Floats
    low: Floats
    high: Floats
    interval_count: Floats
    entry: Floats = field(default_factory=lambda: np.empty(0))
    entry_count: Floats = field(default_factory=lambda: np.empty(0))

    @staticmethod
    def of(data: LifeData, positive: bool = True) -> "Observations":
        """With `positive`, a failure at 0 lies in (0, smallest positive time] and a suspension at 0 says nothing."""
        return Observations.with_rows(data, positive)[0]

    @staticmethod
    def with_rows(data: LifeData, positive: bool = True) -> tuple["Observations", TermRows]:
        used = data.count > 0
        if positive and data.time.min(initial=1) <= 0:
            data = data.without_zero_times()
            used = used & (data.time > 0)
        if data.late_units:
            used = used & ~data.unwatched
        time, count, start, state = data.time, data.count, data.watched_start, data.state
        exact, suspended, interval = ((used & (state == kind)).nonzero()[0] for kind in (FAILED, SUSPENDED, INTERVAL))
        low = start[interval]
        if low.size and not data.negative.any():
            low = np.where(low == 0, -np.inf, low)
        late = (used & data.late).nonzero()[0]
        observations = Observations(
            *(time[exact], count[exact]),
            *(time[suspended], count[suspended]),
            *(low, time[interval], count[interval]),
            *(data.entry[late], count[late]),
        )
        return observations, TermRows(exact, suspended, interval, late)

    @cached_property
    def merged(self) -> "Observations":
        """The same units with ties merged and in rising order, so row order leaves no trace."""
        return Observations(
            *merge_ties(self.exact, self.exact_count),
            *merge_ties(self.suspended, self.suspended_count),
            *merge_intervals(self.low, self.high, self.interval_count),
            *merge_ties(self.entry, self.entry_count),
        )

    @cached_property
    def exact_failures(self) -> float:
        return float(self.exact_count.sum())

    @cached_property
    def failures(self) -> float:
        return self.exact_failures + float(self.interval_count.sum())

    @cached_property
    def units(self) -> float:
        return self.failures + float(self.suspended_count.sum())

    @cached_property
    def units_from_new(self) -> float:
        return self.units - float(self.entry_count.sum())

    @cached_property
    def watched_since(self) -> float:
        """The earliest entry; -inf if some unit was watched from new."""
        return float(self.entry.min()) if self.entry.size and self.units_from_new < 0.5 else -np.inf

    @cached_property
    def first_failure(self) -> float:
        """The earliest time by which some unit had surely failed."""
        return float(min(self.exact.min(initial=np.inf), self.high.min(initial=np.inf)))

    @cached_property
    def longest_life(self) -> float:
        """The latest time that some unit surely reached."""
        return float(max(times.max(initial=-np.inf) for times in (self.exact, self.suspended, self.low)))

    def log_likelihood(self, model: LogProbabilities) -> float:
        """On the time scale."""
        total = 0.0
        with np.errstate(invalid="ignore", over="ignore"):
            if self.exact.size:
                total += (self.exact_count * model.log_density(self.exact)).sum()
            if self.suspended.size:
                total += (self.suspended_count * model.log_reliability(self.suspended)).sum()
            if self.low.size:
                total += (self.interval_count * model.log_interval(self.low, self.high)).sum()
            if self.entry.size:
                total -= (self.entry_count * model.log_reliability(self.entry)).sum()
                if not total < np.inf and (model.log_reliability(self.entry) == -np.inf).any():
                    return -np.inf  # the model calls an entry impossible
        return float(total)
