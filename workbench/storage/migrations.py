"""The steps that bring a project saved in an earlier format version up to the current one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from workbench.stats.data.life_data import no_entries

ColumnSource = Callable[[int, str, int], NDArray[Any]]
"""Gives a column from its data set's key, its name and its number of values."""


@dataclass(frozen=True)
class FileContents:
    """A file's JSON document and its columns. Columns are read on demand, after their sizes have been checked."""

    document: dict[str, Any]
    column: ColumnSource

    def with_column(self, name: str, values_for: Callable[[int, int], NDArray[Any]]) -> "FileContents":
        """Adds or replaces a column. `values_for` is given each data set's key and its number of rows."""

        def column(key: int, wanted: str, rows: int) -> NDArray[Any]:
            return values_for(key, rows) if wanted == name else self.column(key, wanted, rows)

        return replace(self, column=column)


def _from_version_1(contents: FileContents) -> FileContents:
    """Rows gained an entry and can be excluded, and the Distributions and Rivals tabs became the Models tab."""
    contents = contents.with_column("entry", lambda key, rows: no_entries(rows))
    contents = contents.with_column("excluded", lambda key, rows: np.zeros(rows, np.uint8))
    view = contents.document.get("view")
    if isinstance(view, dict) and view.get("tab") in ("distributions", "rivals"):
        return replace(contents, document=contents.document | {"view": view | {"tab": "models"}})
    return contents


MIGRATIONS: dict[int, Callable[[FileContents], FileContents]] = {1: _from_version_1}
"""For each past version, the step to the next one."""


def migrated(contents: FileContents, version: int, target: int) -> FileContents:
    for step in range(version, target):
        contents = MIGRATIONS[step](contents)
    return contents
