"""Places past failures on the forecast's own axis, where the data say when they happened."""

from dataclasses import dataclass

import numpy as np

from workbench.analysis.analysis import SAMPLE, Analysis
from workbench.analysis.effort import LARGE
from workbench.analysis.forecast.expected import Forecast
from workbench.analysis.forecast.timeline import own_date
from workbench.project.warranty.chart import Chart
from workbench.stats.arrays import Floats, Ints, floats, merge_ties
from workbench.tables.cells.dates import day_number, read_dates
from workbench.tables.formats.cell_grid import CellColumn


@dataclass(frozen=True, eq=False)
class Past:
    """`counts` failed by each of the rising `times`, which are counted from now, like the `start` of the record.

    Counts that are `grouped` came at some time since the one before. With an `age`, all the working units have that
    age, so the failures are placed by their own ages and not by their dates.
    """

    start: float
    times: Floats
    counts: Floats
    grouped: bool
    age: float | None = None


def past_failures(analysis: Analysis, forecast: Forecast) -> Past | None:
    """Those that the forecast would have counted: of its mode, and within its warranty."""
    warranty = forecast.horizon.warranty or np.inf
    if analysis.dataset.chart:
        return _of_chart(analysis.dataset.chart, warranty)
    data = analysis.need(SAMPLE).data
    counted = data.failed & (data.time <= warranty)
    if data.negative.any() or not counted.any() or np.count_nonzero(counted) > LARGE:
        return None
    ages, counts = data.time[counted], data.count[counted]
    installed = _installed(analysis, data.row[counted])
    if installed is not None and (installed + ages < 1).all() and not data.has_intervals:
        return Past(float(installed.min()), *merge_ties(np.minimum(installed + ages, 0), counts), grouped=False)
    fleet = forecast.fleet
    if fleet.ages.size == 1 and not forecast.shipped_units and ages.max() <= (age := float(fleet.ages[0])):
        return Past(-age, *merge_ties(ages - age, counts), data.has_intervals, age)
    return None


def _of_chart(chart: Chart, warranty: float) -> Past:
    counted = chart.returns * (np.maximum(chart.cell_ages, 1) <= warranty)
    returns = counted[chart.analysed, : chart.now + 1].sum(axis=0)
    first = min(lot.period for lot, used in zip(chart.lots, chart.analysed, strict=True) if used)
    if not returns[first]:
        first += 1  # the period of the first shipment could have none
    return Past(first - 1.0 - chart.now, floats(np.arange(first - chart.now, 1)), returns[first:], grouped=True)


def _installed(analysis: Analysis, rows: Ints) -> Floats | None:
    """The in-service dates of these rows in days from now, which are NaN where a cell is no date."""
    sheet, today = analysis.dataset.sheet, own_date(analysis.dataset)
    dates = next((extra for extra in sheet.extras if extra.name == sheet.headers.get("installed")), None)
    if not (today and dates and sheet.dating and analysis.dataset.unit == "days"):
        return None
    cells = CellColumn(dates.buffer, dates.starts[rows].astype(np.int32), dates.sizes[rows].astype(np.int32))
    return read_dates(cells, sheet.dating.order) - day_number(today)
