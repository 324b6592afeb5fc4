"""Warranty charts in the layouts that people keep them in."""

from datetime import datetime

import pytest

import workbench
from workbench.errors import WorkbenchError
from workbench.project.warranty import editing
from workbench.tables import Options, Source, read, read_strictly
from workbench.tables.charts.writing import write_chart

# Lots of 200, 300 and 400 at ages 3, 2 and 1: time, start and count.
ROWS = [(1, 0, 12), (2, 1, 7), (3, 2, 1), (3, None, 192), (2, None, 293), (1, None, 395)]
BODY = "{},200,4,3,1\n{},300,,3,4\n{},400,,,5\n"


def calendar(labels, header="lot,shipped"):
    first, *rest = labels.split("|")
    return f"{header},{','.join(rest)}\n" + BODY.format(first, *rest[:2])


def reading(text, **options):
    return read(Source("chart", text.encode()), Options(**options))


def rows(table):
    sheet = table.sheet
    return [(t, None if s != s else s, n) for t, s, n in zip(sheet.time, sheet.start, sheet.count, strict=True)]


def chart_of(text, **options):
    (table,) = reading(text, **options).tables
    return table.chart


@pytest.mark.parametrize(
    ("labels", "last"),
    [
        ("2023-11|2023-12|2024-01|2024-02", "Feb 2024"),
        ("Nov-23|Dec-23|Jan-24|Feb-24", "Feb 2024"),
        ("Nov. 2023|Dec. 2023|Jan. 2024|Feb. 2024", "Feb 2024"),
        ("11/2023|12/2023|01/2024|02/2024", "Feb 2024"),
        ("202311|202312|202401|202402", "Feb 2024"),
        ("2023-11-30|2023-12-31|2024-01-31|2024-02-29", "Feb 2024"),
        ("2023年11月|2023年12月|2024年1月|2024年2月", "Feb 2024"),
        ("November|December|January|February", "Feb (2)"),
        ("Januar|Februar|März|April", "Apr"),
        ("mai|juin|juil.|août", "Aug"),
        ("Ene|Feb|Mar|Abr", "Apr"),
        ("Март|Апрель|Май|Июнь", "Jun"),
        ("Q3 2023|Q4 2023|Q1 2024|Q2 2024", "Q2 2024"),
        ("2023-W51|2023-W52|2024-W01|2024-W02", "2024-01-08"),
        ("2020|2021|2022|2023", "2023"),
        ("Month 1|Month 2|Month 3|Month 4", "Period 4"),
    ],
)
def test_periods_are_read_from_their_labels(labels, last, tmp_path):
    (table,) = reading(calendar(labels)).tables
    assert rows(table) == ROWS
    assert table.chart.calendar.label(table.chart.now) == last
    for name in ("chart.csv", "chart.xlsx"):
        write_chart(tmp_path / name, table.chart)
        assert read_strictly(Source.from_path(tmp_path / name))[0].chart == table.chart


@pytest.mark.parametrize(
    "text",
    [
        "age,Jan,Feb,Mar\nshipped,200,300,400\n1,4,3,5\n2,3,4,\n3,1,,\n",
        "Returns\nage,A,B,C,Total\nsold,200,300,400,900\n1,4,3,5,12\n2,3,4,,7\n3,1,,,1\nTotal,8,7,5,20\n",
        ",Jan,Feb,Mar\nshipped,200,300,400\nFeb,4,,\nMar,3,3,\nApr,1,4,5\n",
        "lot,shipped,1,2,3\nJan,200,4,3,1\nFeb,300,3,4,\nMar,400,5,,\n",
        "lot,shipped,1,2,3\nA,200,4,3,1\nB,300,3,4,0\nC,400,5,0,0\n",
        "lot,shipped,1,2,3\n1,200,4,3,1\n2,300,,3,4\n3,400,,,5\n",
        "Ship\tMonth1\tMonth2\tMonth3\n200\t4\t3\t1\n300\t*\t3\t4\n400\t*\t*\t5\n",
        "Sold Quantity,Sold Month,08/2009,09/2009,10/2009\n200,07/2009,4,3,1\n300,08/2009,0,3,4\n400,09/2009,0,0,5\n",
        ",SHIP,RETURNS\n,,Jul 2010,Aug 2010,Sep 2010\n" + BODY.format("Jun 2010", "Jul 2010", "Aug 2010"),
        "Monat;Menge;Feb;Mrz;Apr;Summe\nJan;200;4;3;1;8\nFeb;300;-;3;4;7\nMrz;400;-;-;5;5\nSumme;900;4;6;10;20\n",
        calendar("Jan|Feb|Mar|Apr") + ",900,4,6,10\n",
        "lot,shipped,Feb,Mar,Apr,May,Jun\n" + BODY.format("Jan 2024", "Feb 2024", "Mar 2024"),
        "lot,shipped,Jan 2024,Feb 2024,Mar 2024\n" + BODY.format("Dec", "Jan", "Feb"),
        "lot,shipped,Jan,Feb,Mar,Apr\nJan,200,0,4,3,1\nFeb,300,,0,3,4\nMar,400,,,0,5\n",
        "lot,shipped,Jan,Feb,Mar\nFeb,400,,,5\nJan,300,,3,4\nDec,200,4,3,1\n",
        "batch,month,shipped,Feb,Mar,Apr\n" + BODY.format("X1,Jan", "X2,Feb", "X3,Mar"),
    ],
)
def test_every_layout_gives_the_same_life_data(text):
    (table,) = reading(text).tables
    assert sorted(rows(table), key=str) == sorted(rows(reading(calendar("Jan|Feb|Mar|Apr")).tables[0]), key=str)


