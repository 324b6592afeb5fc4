from copy import deepcopy
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tests import strategies
from workbench.project.data.cell_text import COLUMNS
from workbench.project.data.sheet import Sheet
from workbench.project.history import History
from workbench.project.project import DataSet, Project, ReportOptions


def on_sheet(change):
    return lambda project: project.with_dataset(replace(project.dataset, sheet=change(project.dataset.sheet)))


rows = st.integers(0, 9)
EDITS = st.one_of(
    strategies.cells.map(lambda cells: on_sheet(lambda sheet: sheet.with_texts(cells))),
    rows.map(lambda row: on_sheet(lambda sheet: sheet.inserted(min(row, len(sheet)), 2))),
    rows.map(lambda row: on_sheet(lambda sheet: sheet.without(np.arange(len(sheet))[row : row + 2]))),
    st.sampled_from(COLUMNS).map(lambda name: on_sheet(lambda sheet: sheet.sorted_by(name))),
    strategies.sheets.map(lambda block: on_sheet(lambda sheet: sheet.with_rows(1 + np.arange(len(block)), block))),
    strategies.settings.map(lambda new: lambda project: project.with_dataset(replace(project.dataset, settings=new))),
    strategies.datasets.map(lambda new: lambda project: project.taking_in(new)),
    st.just(Project.without_current),
)


@given(strategies.projects, st.lists(st.tuples(EDITS, st.sampled_from([None, "notes", "line"])), max_size=8))
def test_any_run_of_edits_undoes_to_the_start_and_redoes_to_the_end(project, edits):
    start, history = deepcopy(project), History(project)
    for edit, target in edits:
        history.apply("Edit", edit(history.project), target)
    end = deepcopy(history.project)
    while history.undo_name:
        history.undo()
    assert history.project == start
    while history.redo_name:
        history.redo()
    assert history.project == end


@given(strategies.sheets, st.sampled_from(COLUMNS))
def test_sorting_keeps_every_row_whole(sheet, column):
    def table(sheet):
        return sorted(
            ([sheet.text(row, key) for key in sheet.column_keys], sheet.excluded[row]) for row in range(len(sheet))
        )

    assert table(sheet.sorted_by(column)) == table(sheet)


def test_only_edits_of_one_target_in_one_data_set_merge():
    history = History(Project().adding(DataSet()))
    for count, (target, key) in enumerate([("a", 1), ("a", 1), ("b", 1), ("b", 2), (None, 2), (None, 2), ("b", 2)], 1):
        project = replace(history.project, current=key, report=ReportOptions(notes=str(count)))
        history.apply("Edit notes", project, target)
    undone = []
    while history.undo_name:
        history.undo()
        undone.append(history.project.report.notes)
    assert undone == ["6", "5", "4", "3", "2", ""]


def test_history_is_bounded_in_bytes():
    history = History(on_sheet(lambda _: Sheet.blank(1000))(Project()), max_bytes=3 * 8000)
    for row in range(10):
        history.apply("Type", on_sheet(lambda sheet, row=row: sheet.with_texts([(row, "time", "1")]))(history.project))
    while history.undo_name:
        history.undo()
    assert history.project.dataset.sheet.filled.sum() == 7
