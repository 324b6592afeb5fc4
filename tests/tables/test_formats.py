"""One small table, saved in every way that people save it, gives one result."""

import csv
import io
from dataclasses import replace
from datetime import date, timedelta

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from workbench.errors import WorkbenchError
from workbench.project.data.sheet import Sheet
from workbench.stats.data.life_data import LifeData
from workbench.tables import Options, Source, read, read_strictly

HEADER = ["Time (hr)", "State", "Qty", "Failure mode"]
ROWS = [[120.5, "F", 1, "Fuite légère"], [1340.25, "F", 2, "Bearing"], [950, "S", 3, ""], [15000, "S", 1200, ""]]
EXPECTED = Sheet.of(
    LifeData.of([120.5, 1340.25, 950, 15000], "FFSS", [1, 2, 3, 1200], modes=["Fuite légère", "Bearing", "", ""])
)


def values_of(found):
    """Each way of saving may spell the headers differently, or add columns."""
    return replace(found.sheet, headers={}, extras=())


def as_text(rows=(HEADER, *ROWS), delimiter=",", number=str, **dialect):
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter, **{"lineterminator": "\n", **dialect})
    writer.writerows([cell if isinstance(cell, str) else number(cell) for cell in row] for row in rows)
    return stream.getvalue()


def as_xlsx(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(stream)
    return stream.getvalue()


def as_xls(rows):
    book, stream = xlwt.Workbook(), io.BytesIO()
    page = book.add_sheet("Data")
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            page.write(r, c, value)
    book.save(stream)
    return stream.getvalue()


def as_ods(rows):
    book, page, stream = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data"), io.BytesIO()
    for row in rows:
        line = table.TableRow()
        for value in row:
            kind = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
            cell = table.TableCell(**kind)
            cell.addElement(text.P(text=str(value)))
            line.addElement(cell)
        page.addElement(line)
    book.spreadsheet.addElement(page)
    book.write(stream)
    return stream.getvalue()


def grouped_by(thousands, decimal):
    return lambda value: f"{value:,}".translate({ord(","): thousands, ord("."): decimal})


SAVED = {
    "commas": as_text(),
    "semicolons": as_text(delimiter=";"),
    "tabs": as_text(delimiter="\t"),
    "spaces": as_text(delimiter=" "),
    "aligned": "".join("".join(f"{cell!s:<16}" for cell in row) + "\n" for row in (HEADER, *ROWS)),
    "markdown": as_text([HEADER, ["---"] * 4, *ROWS], "|"),
    "all quoted": as_text(quoting=csv.QUOTE_ALL),
    "padded": as_text().replace(",", " , "),
    "trailing commas": as_text().replace("\n", ",\n") + ",,,,\n",
    "windows line ends": as_text(lineterminator="\r\n"),
    "mac line ends": as_text(lineterminator="\r"),
    "excel's hint": "sep=;\n" + as_text(delimiter=";"),
    "decimal commas": as_text(delimiter=";", number=grouped_by("", ",")),
    "quoted decimal commas": as_text(number=grouped_by("", ",")),
    "thousands commas": as_text(number=grouped_by(",", ".")),
    "thousands points": as_text(delimiter=";", number=grouped_by(".", ",")),
    "thousands spaces": as_text(delimiter="\t", number=grouped_by("\xa0", ",")),
    "exponents": as_text(number="{:.6E}".format),
    "title": as_text([["Pump failure times"], ["Units on test", 1206], [], HEADER, *ROWS]),
    "comments": "# exported 2024-01-31\n" + as_text().replace("950", "# checked\n950"),
    "commented header": "# " + as_text(),
    "blank rows": as_text().replace("\n", "\n\n"),
    "totals": as_text([HEADER, *ROWS, ["Total", "", 1206], [], ["Source: the test lab"]]),
    "units row": as_text([["Time", *HEADER[1:]], ["h", "", "-", ""], *ROWS]),
    "extra columns": as_text([["No.", *HEADER, "Volts"], *([n, *row, 12.5] for n, row in enumerate(ROWS, 1))]),
    "reversed": as_text([row[::-1] for row in (HEADER, *ROWS)]),
    "no-break space": as_text().replace("Fuite ", "Fuite\xa0"),
    "capitals": as_text([[name.upper() for name in HEADER], *ROWS]),
    "words": as_text().replace(",F,", ",Failed,").replace(",S,", ",right-censored,"),
    "states in the modes": as_text([[row[0], row[2], row[3] or "Censored"] for row in (HEADER, *ROWS)]),
    **{name: as_text().encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "xlsx": as_xlsx(Data=[HEADER, *ROWS]),
    "xlsx with notes": as_xlsx(Notes=[["Exported by the lab"]], Data=[[], *(["", *row] for row in (HEADER, *ROWS))]),
    "xls": as_xls([HEADER, *ROWS]),
    "ods": as_ods([HEADER, *ROWS]),
}


@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_same_table(way, tmp_path):
    path = tmp_path / "pumps.dat"
    path.write_bytes(SAVED[way].encode() if isinstance(SAVED[way], str) else SAVED[way])
    reading = read(Source.from_path(path))
    assert reading.clean
    (found,) = reading.tables
    assert (values_of(found), found.unit, found.columns) == (EXPECTED, "hours", ("time", "state", "count", "mode"))
    assert found.name.startswith("pumps")


@pytest.mark.parametrize(
    ("way", "told"),
    [("title", "lines 1, 2"), ("comments", "lines 1, 5"), ("totals", "lines 6, 8"), ("extra columns", "“Volts”")],
)
def test_what_is_left_out_is_told(way, told):
    (found,) = read_strictly(Source("pumps", SAVED[way].encode()))
    assert told in " ".join(note.text for note in found.notes)


def test_a_workbook_with_two_tables_asks_for_the_sheet():
    source = Source("book", as_xlsx(Old=[["Hours"], [5], [7]], New=[HEADER, *ROWS]))
    (question,) = read(source).questions
    assert [choice.outcome for choice in question.choices] == [
        "2 failures, 0 suspensions",
        "3 failures, 1,203 suspensions",
    ]
    assert values_of(read_strictly(source, Options(sheet="2"))[0]) == EXPECTED
    with pytest.raises(WorkbenchError, match="“Old”, “New”"):
        read(source, Options(sheet="Newer"))


def test_a_workbooks_own_numbers_dates_and_durations_need_no_question():
    def times(*rows):
        return read_strictly(Source("book", as_xlsx(Data=rows)))[0].sheet.time.tolist()

    assert times(["Hours"], [1.234], [950], ["12,5"]) == [1.234, 950, 12.5]
    assert times(["Installed", "Failed"], [date(2024, 1, 2), date(2024, 2, 1)]) == [30]
    assert times(["Time"], [timedelta(hours=30, minutes=30)]) == [30.5]


def test_a_few_words_in_a_foreign_code_page_are_shown_each_way():
    source = Source("pumps", "time,mode\n10,Износ\n".encode("cp1251"))
    (question,) = read(source).questions
    (choice,) = (choice for choice in question.choices if choice.label == "“Износ”")
    assert read_strictly(source, choice.applied_to(Options()))[0].sheet.modes == ("", "Износ")


def test_a_stray_byte_does_not_spoil_utf8():
    (found,) = read_strictly(Source("pumps", "time,mode\n1,légère fêlure\n".encode() + b"2,us\xe9\n"))
    assert found.sheet.modes == ("", "légère fêlure", "usé")


@pytest.mark.parametrize("control", ["\0", "\x1b", "\x1f"])
def test_a_control_character_spoils_only_the_number_that_holds_it(control):
    (found,) = read_strictly(Source("pumps", f"# rig{control} 2\n{as_text()}".encode()))
    assert values_of(found) == EXPECTED
    assert "line 1" in next(note.text for note in found.notes if note.code == "control-characters")
    damaged = read(Source("pumps", as_text().replace("950", f"9{control}50").encode()))
    assert [row.line for row in damaged.bad_rows] == [4]


def test_binary_data_are_still_refused():
    with pytest.raises(WorkbenchError, match="not a text table"):
        read(Source("pumps", bytes(range(256)) * 4))


@pytest.mark.parametrize(
    ("content", "times", "unit"),
    [
        ("30:15:00\n2:00:36\n1200:30:00", [30.25, 2.01, 1200.5], "hours"),
        ("Time,State\n30:15,F\n0:45,S", [30.25, 0.75], "hours"),
        ("Laufzeit\n1:30:00\n2:45:00", [1.5, 2.75], "hours"),
        ("Time (min)\n30:15\n1:00:30", [30.25, 60.5], "minutes"),
        ("Days;State\n36:00:00;F\n2 days 06:00:00;S", [1.5, 2.25], "days"),
    ],
)
def test_durations_are_read_and_their_unit_is_said(content, times, unit):
    (found,) = read_strictly(Source("pumps", content.encode()))
    assert (found.sheet.time.tolist(), found.unit) == (times, unit)
    assert f"{times[0]} {unit}" in next(note.text for note in found.notes if note.code == "durations")


def test_a_duration_is_no_number_of_cycles():
    assert [row.line for row in read(Source("pumps", b"Cycles\n100\n30:15\n200")).bad_rows] == [3]


def test_a_time_of_day_beside_the_hours_is_not_the_life():
    content = b"Date,Time,Hours\n2024-01-02,08:30,120\n2024-02-03,14:05,340\n2024-03-09,09:10,95\n"
    assert read_strictly(Source("log", content))[0].sheet.time.tolist() == [120, 340, 95]
