"""Tables that are too long for a section, or too long to print whole."""

from dataclasses import replace

import numpy as np

from workbench.reports.table import Table

LONGEST_IN_SECTION = 32  # rows; enough for the ranking of every model
LONGEST_TABLE = 300
SUMMARY_ROWS = 60


def shortened(table: Table) -> Table:
    """A huge table becomes evenly spaced rows, with the marked one among them."""
    total = len(table.rows)
    if total <= LONGEST_TABLE:
        return table
    spaced = np.linspace(0, total - 1, SUMMARY_ROWS).round().astype(int).tolist()
    kept = sorted({*spaced, table.marked or 0})
    return replace(
        table,
        title=f"{table.title}: {len(kept)} of its {total:,} rows, evenly spaced",
        rows=[list(table.rows[row]) for row in kept],
        marked=None if table.marked is None else kept.index(table.marked),
        styles={place: table.styles[row] for place, row in enumerate(kept) if row in table.styles},
    )
