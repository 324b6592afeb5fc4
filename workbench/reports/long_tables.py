"""Tables that are too long to print whole."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from workbench.reports.document import Block
from workbench.reports.table import Table

LONGEST_TABLE = 300
SUMMARY_ROWS = 60


def shortened(table: Table) -> Iterator[Block]:
    """A huge table of numbers becomes evenly spaced rows, with the marked one among them."""
    total = len(table.rows)
    if total <= LONGEST_TABLE:
        yield table
        return
    kept = np.unique(np.append(np.linspace(0, total - 1, SUMMARY_ROWS).round().astype(int), table.marked or 0))
    marked = None if table.marked is None else int(np.searchsorted(kept, table.marked))
    yield replace(
        table,
        title=f"{table.title}: {kept.size} of its {total:,} rows, evenly spaced",
        rows=np.asarray(table.rows)[kept],
        marked=marked,
    )
