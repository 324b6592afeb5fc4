"""What a workbook holds besides plain values: merged cells, errors, hidden rows, durations and stray cells."""

import io
import subprocess
import sys
import zipfile
from dataclasses import dataclass, field
from datetime import date, datetime

import openpyxl
import pytest
import xlwt
from openpyxl.chart import BarChart

from workbench.errors import WorkbenchError
from workbench.tables import Options, Source, limits, read, read_strictly


@dataclass
class Clock:
    hours: float
    format: str = "h:mm"


@dataclass
class Page:
    """Rows and columns count from 0. A merge is its first row, its last row and its column."""

    rows: list
    merges: list = field(default_factory=list)
    hidden: list = field(default_factory=list)
    stray: tuple | None = None

    def cells(self):
        found = {(r, c): value for r, row in enumerate(self.rows) for c, value in enumerate(row) if value is not None}
        return found | ({self.stray: 7} if self.stray else {})


def is_error(value):
    return isinstance(value, str) and value.startswith("#")


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def xlsx(*pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, page in enumerate(pages, 1):
        sheet = book.create_sheet(f"Page {number}")
        for (row, column), value in page.cells().items():
            cell = sheet.cell(row + 1, column + 1, value.hours / 24 if isinstance(value, Clock) else value)
            if isinstance(value, Clock):
                cell.number_format = value.format
        for first, last, column in page.merges:
            sheet.merge_cells(None, first + 1, column + 1, last + 1, column + 1)
        for row in page.hidden:
            sheet.row_dimensions[row + 1].hidden = True
    return saved(book)


def xls(*pages):
    book = xlwt.Workbook()
    for number, page in enumerate(pages, 1):
        sheet = book.add_sheet(f"Page {number}")
        for (row, column), value in page.cells().items():
            if is_error(value):
                sheet.row(row).set_cell_error(column, value.replace("N/A", "N/A!"))
            elif isinstance(value, Clock):
                sheet.write(row, column, value.hours / 24, xlwt.easyxf(num_format_str=value.format))
            elif isinstance(value, date):
                sheet.write(row, column, value, xlwt.easyxf(num_format_str="yyyy-mm-dd"))
            else:
                sheet.write(row, column, value)
        for first, last, column in page.merges:
            sheet.merge(first, last, column, column)
        for row in page.hidden:
            sheet.row(row).hidden = True
    return saved(book)


def ods_cell(value, span):
    """As LibreOffice writes it."""
    if is_error(value):
        kind = 'o:value-type="string" o:string-value="" c:value-type="error" t:formula="of:=1/0"'
    elif isinstance(value, Clock):
        kind = f'o:value-type="time" o:time-value="PT{int(value.hours)}H{round(value.hours % 1 * 60)}M00S"'
    elif isinstance(value, date):
        kind = f'o:value-type="date" o:date-value="{value.isoformat()}"'
    else:
        kind = 'o:value-type="string"' if isinstance(value, str) else f'o:value-type="float" o:value="{value}"'
    return f'<t:table-cell {kind} t:number-rows-spanned="{span}"><x:p>{value}</x:p></t:table-cell>'


def ods_of(tables):
    spaces = {"o": "office", "t": "table", "x": "text"}
    names = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in spaces.items())
    names += ' xmlns:c="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    body = "".join(f'<t:table t:name="Page {number}">{rows}</t:table>' for number, rows in enumerate(tables, 1))
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", f"<o:document-content {names}>{body}</o:document-content>")
    return stream.getvalue()


def ods(*pages):
    def gap(count):
        return f'<t:table-cell t:number-columns-repeated="{count}"/>' if count else ""

    def empty_rows(count):
        return f'<t:table-row t:number-rows-repeated="{count}">{gap(16384)}</t:table-row>' if count else ""

    def table(page):
        cells, spans = page.cells(), {(first, column): last - first + 1 for first, last, column in page.merges}
        xml, next_row = "", 0
        for row in sorted({row for row, _ in cells}):
            xml += empty_rows(row - next_row)
            xml += f'<t:table-row t:visibility="{"filter" if row in page.hidden else "visible"}">'
            next_row, next_column = row + 1, 0
            for column in sorted(column for r, column in cells if r == row):
                xml += gap(column - next_column) + ods_cell(cells[row, column], spans.get((row, column), 1))
                next_column = column + 1
            xml += "</t:table-row>"
        return xml + empty_rows(1_048_576 - next_row)

    return ods_of(map(table, pages))


every_kind = pytest.mark.parametrize("kind", [xlsx, xls, ods])


def only_table(content, **options):
    (table,) = read_strictly(Source("book", content), Options(**options))
    return table


def note(table, code):
    return next(note.text for note in table.notes if note.code == code)


@every_kind
def test_a_merged_cell_applies_to_all_its_rows(kind):
    rows = [["time", "state"], [10, "F"], [20, "S"], [30], [40], [50, "F"]]
    table = only_table(kind(Page(rows, merges=[(2, 4, 1)])))
    assert table.counts == (2, 3)
    assert "4, 5" in note(table, "merged-cells")


