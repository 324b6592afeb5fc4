"""The tables that describe the data."""

import numpy as np

from workbench.analysis.analysis import SAMPLE, Analysis
from workbench.analysis.stress.reach import at_use
from workbench.formatting import in_unit, percent
from workbench.project.data.cell_text import COLUMNS
from workbench.project.project import DataSet
from workbench.reports.table import Cell, Column, Table, exact, probability
from workbench.stats.nonparametric.descriptive import describe
from workbench.stats.nonparametric.ranks import exact_rank, johnson_rank

_MOST_EXTRAS = 2  # of the user's own columns; a page has no room for more


def data_table(dataset: DataSet, most: int) -> Table:
    """The first `most` rows, with those that are left out marked."""
    sheet = dataset.sheet
    shown = [name for name in COLUMNS if name in COLUMNS[:3] or name in sheet.optional_columns]
    rows = np.flatnonzero(sheet.filled)[:most]
    if set(sheet.texts(rows, "count")) <= {"", "1"}:
        shown.remove("count")
    titles = {"time": in_unit("Interval end" if dataset.settings.fit.grouped else "Time", dataset.unit)}
    columns = [
        Column(titles.get(name, name.capitalize()), None if name in ("state", "mode") else exact) for name in shown
    ]
    cells = [sheet.texts(rows, name) for name in shown]
    for extra in sorted(sheet.extras, key=lambda extra: not extra.stress)[:_MOST_EXTRAS]:
        columns.append(Column(extra.stress.named(extra.name).title if extra.stress else extra.name, None))
        cells.append([_shortened(extra.text(row)) for row in rows.tolist()])
    reasons = np.where(sheet.excluded[rows], "excluded", np.where(np.isin(rows, sheet.faulty_rows), "unreadable", ""))
    if any(reasons):
        columns.append(Column("Left out", None))
        cells.append(reasons.tolist())
    return Table("Data", columns, list(zip(*cells, strict=True)))


def description_table(analysis: Analysis) -> Table:
    sample = analysis.need(SAMPLE)
    data = sample.data
    rows: list[list[Cell]] = [["Units", data.units], ["Failures", data.failures], ["Suspensions", data.suspensions]]
    if data.late_units:
        rows.append(["Late entries", data.late_units])
    if sample.steps.is_conditional:
        rows.append(["Quartiles are of units that reached", sample.steps.since])
    if sample.steps.time.size:
        found = describe(sample)
        by = [" by" if grouped else "" for grouped in sample.steps.grouped[[0, -1]]]
        rows += [[f"First failure{by[0]}", found.first], [f"Last failure{by[1]}", found.last]]
        for name, value in zip(("Lower quartile", "Median", "Upper quartile"), found.quartiles, strict=True):
            rows.append([name, "not reached" if value is None else value])
        hidden = "needs exact times" if data.has_intervals else None
        if data.suspensions:
            hidden = "hidden by suspensions"
        elif data.late_units:
            hidden = "hidden by late entry"
        for name, value in (
            ("Mean", found.mean),
            ("Standard deviation", found.deviation),
            ("Skewness", found.skewness),
        ):
            rows.append([name, hidden if value is None else value])
    moved = f" of the equivalent ages{at_use(analysis)}" if analysis.has_stress else ""
    return Table(f"Descriptive statistics{moved}", [Column("Statistic", None), Column("Value")], rows)


def rank_table(units: int, confidence: float) -> Table:
    order = np.arange(1.0, units + 1)
    true, approximate = exact_rank(order, units, confidence), johnson_rank(order, units, confidence)
    columns = [Column("Order", exact), Column(f"Exact {percent(confidence, 5)} rank", probability)]
    columns += [Column("Johnson 1971", probability), Column("Its error", lambda error: f"{error:+.4f}")]
    errors = approximate - true
    return Table(
        "Ranks",
        columns,
        np.column_stack((order, true, approximate, errors)),
        int(np.argmax(np.nan_to_num(np.abs(errors)))),
    )


def _shortened(text: str) -> str:
    return text if len(text) <= 40 else text[:39] + "…"
