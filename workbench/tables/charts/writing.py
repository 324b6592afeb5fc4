"""A warranty chart's cells as a table that the reader takes for a chart."""

from collections.abc import Sequence
from pathlib import Path

from workbench.project.warranty.chart import Chart, Count
from workbench.tables.writing import write_table


def write_chart(path: Path, chart: Chart) -> None:
    """Lots down and calendar periods across. Lots that are left out are not written."""
    lots, label = [lot for lot in chart.lots if not lot.left_out], chart.calendar.label
    named = any(lot.name for lot in lots)
    first = 0 if any(lot.returns[0] for lot in lots) else min(1, chart.periods - 1)
    rows: list[Sequence[Count]] = []
    for lot in lots:
        name = [lot.name] if named else []
        rows.append([*name, label(lot.period), lot.shipped, *lot.returns[first:]])
    headers = ["Lot"] if named else []
    write_table(path, [*headers, "Period", "Shipped", *map(label, range(first, chart.periods))], rows)