def test_a_workbook_with_real_dates_is_read(tmp_path):
    from openpyxl import Workbook

    book, months = Workbook(), [datetime(2024, month, 1) for month in (1, 2, 3, 4)]
    book.active.append(["Warranty returns"])
    book.active.append([None, "Lot", "Shipped", *months[1:]])
    for month, cells in zip(months, ([200, 4, 3, 1], [300, None, 3, 4], [400, None, None, 5]), strict=False):
        book.active.append([None, month, *cells])
    book.save(tmp_path / "chart.xlsx")
    (table,) = read_strictly(Source.from_path(tmp_path / "chart.xlsx"))
    assert (rows(table), table.unit) == (ROWS, "months")


@pytest.mark.parametrize(
    "text",
    [
        "time,state,count\n1,F,50\n2,F,3\n3,S,1\n",
        "month,failed,suspended\n1,50,10\n2,3,1\n3,1,\n",
        "month,shipped,returned\nJan,100,3\nFeb,120,2\nMar,90,1\n",
        "unit,A,B,C\n1,900,800,700\n2,30,20,10\n3,10,5,\n4,3,,\n",
        "serial,shipped,hours,state\nA,2024-01-01,5,F\nB,2024-02-01,6,F\n",
        "Jan,Feb,Mar\n10,20,30\n40,50,60\n70,80,\n90,,\n",
        "F,1,2\nS,300,1\nF,400,1\n",
        "100,1,2\n200,1,1\n300,2,\n",
    ],
)
def test_a_life_table_is_not_taken_for_a_chart(text):
    assert reading(text) == reading(text, chart="none")


@pytest.mark.parametrize(
    ("text", "option", "answers"),
    [
        (
            "lot,shipped,Jan,Feb,Mar\n" + BODY.format("Jan", "Feb", "Mar"),
            "same_period",
            {"first": ROWS, "next": [(1, 0, 14), (2, 1, 1), (2, None, 192), (1, None, 293), (0, None, 395)]},
        ),
        (
            "Cumulative returns\nlot,shipped,Feb,Mar,Apr\nJan,200,4,7,8\nFeb,300,,3,7\nMar,400,,,5\n",
            "chart_counts",
            {"cumulative": ROWS},
        ),
        (
            "lot,shipped,Feb,Apr\nJan,200,4,1\nFeb,300,,4\n",
            "chart_gaps",
            {
                "zero": [(1, 0, 4), (2, 1, 4), (3, 2, 1), (3, None, 195), (2, None, 296)],
                "skip": [(1, 0, 8), (2, 1, 1), (2, None, 195), (1, None, 296)],
            },
        ),
        (
            "lot,shipped,1,2\nA,200,4,1\nB,300,2,4\n",
            "chart",
            {"ages": [(1, 0, 6), (2, 1, 5), (2, None, 195), (2, None, 294)]},
        ),
        ("Jan,Feb,Mar\n200,300,400\n4,3,5\n3,4,\n1,,\n", "chart", {"ages": ROWS}),
        ("lot,n,1,2,3\nA,200,4,3,1\nB,300,,3,4\nC,400,,,5\n", "chart", {"calendar": ROWS}),
        (
            "lot,shipped,1,2,3\nJan,200,4,3,1\nFeb,300,3,4,0\nMar,400,5,0,0\n",
            "chart_blanks",
            {"unrecorded": ROWS, "zero": [*ROWS[:4], (3, None, 293), (3, None, 395)]},
        ),
        (
            "lot,shipped,Feb,Mar,Apr,May\nJan,200,4,3,1,0\nFeb,300,,3,4,0\nMar,400,,,5,0\n",
            "chart_blanks",
            {"unrecorded": ROWS},
        ),
        (
            "lot,shipped,Feb,Mar,Apr\nJan,200,4,,\nFeb,300,,3,\nMar,400,,,5\n",
            "chart_blanks",
            {"unrecorded": [(1, 0, 12), (1, None, 196), (1, None, 297), (1, None, 395)]},
        ),
    ],
)
def test_a_doubtful_chart_raises_a_question(text, option, answers):
    (question,) = reading(text).questions
    assert question.option == f"--{option.replace('_', '-')}"
    for answer, expected in answers.items():
        assert rows(reading(text, **{option: answer}).tables[0]) == expected


