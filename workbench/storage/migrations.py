"""The steps that bring a project saved in an earlier format version up to the current one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from workbench.stats.data.life_data import no_entries
from workbench.stats.models.papers import PAPERS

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


class _Labels(msgspec.Struct):
    title: str = ""
    x: str = ""
    y: str = ""


def _plots_of(holder: dict[str, Any]) -> dict[str, Any]:
    """Version 1 saved nothing of a plot but its title and its axis labels."""
    return {
        key: {"title": own.title, "axis_titles": {axis: words for axis, words in (("x", own.x), ("y", own.y)) if words}}
        for key, own in msgspec.convert(holder.get("labels", {}), dict[str, _Labels]).items()
    }


def _zoom_of(dataset: dict[str, Any], zoom: object) -> list[dict[str, Any]]:
    """From the paper's own coordinates to the numbers on its axes."""
    left, right, bottom, top = msgspec.convert(zoom, tuple[float, float, float, float])
    settings, unit = dataset["settings"], dataset.get("unit", "hours")
    if not (paper := PAPERS.get(settings.get("paper", "weibull"))):
        return []
    # Whether a shifted axis showed the time less γ depends on the fit. Only the limits that suit the axis apply.
    times = ["Time", "Time − γ"] if settings.get("shift_axis") else ["Time"]
    spans = {f"{name} ({unit})" if unit else name: paper.time([left, right]) for name in times}
    spans["Percent failed"] = 100 * paper.fraction([bottom, top])
    return [
        {"quantity": quantity, "low": float(low), "high": float(high)}
        for quantity, (low, high) in spans.items()
        if low < high
    ]


def _from_version_1(contents: FileContents) -> FileContents:
    """Rows gained an entry and can be excluded, each plot keeps its own changes, and two tabs became the Models tab."""
    contents = contents.with_column("entry", lambda key, rows: no_entries(rows))
    contents = contents.with_column("excluded", lambda key, rows: np.zeros(rows, np.uint8))
    document, record = contents.document, dict[str, Any]
    view = msgspec.convert(document.get("view", {}), record)
    if view.get("tab") in ("distributions", "rivals"):
        view = view | {"tab": "models"}
    datasets = []
    for dataset in msgspec.convert(document.get("datasets"), list[dict[str, Any]]):
        settings = msgspec.convert(dataset.get("settings", {}), record)
        plots = _plots_of(settings)
        dataset = dataset | {"settings": settings | {"plots": plots}}
        if view.get("zoom") and dataset.get("key", 1) == document.get("current", 1):
            plots.setdefault("paper", {})["zoom"] = _zoom_of(dataset, view["zoom"])
        datasets.append(dataset)
    return replace(contents, document=document | {"view": view, "datasets": datasets, "plots": _plots_of(document)})


MIGRATIONS: dict[int, Callable[[FileContents], FileContents]] = {1: _from_version_1}
"""For each past version, the step to the next one."""


def migrated(contents: FileContents, version: int, target: int) -> FileContents:
    for step in range(version, target):
        contents = MIGRATIONS[step](contents)
    return contents
