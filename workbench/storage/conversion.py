"""From a project to the records of the file's schema, and back."""

from dataclasses import replace
from typing import Any, TypeVar

import msgspec
import numpy as np

from workbench import __version__
from workbench.project.data.cell_text import COLUMNS
from workbench.project.data.dating import Dating
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_role import StressRole
from workbench.project.data.text_column import TextColumn
from workbench.project.demonstration import Demonstration
from workbench.project.fit_options import FitOptions
from workbench.project.forecast_inputs import ForecastInputs
from workbench.project.plot_edits import AxisLimits, Look, PlotEdits
from workbench.project.plot_style import PlotStyle
from workbench.project.project import DataSet, Project, Published, ReportOptions, System, View
from workbench.project.questions import Questions
from workbench.project.settings import Settings
from workbench.project.warranty.chart import Chart
from workbench.stats.data.life_data import STATE_LETTERS
from workbench.storage import schema
from workbench.storage.migrations import ColumnSource
from workbench.storage.schema import (
    SavedAxisLimits,
    SavedChart,
    SavedDataSet,
    SavedDating,
    SavedDemonstration,
    SavedLook,
    SavedPlotEdits,
    SavedProject,
    SavedPublished,
    SavedReport,
    SavedSettings,
    SavedSheet,
    SavedStress,
    SavedSystem,
    SavedTextColumn,
    SavedView,
)

Record = TypeVar("Record")


def _plain(value: object) -> Any:
    return msgspec.to_builtins(value, enc_hook=lambda scalar: scalar.item())  # NumPy's numbers become Python's


def _as(kind: type[Record], value: object) -> Record:
    """Matches fields by name, and checks their types and values."""
    return msgspec.convert(_plain(value), kind)


def saved_project(project: Project) -> SavedProject:
    return SavedProject(
        format=schema.FORMAT,
        version=schema.VERSION,
        written_by=__version__,
        current=project.current,
        not_compared=project.not_compared,
        system=_as(SavedSystem, project.system),
        demonstration=_as(SavedDemonstration, project.demonstration),
        report=_as(SavedReport, project.report),
        looks=_as(dict[str, SavedLook], project.looks),
        plots=_as(dict[str, SavedPlotEdits], project.plots),
        shared_limits=_as(tuple[SavedAxisLimits, ...], project.shared_limits),
        view=_as(SavedView, project.view),
        datasets=tuple(map(_saved_dataset, project.datasets)),
    )


def _saved_dataset(dataset: DataSet) -> SavedDataSet:
    settings, sheet = dataset.settings, dataset.sheet
    flat_settings = _plain(settings.fit) | _plain(settings.style) | {"plan": _plain(settings.questions)}
    flat_settings["forecast"] = _plain(settings.forecast)
    dating = _as(SavedDating, sheet.dating) if sheet.dating else None
    unread = [(int(row), column, text) for (row, column), text in sorted(sheet.unread.items())]
    extras = tuple(
        SavedTextColumn(
            extra.name, extra.text_bytes, _as(SavedStress, extra.stress) if extra.stress else None, extra.holds_levels
        )
        for extra in sheet.extras
    )
    return SavedDataSet(
        key=dataset.key,
        name=dataset.name,
        unit=dataset.unit,
        notes=dataset.notes,
        part_number=dataset.part_number,
        settings=_as(SavedSettings, flat_settings),
        published=_as(SavedPublished, dataset.published) if dataset.published else None,
        chart=_as(SavedChart, dataset.chart) if dataset.chart else None,
        sheet=SavedSheet(len(sheet), sheet.modes, unread, extras, dict(sheet.headers), dating=dating),
    )


def restored_project(saved: SavedProject, column: ColumnSource) -> Project:
    return Project(
        datasets=tuple(_restored_dataset(dataset, column) for dataset in saved.datasets),
        current=saved.current,
        not_compared=saved.not_compared,
        system=_as(System, saved.system),
        demonstration=_as(Demonstration, saved.demonstration),
        report=_as(ReportOptions, saved.report),
        looks=_as(dict[str, Look], saved.looks),
        plots=_as(dict[str, PlotEdits], saved.plots),
        shared_limits=_as(tuple[AxisLimits, ...], saved.shared_limits),
        view=_as(View, saved.view),
    )


def _restored_dataset(saved: SavedDataSet, column: ColumnSource) -> DataSet:
    flat = saved.settings
    chart = _as(Chart, saved.chart) if saved.chart else None
    return DataSet(
        key=saved.key,
        name=saved.name,
        unit=saved.unit,
        notes=saved.notes,
        part_number=saved.part_number,
        chart=chart,
        sheet=chart.sheet if chart else _restored_sheet(saved.key, saved.sheet, column),
        settings=Settings(
            _as(FitOptions, flat),
            _as(Questions, flat.plan),
            _as(PlotStyle, flat),
            forecast=_as(ForecastInputs, flat.forecast),
        ),
        published=_as(Published, saved.published) if saved.published else None,
    )


def _restored_sheet(key: int, saved: SavedSheet, column: ColumnSource) -> Sheet:
    columns: dict[str, Any] = {name: column(key, name, saved.rows) for name in schema.COLUMN_TYPES}
    columns["excluded"] = columns["excluded"] != 0
    sheet = Sheet(
        **columns,
        modes=saved.modes,
        unread={(row, name): text for row, name, text in saved.unread},
        extras=tuple(_restored_text(key, saved, place, column) for place in range(len(saved.extras))),
        headers=saved.headers,
        dating=_as(Dating, saved.dating) if saved.dating else None,
    )
    known_states = ((sheet.state >= 0) & (sheet.state < len(STATE_LETTERS))).all()
    known_modes = sheet.modes[:1] == ("",) and ((sheet.mode >= 0) & (sheet.mode < len(sheet.modes))).all()
    known_cells = all(0 <= row < saved.rows and name in COLUMNS for row, name in sheet.unread)
    if not (known_states and known_modes and known_cells):
        raise ValueError("a row refers to a state, a mode or a cell that does not exist")
    return sheet


def _restored_text(key: int, sheet: SavedSheet, place: int, column: ColumnSource) -> TextColumn:
    saved = sheet.extras[place]
    sizes = column(key, schema.text_member(place, "sizes"), sheet.rows)
    if (sizes < 0).any() or sizes.sum(dtype=np.int64) != saved.size:
        raise ValueError("the cells of a text column do not add up to its size")
    text = TextColumn.end_to_end(
        saved.name, column(key, schema.text_member(place, "utf8"), saved.size).tobytes(), sizes
    )
    stress = _as(StressRole, saved.stress) if saved.stress else None
    return replace(text, stress=stress, holds_levels=saved.holds_levels)
