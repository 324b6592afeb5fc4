from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import strategies
from workbench.analysis.analysis import analyse
from workbench.errors import WorkbenchError
from workbench.project import edits
from workbench.project.data import blocks, columns, text_column
from workbench.project.data.sheet import Sheet
from workbench.project.data.text_column import TextColumn
from workbench.project.history import History
from workbench.project.project import DataSet, Project
from workbench.project.settings import Settings
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.graphical.drawn_lines import Line


def sheet_of(times, states=None, headers=None, **texts):
    extras = tuple(TextColumn.of(name, cells) for name, cells in texts.items())
    return replace(Sheet.of(LifeData.of(times, states)), extras=extras, headers=headers or {})


def cells(sheet, column):
    return sheet.texts(np.arange(len(sheet)), column)


def texts(sheet):
    return {extra.name: cells(sheet, place) for place, extra in enumerate(sheet.extras)}


@given(st.lists(strategies.words, min_size=1), st.lists(st.tuples(st.integers(0, 99), strategies.words)), st.randoms())
def test_a_text_column_behaves_as_a_list(words, typed, random):
    column, words = TextColumn.of("a", words), list(words)
    for row, word in typed:
        column = column.with_rows(np.array([row % len(words)]), TextColumn.of("", [word]))
        words[row % len(words)] = word
    rows = np.array(random.choices(range(len(words)), k=6))
    column, words = column.take(rows), [words[row] for row in rows]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(text_column, "_BLOCK_BYTES", 7)
        assert column.compacted().texts(np.arange(6)) == words and b"".join(column.blocks()) == "".join(words).encode()
        assert column == TextColumn.of("a", words) != TextColumn.of("b", words)
        assert (column == column.take(np.arange(6)[::-1])) == (words == words[::-1])


def test_a_file_is_let_go_once_its_columns_join_a_project():
    cut = TextColumn("Serial", b"10,A-1\n20,A-2\n", np.array([3, 10]), np.array([3, 3]))
    project = Project().taking_in(DataSet(sheet=replace(sheet_of([10, 20]), extras=(cut,))))
    assert project.dataset.sheet.extras[0].buffer == b"A-1A-2"


def test_undo_counts_the_memory_of_text():
    history = History(Project((DataSet(sheet=sheet_of([1, 2], Note=["x" * 1000, ""])),)), max_bytes=3500)
    for digit in range(10):
        dataset = history.project.dataset
        sheet = dataset.sheet.with_texts([(1, 0, str(digit))])
        history.apply("Type", history.project.with_dataset(replace(dataset, sheet=sheet)))
    while history.undo_name:
        history.undo()
    assert history.project.dataset.sheet.text(1, 0) == "6"


def test_bad_and_excluded_rows_are_left_out_and_counted_apart():
    sheet = sheet_of([10, 20, 30, 40, 50]).with_texts([(1, "time", "x"), (2, "entry", "35"), (3, "count", "y")])
    sheet = sheet.with_excluded(np.array([3]), True)
    assert (sheet.life_data.time.tolist(), sheet.life_data.row.tolist()) == ([10, 50], [0, 4])
    assert sheet.faulty_rows.tolist() == [1, 2]
    with pytest.raises(WorkbenchError, match="Row 2"):
        _ = sheet.with_excluded(np.array([0, 4]), True).life_data
    with pytest.raises(WorkbenchError, match="Every row is excluded"):
        _ = sheet.with_excluded(np.arange(5), True).life_data


def test_editing_text_keeps_the_fit_and_excluding_a_row_does_not():
    analysis = analyse(DataSet(sheet=sheet_of([10, 20, 35], Serial="abc")))
    sheet = analysis.dataset.sheet

    def result(changed):
        return analysis.revised(replace(analysis.dataset, sheet=changed)).result

    for changed in (sheet.with_texts([(0, 0, "z")]), columns.renamed(sheet, 0, "Tag"), sheet.without_extras()):
        assert changed != sheet and result(changed) is analysis.result
    assert result(sheet.with_excluded(np.array([0]), True)) is None


@pytest.mark.parametrize("ordered", [["m-2", "M-9", "M-10", ""], ["-5", "0.25", "0.3", ""]])
def test_text_sorts_as_a_person_would(ordered):
    sheet = sheet_of([3, 4, 1, 2], Key=[ordered[place] for place in (2, 3, 0, 1)])
    assert cells(sheet.sorted_by(0), 0) == ordered
    assert cells(sheet.sorted_by(0, descending=True), "time") == ["3", "2", "1", "4"]


def test_a_new_time_column_changes_places_with_the_old():
    sheet = sheet_of([1, 2, 3], headers={"time": "Unit"}, Hours=["50", "soon", ""])
    changed = columns.with_role(sheet, 0, "time")
    assert (cells(changed, "time"), changed.faulty_rows.tolist()) == (["50", "soon", ""], [1, 2])
    assert (texts(changed), changed.headers) == ({"Unit": ["1", "2", "3"]}, {"time": "Hours"})
    assert columns.with_role(changed, 0, "time") == sheet


def test_text_that_a_role_would_rewrite_is_kept():
    sheet = sheet_of([10, 20], Lot=["007", "8"])
    changed = columns.with_role(sheet, 0, "count")
    assert (changed.count.tolist(), texts(changed)) == ([7, 8], {"Lot": ["007", "8"]})
    assert columns.with_role(changed, "count", None) == sheet


