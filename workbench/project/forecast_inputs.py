"""What the user asks of a forecast."""

from dataclasses import dataclass
from datetime import date

from workbench.project.validation import require, require_amount, require_confidence
from workbench.project.warranty.periods import YEARS
from workbench.stats.data.life_data import MAX_COUNT

MAX_PERIODS = 1200


@dataclass(frozen=True)
class ForecastInputs:
    """None leaves the choice to suit the data. The last of `shipments` repeats.

    `as_of` is the date of the units' ages, for data that have no date of their own. `hidden` is the number of periods
    that a back-test hides. `wanted` asks for the forecast in the report even if no other input is given.
    """

    length: float | None = None
    periods: int | None = None
    warranty: float | None = None
    shipments: tuple[float, ...] = ()
    cost: float | None = None
    spares_confidence: float | None = None
    as_of: date | None = None
    hidden: int | None = None
    wanted: bool = False

    def __post_init__(self) -> None:
        require_amount(self.length, "The length of a period", above_zero=True)
        require(
            self.periods is None or (1 <= self.periods <= MAX_PERIODS and self.periods == int(self.periods)),
            f"A forecast has a whole number of periods from 1 to {MAX_PERIODS:,}. To look further, make them longer.",
        )
        require_amount(self.warranty, "The warranty", above_zero=True)
        require(
            all(0 <= units <= MAX_COUNT and units == int(units) for units in self.shipments),
            f"A shipment must be a whole number of units from 0 to {MAX_COUNT:,.0f}.",
        )
        require(len(self.shipments) <= MAX_PERIODS, f"Give at most {MAX_PERIODS:,} shipments, one for each period.")
        require_amount(self.cost, "The cost of a failure", above_zero=True)
        if self.spares_confidence is not None:
            require_confidence(self.spares_confidence, "The confidence for the spares")
        require(
            self.as_of is None or self.as_of.year in YEARS, f"The date must lie in the years {YEARS[0]} to {YEARS[-1]}."
        )
        require(self.hidden is None or 1 <= self.hidden <= MAX_PERIODS, f"Hide from 1 to {MAX_PERIODS:,} periods.")

    @property
    def is_asked(self) -> bool:
        return self != _UNASKED


_UNASKED = ForecastInputs()
