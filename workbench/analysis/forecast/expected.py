"""The expected failures in each coming period, and the rows that they will come from."""

import math
from dataclasses import dataclass, replace

import numpy as np

from workbench.analysis.analysis import FIT, SAMPLE, Analysis, Stage, unless_large
from workbench.analysis.questions import observed_span, round_step
from workbench.errors import WorkbenchError
from workbench.progress import Progress
from workbench.stats.arrays import Floats, Ints, floats
from workbench.stats.data.life_data import SUSPENDED, LifeData
from workbench.stats.models.distribution import Distribution
from workbench.stats.planning.forecast import Fleet, Horizon, expected_failures, failure_chances

MOST_AT_RISK = 100
FAR = 1.5
"""An age is far past the data from this multiple of the oldest one."""
_QUICK_CHANCES = 200_000


@dataclass(frozen=True, eq=False)
class AtRisk:
    """Rows of the sheet, most expected failures first. A chance is that of one unit failing within the forecast."""

    rows: Ints
    ages: Floats
    counts: Floats
    chances: Floats


@dataclass(frozen=True, eq=False)
class Forecast:
    """`cumulative` is the count expected by each period's end. `far_past` is the part of its total at far ages."""

    fleet: Fleet
    horizon: Horizon
    cumulative: Floats
    far_past: float
    at_risk: AtRisk

    @property
    def each(self) -> Floats:
        return floats(np.diff(self.cumulative, prepend=0))

    @property
    def total(self) -> float:
        return float(self.cumulative[-1])

    @property
    def covered_units(self) -> float:
        return self.fleet.under(self.horizon.warranty).units

    @property
    def shipped_units(self) -> float:
        return float(self.horizon.shipped.sum())

    @property
    def has_units(self) -> bool:
        """Whether there is any unit whose failure would count."""
        return bool(self.covered_units or self.shipped_units)


def has_working_units(analysis: Analysis) -> bool:
    """The failures of other modes are suspensions to the fit, but they are not working."""
    if analysis.has_stress or not (analysis.sample and analysis.sample.data.suspensions):
        return False
    return analysis.settings.fit.mode is None or bool(analysis.dataset.sheet.life_data.suspensions)


def oldest_age(analysis: Analysis) -> float:
    """With a stress, it is an equivalent age at the use level."""
    return (analysis.need(SAMPLE).data if analysis.has_stress else analysis.dataset.sheet.life_data).last_time


def horizon_of(analysis: Analysis) -> Horizon:
    """Unless told otherwise, it reaches about half as far again as the oldest unit."""
    given, span, chart = analysis.settings.forecast, observed_span(analysis), analysis.dataset.chart
    length = given.length or (1.0 if chart else _usual_length(span, analysis.dataset.unit))
    periods = given.periods or math.floor(min(max((FAR - 1) * span / length, 3), 12))
    # A chart's lots stop ageing at the last age that it records, so nothing can be said of them beyond it.
    limits = [float(limit) for limit in (given.warranty, chart and chart.age_limit) if limit]
    return Horizon(length, int(periods), min(limits, default=None), given.shipments)


def _usual_length(span: float, unit: str) -> float:
    unit = unit.casefold()
    if unit == "days" and 42 <= span < 3650:
        return 30.0 if span >= 180 else 7.0
    if unit in ("weeks", "months", "quarters", "years") and 2 <= span <= 240:
        return 1.0
    length = round_step(max(span / 12, 1e-100))
    return max(length, 1.0) if span >= 2 and span == int(span) else length


def _at_risk(model: Distribution, data: LifeData, fleet: Fleet, horizon: Horizon) -> AtRisk:
    working = np.flatnonzero((data.state == SUSPENDED) & (data.count > 0))
    by_age = failure_chances(model, fleet.ages, horizon.ends[-1:], horizon.warranty)[:, 0]
    chances = by_age[np.searchsorted(fleet.ages, data.time[working])]
    order = np.argsort(-chances * data.count[working], kind="stable")[:MOST_AT_RISK]
    order = order[chances[order] > 0]
    return AtRisk(data.row[working[order]], data.time[working[order]], data.count[working[order]], chances[order])


def _forecast(analysis: Analysis, progress: Progress) -> Forecast:
    model, data, horizon = analysis.need(FIT).model, analysis.dataset.sheet.life_data, horizon_of(analysis)
    oldest = oldest_age(analysis)
    if analysis.has_stress:
        data = data.take(np.empty(0, np.int64))
        if not horizon.shipped.any():
            raise WorkbenchError(
                "The units of a test under stress are not in service, so the forecast is for new units at the use "
                "level. Give the units to be shipped (--ship)."
            )
    fleet = Fleet.of(data)
    if not (fleet.units or horizon.shipped.any()):
        raise WorkbenchError(
            "There are no working units to forecast. Add the units still in service as suspensions (state S), "
            "or give the units to be shipped (--ship)."
        )
    cumulative = expected_failures(model, fleet, horizon)
    far, far_past = oldest + (FAR - 1) * observed_span(analysis), 0.0
    if far < min(oldest + horizon.ends[-1], horizon.warranty or math.inf):
        far_past = float(cumulative[-1] - expected_failures(model, fleet, replace(horizon, warranty=far))[-1])
    return Forecast(fleet, horizon, cumulative, far_past, _at_risk(model, data, fleet, horizon))


def _is_quick(analysis: Analysis) -> bool:
    if not unless_large(analysis):
        return False
    return analysis.need(SAMPLE).as_given.merged.suspended.size * horizon_of(analysis).periods <= _QUICK_CHANCES


FORECAST = Stage(
    "Forecasting", lambda a: (a.result, horizon_of(a)) if a.result else None, _forecast, _is_quick, routine=False
)
