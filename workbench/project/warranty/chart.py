"""A warranty (Nevada) chart as the user entered it, mistakes included, and the life data that follow from it."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from workbench.caching import cached_property
from workbench.formatting import excerpt
from workbench.project.data.sheet import Sheet
from workbench.project.data.text_column import TextColumn
from workbench.project.validation import require
from workbench.project.warranty.periods import Calendar
from workbench.stats.arrays import Flags, Floats, Ints, floats
from workbench.stats.data.life_data import FAILED, INTERVAL, MAX_COUNT, SUSPENDED

MAX_PERIODS = MAX_LOTS = 1200
SHIPPED = -1
"""Stands for a lot's size where a cell is named by its period."""

Count = int | str | None
"""A cell: a count, the text of one that is no count, or nothing."""
Ageing = Literal["interval", "exact"]
SamePeriod = Literal["ask", "first", "next"]


@dataclass(frozen=True)
class Lot:
    """`period` is that of its shipment, and `returns` has a cell for each period of the chart."""

    period: int
    shipped: Count = None
    returns: tuple[Count, ...] = ()
    name: str = ""
    left_out: bool = False

    def __post_init__(self) -> None:
        counts = [cell for cell in (self.shipped, *self.returns) if isinstance(cell, int)]
        require(0 <= min(counts, default=0) <= max(counts, default=0) <= MAX_COUNT, "A lot has an impossible count.")

    @cached_property
    def counts(self) -> Floats:
        """The returns, with NaN where there is no count."""
        return np.array([cell if isinstance(cell, int) else np.nan for cell in self.returns], np.float64)

    @cached_property
    def unread(self) -> dict[int, str]:
        return {at: cell for at, cell in enumerate((self.shipped, *self.returns), SHIPPED) if isinstance(cell, str)}


