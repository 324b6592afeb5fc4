import csv
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from workbench.errors import WorkbenchError
from workbench.progress import Cancelled
from workbench.project.data.sheet import Sheet
from workbench.project.data.text_column import TextColumn
from workbench.project.project import DataSet
from workbench.project.settings import Settings
from workbench.stats.data.life_data import LifeData
from workbench.tables import Source, read, spreadsheet_text, write_sheet, write_table, xlsx_writing

MODES = ["=A1", "-x", "'@home", 'a, "b"; c', "NA", "007", "磨损", "two\nlines"]
SHEET = Sheet.of(
    LifeData.of(
        [0.1 + 0.2, 1.234, 950, 1e-90, -3, 1e22, 7, 8],
        "FSIFIFSF",
        [1, 1e12, 0, 2, 1, 1, 1, 1],
        [np.nan, np.nan, 0, np.nan, -np.inf, np.nan, np.nan, np.nan],
        MODES,
    )
)


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".XLSX"])
@pytest.mark.parametrize("unit", ["", "h", "cycles (×1,000)"])
def test_a_sheet_reads_back_the_same(tmp_path, suffix, unit):
    path = tmp_path / f"data{suffix}"
    write_sheet(path, SHEET, unit)
    reading = read(Source.from_path(path))
    assert reading.clean
    assert [(replace(table.sheet, headers={}), table.unit) for table in reading.tables] == [(SHEET, unit)]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_mistyped_cells_survive(tmp_path, suffix):
    typed = Sheet.of(LifeData.of([1, 2, 3, 4])).with_texts([(1, "time", "=oops"), (2, "state", "Q"), (3, "count", "x")])
    write_sheet(tmp_path / f"data{suffix}", typed, "")
    assert replace(read(Source.from_path(tmp_path / f"data{suffix}")).tables[0].sheet, headers={}) == typed


def test_text_columns_are_written_and_excluded_rows_are_not(tmp_path):
    extras = (TextColumn.of("Serial", ["=1", "b", "c", "remark"]), TextColumn.of("Count", "wxyz"))
    sheet = replace(Sheet.of(LifeData.of([10, 20, 30])).padded(4), extras=extras).with_excluded(np.array([2]), True)
    grouped = DataSet(sheet=sheet, settings=Settings().with_fit(grouped=True))
    write_sheet(tmp_path / "t.csv", grouped.sheet_as_analysed(), "")
    assert (tmp_path / "t.csv").read_text("utf-8-sig").splitlines() == [
        "time,state,count,start,mode,Serial,text: Count",
        "10,I,1,0,,'=1,w",
        "20,I,1,10,,b,x",
        ",,,,,remark,z",
    ]


def test_formulas_stay_text_and_numbers_stay_numbers(tmp_path):
    for name in ("t.csv", "t.xlsx"):
        write_table(tmp_path / name, ["=name", "β"], [["+1", -0.30000000000000004], ["@x", None], ["a", float("nan")]])
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as stream:
        assert list(csv.reader(stream)) == [["'=name", "β"], ["'+1", "-0.30000000000000004"], ["'@x", ""], ["a", ""]]
    page = openpyxl.load_workbook(tmp_path / "t.xlsx").active
    assert list(page.values) == [("=name", "β"), ("+1", -0.30000000000000004), ("@x", None), ("a", None)]
    assert page["A1"].data_type == "s"
    assert [spreadsheet_text(text) for text in ("-x", "x-")] == ["'-x", "x-"]


def test_a_refused_export_leaves_the_old_file(tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx_writing, "MOST_ROWS", 3)
    path = tmp_path / "t.xlsx"
    path.write_bytes(b"old")
    with pytest.raises(WorkbenchError, match="Export to CSV"):
        write_table(path, ["n"], [[1], [2], [3]])
    with pytest.raises(WorkbenchError, match=r"\.csv or \.xlsx"):
        write_sheet(tmp_path / "t.doc", SHEET, "")
    assert [(found, found.read_bytes()) for found in tmp_path.iterdir()] == [(path, b"old")]


def read_by_both(path):
    by_calamine = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    return [list(row) for row in openpyxl.load_workbook(path).active.values], by_calamine


def test_awkward_text_reads_back_in_other_readers(tmp_path):
    texts = ["  lead", "trail ", " ", "a\tb", "a\r\nb", "<&>\"'", "]]>", "_x0041_", "1e5", "TRUE", "😀", "x" * 32_767]
    write_table(tmp_path / "t.xlsx", ["text"], [[text] for text in [*texts, "bell\x07\ud800"]])
    expected = [[text] for text in ["text", *texts, "bell\ufffd\ufffd"]]
    assert read_by_both(tmp_path / "t.xlsx") == (expected, expected)


def test_numbers_read_back_to_the_last_bit_in_every_column(tmp_path):
    random = np.random.default_rng(1)
    numbers = random.normal(size=(5, 710)) * 10.0 ** random.integers(-300, 300, (5, 710))
    headers = [f"c{index}" for index in range(710)]  # past column ZZ
    write_table(tmp_path / "t.xlsx", headers, map(list, numbers))
    assert read_by_both(tmp_path / "t.xlsx") == ([headers, *numbers.tolist()],) * 2


@pytest.mark.parametrize("text", ["x" * 32_768, "😀" * 16_384], ids=["letters", "emoji"])
def test_text_too_long_for_a_cell_is_refused_by_its_address(tmp_path, text):
    with pytest.raises(WorkbenchError, match="B2 would have 32,768"):
        write_table(tmp_path / "t.xlsx", ["n", "remark"], [[1, text]])
    assert not list(tmp_path.iterdir())


def test_too_many_rows_are_refused_before_any_is_written(tmp_path):
    with pytest.raises(WorkbenchError, match="at most 1,048,576 rows"):
        write_sheet(tmp_path / "t.xlsx", Sheet.of(LifeData.of(np.ones(1_048_576))), "", pytest.fail)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("at", [0.4, 1.0])
def test_a_cancelled_export_leaves_the_old_file(tmp_path, suffix, at):
    path, seen = tmp_path / f"t{suffix}", []
    path.write_bytes(b"old")

    def progress(fraction):
        seen.append(fraction)
        if fraction >= at:
            raise Cancelled

    with pytest.raises(Cancelled):
        write_sheet(path, Sheet.of(LifeData.of(np.ones(5000))), "", progress)
    assert seen == [step for step in (0, 0.4, 0.8, 1) if step <= at]
    assert [(found, found.read_bytes()) for found in tmp_path.iterdir()] == [(path, b"old")]
