"""The rows of a sheet that take no part in its analysis."""

import numpy as np

from workbench.formatting import counted
from workbench.project.data.sheet import Sheet
from workbench.stats.arrays import Ints


def excluded_rows(sheet: Sheet) -> Ints:
    return np.flatnonzero(sheet.excluded & sheet.filled)


def left_out_words(sheet: Sheet) -> list[str]:
    """For a caption."""
    counts = {"excluded": excluded_rows(sheet).size, "unreadable": sheet.faulty_rows.size}
    return [f"{counted(count, f'{reason} row')} left out" for reason, count in counts.items() if count]