def test_quarterly_lots_can_be_aged_in_months():
    chart = chart_of("lot,shipped,1,2,3,4\n2024-01,200,4,3,1,2\n2024-04,300,3,,,\n")
    assert (chart.calendar.unit, chart.ages.tolist()) == ("months", [4, 1])


def test_counts_that_never_fall_are_queried():
    lines = [f"{lot},900," + ",".join(str(5 * age) for age in range(1, 7 - lot)) for lot in range(6)]
    text = "\n".join(["lot,shipped,1,2,3,4,5,6", *lines])
    assert reading(text).questions[0].option == "--chart-counts"
    (table,) = read_strictly(Source("chart", text.encode()))
    assert "check-columns" in [note.code for note in table.notes]


@pytest.mark.parametrize(
    ("cells", "place", "words"),
    [
        ("300,,299,4", (1, 3), "303 units have come back of 300"),
        ("300,,3,x", (1, 3), "not a count"),
        (",,3,4", (1, -1), "no size"),
        ("300,,-3,4", (1, 2), "not a count"),
    ],
)
def test_a_bad_cell_is_marked_and_stops_the_command(cells, place, words):
    text = calendar("Jan|Feb|Mar|Apr").replace("300,,3,4", cells)
    chart = chart_of(text)
    assert list(chart.problems) == [place] and chart.analysed.tolist() == [True, False, True]
    with pytest.raises(WorkbenchError, match=f"Line 3: Feb: .*{words}"):
        read_strictly(Source("chart", text.encode()))


def test_returns_before_shipment_are_marked():
    chart = chart_of(calendar("Jan|Feb|Mar|Apr").replace("400,,,5", "400,2,,5"))
    assert "before the shipment" in chart.problems[2, 1]


@pytest.mark.parametrize(
    ("labels", "words"), [("2024-01|2024-02|2024-03|2024-03", "twice"), ("Jna|Feb|Mar|Apr", "labelled “Jna”")]
)
def test_bad_labels_are_named(labels, words):
    with pytest.raises(WorkbenchError, match=words):
        reading(calendar(labels))


def test_the_api_takes_the_convention(tmp_path):
    (path := tmp_path / "chart.csv").write_text(calendar("Jan|Feb|Mar|Apr"))
    same = workbench.life_data([1, 2, 3, 3, 2, 1], "FFFSSS", [12, 7, 1, 192, 293, 395])
    result = workbench.fit(workbench.read_data(path, nevada="exact"), method="mle")
    assert result.parameters == pytest.approx(workbench.fit(same, method="mle").parameters)
    assert any(note["code"] == "nevada" and "at exactly j" in note["text"] for note in result.to_dict()["notes"])
    with pytest.raises(WorkbenchError, match="interval, exact"):
        workbench.read_data(path, nevada="exactly")


def test_an_earlier_chart_undoes_a_period_and_its_lot():
    chart = chart_of(calendar("Jan|Feb|Mar|Apr"))
    grown = editing.with_texts(chart, [(3, -1, "1,200"), (3, 4, "7"), (0, 4, "2")])
    assert (grown.now, grown.shipped[3], grown.period_returns[-1]) == (4, 1200, 9)
    assert editing.without_lots(grown.earlier(1), [3]) == chart
    assert grown.shipped_since(2) == (0, 1200)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (calendar("Jan|Feb|Mar|Apr"), "3 lots, one in each row, with returns by calendar period."),
        ("age,Jan,Feb,Mar\nshipped,200,300,400\n1,4,3,5\n2,3,4,\n3,1,,\n", "one in each column, with returns by age."),
    ],
)
def test_the_layout_is_said_in_plain_words(text, said):
    assert any(note.text.endswith(said) for note in reading(text).tables[0].notes)