@dataclass(frozen=True)
class Chart:
    """Lots by calendar period. A blank cell is no returns, but periods after the last filled one have not yet come.

    A return in the period after shipment has age 1. `same_period` says what becomes of one in the period of shipment:
    that period is age 1 ("first"), or the return is counted with the next period's ("next", and "ask" until the user
    has chosen). Returns are not recorded past `age_limit`, as when a warranty has run out.
    """

    calendar: Calendar = field(default_factory=Calendar)
    periods: int = 1
    lots: tuple[Lot, ...] = ()
    ageing: Ageing = "interval"
    same_period: SamePeriod = "ask"
    age_limit: int | None = None

    def __post_init__(self) -> None:
        require(1 <= self.periods <= MAX_PERIODS, f"A warranty chart has from 1 to {MAX_PERIODS:,} periods.")
        require(len(self.lots) <= MAX_LOTS, f"A warranty chart holds at most {MAX_LOTS:,} lots. Merge some of them.")
        require(
            all(len(lot.returns) == self.periods and 0 <= lot.period < self.periods for lot in self.lots),
            "A lot does not fit the periods of its chart.",
        )
        require(self.age_limit is None or self.age_limit >= 1, "The last age recorded must be 1 or more.")

    def __hash__(self) -> int:
        """Leaves out the cells, so that it is quick."""
        return hash((self.calendar, self.periods, len(self.lots)))

    def lot_name(self, lot: int) -> str:
        return self.lots[lot].name or self.calendar.label(self.lots[lot].period)

    @cached_property
    def _cells(self) -> Floats:
        return np.array([lot.counts for lot in self.lots]).reshape(len(self.lots), self.periods)

    @cached_property
    def returns(self) -> Floats:
        """By lot and period."""
        return np.nan_to_num(self._cells)

    @cached_property
    def shipped(self) -> Floats:
        return np.array([lot.shipped if isinstance(lot.shipped, int) else 0 for lot in self.lots], np.float64)

    @cached_property
    def now(self) -> int:
        """The last period that has been filled in."""
        return int(np.flatnonzero(~np.isnan(self._cells).all(axis=0)).max(initial=0))

    @cached_property
    def elapsed(self) -> Ints:
        """By lot and period: the periods since shipment."""
        return np.arange(self.periods) - np.array([lot.period for lot in self.lots], np.int64)[:, None]

    @cached_property
    def cell_ages(self) -> Ints:
        return self.elapsed + (self.same_period == "first")

    @cached_property
    def ages(self) -> Ints:
        """The age up to which each lot's returns are known; below 0 for a lot that is still to be shipped."""
        ages = np.minimum(self.cell_ages[:, self.now], self.age_limit or MAX_PERIODS)
        return np.where(self.elapsed[:, self.now] < 0, -1, ages)

    @cached_property
    def same_period_returns(self) -> float:
        return float(self.returns[(self.elapsed == 0) & ~self.left_out[:, None]].sum())

    @cached_property
    def left_out(self) -> Flags:
        return np.array([lot.left_out for lot in self.lots], bool)

    @cached_property
    def problems(self) -> dict[tuple[int, int], str]:
        """What is wrong with each bad cell, by lot and period. A lot that has one is set aside."""
        found: dict[tuple[int, int], str] = {}
        filled = self.returns > 0
        over = filled & (self.returns.cumsum(axis=1) > self.shipped[:, None])
        for place, lot in enumerate(self.lots):
            if lot.shipped is None and filled[place].any():
                found[place, SHIPPED] = "The lot has returns but no size. Type the number shipped."
            elif isinstance(lot.shipped, int) and over[place].any():
                at = int(over[place].argmax())
                found[place, at] = (
                    f"By {self.calendar.label(at)}, {self.returns[place, : at + 1].sum():,.0f} units have come back "
                    f"of {lot.shipped:,} shipped. Correct the returns or the number shipped."
                )
            for at, text in lot.unread.items():
                found[place, at] = f"“{excerpt(text)}” is not a count. Type a whole number from 0 to {MAX_COUNT:,.0f}."
        for place, at in np.argwhere(filled & (self.elapsed < 0)).tolist():
            found[place, at] = (
                f"Returns in {self.calendar.label(at)} come before the shipment in "
                f"{self.calendar.label(self.lots[place].period)}. Move them, or correct the lot's date."
            )
        for place, at in np.argwhere(filled & (self.cell_ages > (self.age_limit or MAX_PERIODS))).tolist():
            found[place, at] = (
                f"Returns in {self.calendar.label(at)} come after the last age recorded, {self.age_limit}. "
                "Clear them, or raise that age."
            )
        return dict(sorted(found.items()))

    @cached_property
    def set_aside(self) -> tuple[int, ...]:
        """The lots with a bad cell. One that the user left out is not among them."""
        return tuple(dict.fromkeys(lot for lot, _ in self.problems if not self.lots[lot].left_out))

    @cached_property
    def analysed(self) -> Flags:
        """The lots that make the life data."""
        analysed: Flags = ~self.left_out & (self.shipped > 0) & (self.ages >= 0)
        analysed[list(self.set_aside)] = False
        return analysed

    @cached_property
    def by_age(self) -> Floats:
        """Returns by lot and age, from age 1. A lot of age 0 has none yet."""
        found = np.zeros((len(self.lots), max(1, int(self.ages.max(initial=0)))))
        ages = np.maximum(self.cell_ages, 1)
        lots, periods = np.nonzero((self.returns > 0) & (self.elapsed >= 0) & (ages <= self.ages[:, None]))
        np.add.at(found, (lots, ages[lots, periods] - 1), self.returns[lots, periods])
        return found

    @cached_property
    def at_risk(self) -> Floats:
        """By lot and age: the units working as that age began, or 0 if the lot has not reached it."""
        working = self.shipped[:, None] - self.by_age.cumsum(axis=1) + self.by_age
        return np.where(np.arange(working.shape[1]) < self.ages[:, None], np.maximum(working, 0), 0)

    @cached_property
    def survivors(self) -> Floats:
        left: Floats = self.shipped - self.returns.sum(axis=1)
        return left

    @cached_property
    def row_lots(self) -> Ints:
        """The lot behind each row of `sheet`; -1 for the returns, which are summed over the lots."""
        ages = np.count_nonzero(self.by_age[self.analysed].sum(axis=0))
        return np.concatenate((np.full(ages, -1), np.flatnonzero(self.analysed & (self.survivors > 0))))

    @cached_property
    def sheet(self) -> Sheet:
        """A row for the returns at each age, then one for the survivors of each lot."""
        returns, lots = self.by_age[self.analysed].sum(axis=0), self.row_lots[self.row_lots >= 0]
        before = np.flatnonzero(returns)
        time = floats(np.concatenate((before + 1, self.ages[lots])))
        state = np.where(self.row_lots >= 0, SUSPENDED, INTERVAL if self.ageing == "interval" else FAILED)
        names = TextColumn.of("Lot", (self.lot_name(lot) if lot >= 0 else "" for lot in self.row_lots.tolist()))
        return Sheet(
            time,
            state.astype(np.int8),
            np.concatenate((returns[before], self.survivors[lots])),
            np.where(state == INTERVAL, time - 1, np.nan),
            np.zeros(time.size, np.int32),
            extras=(names,),
        )

    @property
    def period_returns(self) -> Floats:
        """The analysed lots' returns in each period, from 0 to `now`."""
        totals: Floats = self.returns[self.analysed, : self.now + 1].sum(axis=0)
        return totals

    def earlier(self, periods: int) -> "Chart":
        """The chart as it stood so many periods before `now`, with the lots that are analysed today."""
        kept = self.now + 1 - periods
        require(kept >= 1, "The chart does not go back that far.")
        lots = [lot for lot, used in zip(self.lots, self.analysed, strict=True) if used and lot.period < kept]
        # A last period without returns has still passed.
        cut = tuple(replace(lot, returns=(*lot.returns[: kept - 1], lot.returns[kept - 1] or 0)) for lot in lots)
        return replace(self, periods=kept, lots=cut)

    def shipped_since(self, periods: int) -> tuple[float, ...]:
        """For each of the last so many periods, the units that are one period old at its end."""
        new = self.shipped[self.analysed] @ (self.cell_ages[self.analysed] == 1)
        if self.same_period != "first":  # the lot of age 0 was already among the survivors
            new[self.now + 1 - periods] = 0
        return tuple(new[self.now + 1 - periods : self.now + 1].tolist())