def test_a_role_moves_to_another_and_dates_are_no_longer_named():
    sheet = sheet_of([10, 20], headers={"installed": "Fitted", "ended": "Removed", "count": "3"})
    changed = columns.with_role(sheet.with_texts([(0, "count", "4"), (1, "count", "5")]), "count", "time")
    assert (changed.time.tolist(), changed.count.tolist()) == ([4, 5], [1, 1])
    assert (texts(changed), changed.headers) == ({"Time": ["10", "20"]}, {"time": "Column 3"})


def test_state_codes_take_the_meanings_given():
    sheet = sheet_of([10, 20, 30], Event=["1", "", "F"]).inserted(3, 1)
    assert columns.unknown_states(sheet, 0) == ["1", ""]
    assert cells(columns.with_role(sheet, 0, "state", {"1": "F", "": "S"}), "state") == ["F", "S", "F", ""]


def test_a_column_without_numbers_cannot_be_the_time():
    with pytest.raises(WorkbenchError, match="holds no numbers"):
        columns.with_role(sheet_of([1, 2], Serial="ab"), 0, "time")


def test_a_split_keeps_rows_whole_and_the_whole_out_of_the_comparison():
    sheet = sheet_of([1, 2, 3, 4], Volts=["100", "20", "", "100"]).with_excluded(np.array([3]), True)
    project = columns.split_by(Project((DataSet(sheet=sheet),)), 0)
    parts = {part.name: part.sheet.time.tolist() for part in project.datasets[1:]}
    assert list(parts.items()) == [("Volts 20", [2]), ("Volts 100", [1, 4]), ("Volts not given", [3])]
    assert (project.datasets[2].sheet.excluded.tolist(), project.not_compared) == ([False, True], (1,))
    with pytest.raises(WorkbenchError, match="nothing to split"):
        columns.split_by(Project((DataSet(sheet=sheet),)), "state")


def test_a_pasted_table_brings_its_text_entries_and_headers():
    sheet = sheet_of([1, 2], headers={"time": "Hours"}, Serial="ab", Note="xy")
    table = sheet_of([9], headers={"time": "Age", "entry": "Since"}, Lot="L", serial="c")
    joined = blocks.with_table(sheet, 2, table.with_texts([(0, "entry", "4")]), ["time"])
    assert texts(joined) == {"Serial": ["a", "b", "c"], "Note": ["x", "y", ""], "Lot": ["", "", "L"]}
    assert (cells(joined, "entry"), joined.headers) == (["", "", "4"], {"time": "Hours / Age", "entry": "Since"})


def test_text_pasted_without_headers_goes_in_order():
    joined = blocks.with_table(sheet_of([1], Serial="a"), 1, sheet_of([2], headers={"time": "1"}, Two="b"), ["time"])
    assert (texts(joined), joined.headers) == ({"Serial": ["a", "b"]}, {})


def test_new_times_do_not_inherit_exclusions_or_headers():
    sheet = sheet_of([1, 2], headers={"time": "Hours"}).with_excluded(np.arange(2), True)
    joined = blocks.with_table(sheet, 0, sheet_of([1, 7], headers={"time": "Age"}), ["time"])
    assert (joined.excluded.tolist(), joined.headers) == ([True, False], {"time": "Age"})


@pytest.mark.parametrize(
    "settings",
    [
        edits.with_cuts(Settings(), [25], 0),
        edits.with_lines(Settings(), [Line(9, 0.1, 21, 0.4), Line(29, 0.5, 41, 0.9)], 0),
    ],
)
def test_new_data_keep_only_a_split_that_they_bear_out(settings):
    dataset = DataSet(sheet=sheet_of([10, 20, 30, 40]), settings=settings)
    assert edits.with_new_data(dataset, sheet_of([11, 20, 30, 40, 45])).settings == settings
    fit = edits.with_new_data(dataset, sheet_of([100, 200, 300, 400])).settings.fit
    assert (fit.cuts, fit.lines, fit.model) == ((), (), "weibull")


@given(st.lists(st.sampled_from(["ab", "B", "c"]), min_size=8, max_size=8), st.integers(0, 7), st.booleans())
def test_find_goes_round_the_cells_in_reading_order(words, start, backwards):
    sheet, step = sheet_of([1, 2, 3, 4], Left=words[::2], Right=words[1::2]), -1 if backwards else 1
    order = [(start + step * distance) % 8 for distance in range(1, 9)]
    expected = next((divmod(cell, 2) for cell in order if words[cell] != "c"), None)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(blocks, "_ROWS_PER_SEARCH", 2)
        assert blocks.find_cell(sheet, "b", [0, 1], divmod(start, 2), backwards) == expected


def test_excluding_a_row_of_grouped_data_does_not_widen_the_next_interval():
    sheet = replace(sheet_of([10, 20, 30]), excluded=np.array([False, True, False]))
    data = DataSet(sheet=sheet, settings=Settings().with_fit(grouped=True)).life_data()
    assert (data.start.tolist(), data.time.tolist()) == ([0, 20], [10, 30])


def test_modes_sort_as_a_person_would():
    sheet = Sheet.of(LifeData.of([1, 2, 3, 4], modes=["Mode 10", "", "mode 9", "Mode 2"]))
    assert sheet.sorted_by("mode").time.tolist() == [4, 3, 1, 2]
