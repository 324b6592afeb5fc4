"""Giving several plots the same axis limits."""

from dataclasses import replace

from workbench.project.plot_edits import AxisLimits, PlotEdits
from workbench.project.project import DataSet, Project


def _without(limits: tuple[AxisLimits, ...], quantity: str) -> tuple[AxisLimits, ...]:
    return tuple(each for each in limits if each.quantity != quantity)


def _with(shared: tuple[AxisLimits, ...], limits: AxisLimits) -> tuple[AxisLimits, ...]:
    is_automatic = limits.low is None and limits.high is None
    return _without(shared, limits.quantity) + (() if is_automatic else (replace(limits, panel=0),))


def _following(plots: dict[str, PlotEdits], quantity: str) -> dict[str, PlotEdits]:
    """A plot's own limits and zoom would hide the shared ones."""
    return {
        key: replace(edits, limits=_without(edits.limits, quantity), zoom=_without(edits.zoom, quantity))
        for key, edits in plots.items()
    }


def shared_in_dataset(dataset: DataSet, limits: AxisLimits) -> DataSet:
    style = dataset.settings.style
    changes = {"plots": _following(style.plots, limits.quantity), "shared_limits": _with(style.shared_limits, limits)}
    return replace(dataset, settings=dataset.settings.with_style(**changes))


def shared_in_project(project: Project, limits: AxisLimits) -> Project:
    return replace(
        project,
        datasets=tuple(shared_in_dataset(dataset, AxisLimits(limits.quantity)) for dataset in project.datasets),
        plots=_following(project.plots, limits.quantity),
        shared_limits=_with(project.shared_limits, limits),
    )