@every_kind
def test_a_row_made_taller_by_merging_is_one_unit(kind):
    rows = [["time", "state"], [10, "F"], [], [30, "S"]]
    assert only_table(kind(Page(rows, merges=[(1, 2, 0), (1, 2, 1)]))).counts == (1, 1)


@every_kind
@pytest.mark.parametrize(
    "rows",
    [
        [["time", "state"], [10, "F"], [20, "#REF!"], [30, "S"]],
        [["Hours"], [10], ["#DIV/0!"], [30]],
        [["Lower", "Upper"], [10, 20], [20, "#N/A"], [30, 40]],
        [["Hours", "Failure mode"], [10, "Seal"], [20, "#N/A"], [30, "Censored"]],
        [["Installed", "Failed"], *([date(2024, 1, 2), end] for end in (date(2024, 2, 1), "#N/A", date(2024, 3, 1)))],
    ],
    ids=["state", "time", "upper end", "mode", "date"],
)
def test_an_error_cell_is_an_unreadable_row(kind, rows):
    (bad,) = read(Source("book", kind(Page(rows)))).bad_rows
    assert bad.line == 3
    assert rows[2][-1] in bad.reason


@every_kind
def test_hidden_rows_are_read_and_mentioned(kind):
    table = only_table(kind(Page([["Hours"], [10], [20], [30], [40]], hidden=[2, 3])))
    assert table.sheet.time.tolist() == [10, 20, 30, 40]
    assert "3, 4" in note(table, "hidden-rows")


def test_a_chart_sheet_is_not_confused_with_the_worksheet_of_its_number():
    book = openpyxl.load_workbook(io.BytesIO(xlsx(Page([["Hours"], [10], [20]], hidden=[2]))))
    book.create_chartsheet("Chart").add_chart(BarChart())
    assert ": 3." in note(only_table(saved(book)), "hidden-rows")


@every_kind
@pytest.mark.parametrize("shown", ["h:mm", "[h]:mm:ss", "hh:mm:ss;@"])
def test_a_duration_is_read_in_hours_however_it_is_shown(kind, shown):
    hours = [0.5, 24, 30.25, 1440.5, 12_000.75]
    table = only_table(kind(Page([["Time"], *([Clock(value, shown)] for value in hours)])))
    assert (table.sheet.time.tolist(), table.unit) == (hours, "hours")


@every_kind
def test_dates_with_a_time_of_day_stay_dates(kind):
    rows = [["Installed", "Failed"], [datetime(1920, 1, 1, 6), datetime(1920, 1, 3, 18)]]
    assert only_table(kind(Page(rows))).sheet.time.tolist() == [2.5]


@every_kind
@pytest.mark.parametrize("far", [False, True])
def test_a_stray_cell_on_another_sheet_refuses_nothing(kind, far, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 100_000)
    table = only_table(kind(Page([["Notes"]], stray=(2000, 200) if far else (3, 3)), Page([["Hours"], [10], [20]])))
    assert table.sheet.time.tolist() == [10, 20]
    assert "“Page 1”" in note(table, "other-sheets")


@pytest.mark.parametrize("kind", [xlsx, ods])
def test_a_vast_sheet_is_never_loaded(kind, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_MEMORY", 300_000_000)  # loading it would abort the whole workbook
    content = kind(Page([["Hours"], [10], [20]]), Page([[1]], stray=(1_000_000, 20)))
    assert only_table(content).counts == (2, 0)
    with pytest.raises(WorkbenchError, match="“Page 2” is too large"):
        only_table(content, sheet="2")


def test_a_cell_repeated_without_end_is_refused():
    cell = ods_cell("word " * 20, 1).replace("<t:table-cell", '<t:table-cell t:number-columns-repeated="2"')
    with pytest.raises(WorkbenchError, match="“Page 1” is too large"):
        only_table(ods_of([f'<t:table-row t:number-rows-repeated="500000">{cell}</t:table-row>']))


def test_a_long_text_shared_by_many_cells_is_refused_before_it_is_copied(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_SPARE_TEXT", 0)
    monkeypatch.setattr(limits, "WORKBOOK_MEMORY", 200_000_000)  # the copies would take 300 MB
    rows = ('<row><c t="s"><v>0</v></c></row>' * 10_000).encode()
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx(Page([])))) as empty, zipfile.ZipFile(stream, "w") as archive:
        for path in set(empty.namelist()) - {"xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"}:
            archive.writestr(path, empty.read(path))
        archive.writestr("xl/sharedStrings.xml", f"<sst><si><t>{'x' * 30_000}</t></si></sst>")
        archive.writestr("xl/worksheets/sheet1.xml", b"<worksheet><sheetData>" + rows + b"</sheetData></worksheet>")
    with pytest.raises(WorkbenchError, match="“Page 1” is too large"):
        only_table(stream.getvalue())


def test_the_reading_process_does_not_load_the_package():
    script = (
        "import sys; sys.path.append(sys.argv[1]); import workbooks.process, workbooks.xlsx, workbooks.xls, "
        "workbooks.ods; print({'workbench', 'numpy'} & set(sys.modules))"
    )
    folder = limits.__file__.replace("limits.py", "formats")
    assert subprocess.run([sys.executable, "-c", script, folder], capture_output=True, text=True).stdout == "set()\n"
