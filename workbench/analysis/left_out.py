"""The rows of a sheet that take no part in its analysis."""

from workbench.formatting import counted
from workbench.project.data.sheet import Sheet


def left_out_words(sheet: Sheet) -> list[str]:
    """For a caption."""
    counts = {"excluded": sheet.excluded_rows.size, "unreadable": sheet.faulty_rows.size}
    return [f"{counted(count, f'{reason} row')} left out" for reason, count in counts.items() if count]
