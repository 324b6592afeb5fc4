"""A warranty chart's lots in a table, and its section of the report."""

from collections.abc import Iterator

import numpy as np

from workbench.analysis.lots import compare_lots, lots_verdict
from workbench.analysis.notes.on_chart import ageing_words
from workbench.formatting import in_unit, percent, without_flags
from workbench.plotting.return_rates import rates_picture
from workbench.project.project import Project
from workbench.project.warranty.chart import Chart
from workbench.reports.document import Appendix, Block, Text
from workbench.reports.subject import Subject
from workbench.reports.table import Cell, Column, Table, exact, fixed
from workbench.stats.inference.odd_lots import LEVEL

_PERIODS_ACROSS = 8
_MOST_PRINTED = 36
_RULE = (
    "Each lot is compared with the others at the ages that they share. It is pointed out if it differs by more than "
    f"chance and the scatter between lots explain, at the {percent(LEVEL)} level for all the lots together. "
    "“Against the rest” is the lot's returns divided by those that the other lots' rates would give it."
)


def why_no_chart(project: Project) -> str:
    return "" if project.dataset.chart else "The data set is not a warranty chart."


def lots_table(chart: Chart, unit: str) -> Table:
    found = compare_lots(chart)
    remarks = {odd.lot: "Worse" if odd.returns > odd.expected else "Better" for odd in found.odd}
    remarks |= dict.fromkeys(chart.set_aside, "Bad cell") | dict.fromkeys(np.flatnonzero(chart.left_out), "Left out")
    rows: list[list[Cell]] = []
    for lot, (shipped, returned) in enumerate(zip(chart.shipped, chart.returns.sum(axis=1), strict=True)):
        shared = ~np.isnan(found.expected[lot])
        expected = found.expected[lot, shared].sum()
        ratio = chart.by_age[lot, shared].sum() / expected if expected and chart.analysed[lot] else None
        age, share = max(int(chart.ages[lot]), 0), returned / shipped if shipped else None
        rows.append([chart.lot_name(lot), shipped, age, returned, share, ratio, remarks.get(lot, "")])
    columns = [Column("Lot", None), Column("Shipped", exact), Column(in_unit("Age", unit), exact)]
    columns += [Column("Returned", exact), Column("Share", lambda share: f"{share:.2%}")]
    columns += [Column("Against the rest", fixed(2)), Column("Remark", None)]
    return Table("Lots", columns, rows, found.odd[0].lot if found.odd else None).without_empty_columns()


def _chart_tables(chart: Chart) -> Iterator[Table]:
    """In strips that fit the page's width."""
    for first in range(0 if chart.returns[:, 0].any() else 1, chart.now + 1, _PERIODS_ACROSS):
        periods = range(first, min(first + _PERIODS_ACROSS, chart.now + 1))
        labels = [chart.calendar.label(period) for period in periods]
        rows = [
            [chart.lot_name(place), *("" if lot.returns[at] is None else lot.returns[at] for at in periods)]
            for place, lot in enumerate(chart.lots)
            if lot.period < periods[-1] or any(lot.returns[at] for at in periods)
        ]
        columns = [Column("Lot", None), *(Column(label, exact) for label in labels)]
        yield Table(f"Returns, {labels[0]} to {labels[-1]}", columns, rows)


def warranty_blocks(subject: Subject) -> Iterator[Block | Appendix]:
    dataset = subject.analysis.dataset
    chart = dataset.chart
    assert chart
    yield Text(lots_verdict(chart), "lead")
    yield Text(without_flags(ageing_words(chart, dataset.unit)))
    yield subject.plot("Return rates", rates_picture(dataset))
    yield lots_table(chart, dataset.unit)
    yield Text(_RULE, "small")
    if max(chart.now, len(chart.lots)) > _MOST_PRINTED:
        yield Text("The chart itself is too large to print. It can be exported from the Warranty tab.", "small")
    elif tables := tuple(_chart_tables(chart)):
        yield Appendix("Warranty chart", tables)
