"""The layouts of other programs, and the questions that a table cannot answer by itself."""

import argparse
import shlex
from datetime import date

import pytest

from workbench.cli.reading_options import add_arguments, options_from
from workbench.errors import WorkbenchError
from workbench.tables import Options, Source, read, read_strictly


def source(lines):
    return Source("pumps", lines.replace(" / ", "\n").encode())


def rows(table):
    cells = ([table.sheet.text(row, name) or "_" for name in table.columns] for row in range(len(table.sheet)))
    return " / ".join(map(" ".join, cells))


def options(flags):
    parser = argparse.ArgumentParser()
    add_arguments(parser)
    return options_from(parser.parse_args(shlex.split(flags)))


INTERVALS = "10 I 2 0 / 20 I 3 10 / 20 S 5 _"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("time,state,count,start,mode / 10,I,2,0, / -3,F,1,,Censored", "10 I 2 0 _ / -3 F 1 _ Censored"),
        ("10,I,2,0, / 20,S,1,,A", "10 I 2 0 _ / 20 S 1 _ A"),
        ("Start,End,Frequency / *,10,2 / 10,20,3 / 20,*,5", INTERVALS),
        ("Months Lower;Months Upper;Count / ;10;2 / 10;20;3 / 20;Inf;5", INTERVALS),
        ("left,right,qty / 0,10,2 / 10,20,3 / 20,-1,5", INTERVALS),
        ("Lower Upper Event Count / 10 10 Left 2 / 10 20 Interval 3 / 20 20 Right 5", INTERVALS),
        ("Number in State,Last Inspected,State F or S,State End Time / 2,0,F,10 / 3,10,F,20 / 5,10,S,20", INTERVALS),
        ("Hours,Failures / 0-10,2 / 10 to 20,3 / >20,5", INTERVALS),
        ("Lower,Upper,Event / 5,9,Interval / 9,99999,Right", "9 I 5 / 9 S _"),
        ("Strength\tCount / 550\t1.000 / 1150\t3.000", "550 1 / 1150 3"),
        ("Hours,Failures / 600,23 / 1200,9", "600 23 / 1200 9"),
        ("600,23 / 1200,9 / 1800,4 / 2400,3", "600 23 / 1200 9 / 1800 4 / 2400 3"),
        ("Hours / 12,5 / 13,7", "12.5 / 13.7"),
        ("Hours / 12 h / 1 300 hrs", "12 / 1300"),
        ("time / 10 / 20+", "10 F / 20 S"),
        ("Failures,Right censored / 10,50 / 20,", "10 F / 20 F / 50 S"),
        ("Hours,Failed,Suspended / 100,2,4 / 200,3,", "100 F 2 / 200 F 3 / 100 S 4"),
        ("Hours,Failed / 100,yes / 200,no", "100 F / 200 S"),
        ("Hours,Censored / 100,T / 200,F", "100 S / 200 F"),
        ("Hours,Status,Weight / 10,Fail,1 / 20,Survived,30", "10 F 1 / 20 S 30"),
        ("Hours,Mode / 10,A / 20,C / 30,Right", "10 A / 20 C / 30 Right"),
        ("#,Hours,Remark / 1,10,Running / 2,20,Failed", "10 S / 20 F"),
        ('"time" "status" / "1" 10 "dead" / "2" 20 "alive"', "10 F / 20 S"),
        ("\tMiles\tMode\t\tEvent / \t5\tSeal\t\tFailure / \t7\tCensored\tCensored", "5 F Seal / 7 S _"),
        ("10, 20, 35.5", "10 / 20 / 35.5"),
        ("Shipped,Returned / 25/01/2024,01/02/2024 / 1 Jan 2024,2024-01-02T12:00", "7 / 1.5"),
    ],
)
def test_layouts_that_need_no_question(lines, expected):
    (table,) = read_strictly(source(lines))
    assert rows(table) == expected


@pytest.mark.parametrize(
    ("lines", "flags", "expected"),
    [
        ("Time,Censor / 10,0 / 20,1", "--suspended 0", "10 S / 20 F"),
        ("Time,Censor / 10,0 / 20,1", "--suspended 1", "10 F / 20 S"),
        ("time,event / 10,1 / 20,1", "--suspended 0", "10 F / 20 F"),
        ("time,status,age / 10,1,60 / 20,2,70", "--suspended 1", "10 S / 20 F"),
        ("Time,Censored / 10,1 / 20,2", "--suspended 2", "10 F / 20 S"),
        ("x,c,n / 1,0,2 / 2,1,3 / 3,-1,1", "--suspended 1", "1 F 2 _ / 2 S 3 _ / 3 I 1 0"),
        ("Hours,Cause / 10,1 / 20,0 / 5,2", "--suspended 0", "10 F 1 / 20 S _ / 5 F 2"),
        ("Hours,Status / 10,F / 20,", "--suspended blank", "10 F / 20 S"),
        ("Hours,Status / 10,Censored / 20,Seal / 5,Shaft", "--suspended nothing", "10 S _ / 20 F Seal / 5 F Shaft"),
        ("Hours,Status / 10,TRUE / 20,FALSE", "--suspended false", "10 F / 20 S"),
        ("Hours,fin / 10,0 / 20,1", "--columns state=none", "10 / 20"),
        ("Miles,Months,State / 100,3,F / 200,4,S", "--columns time=Months", "3 F / 4 S"),
        ("0 10 / 10 20 / 20 30", "--columns start=1,time=2", "10 I 0 / 20 I 10 / 30 I 20"),
        ("12,5 / 13,7", "--delimiter none", "12.5 / 13.7"),
        ("12,5 / 13,7", "--delimiter comma", "12 5 / 13 7"),
        ("Hours / 1,200 / 3,400", "--decimal point", "1200 / 3400"),
        ("Hours;State / 1.200;F / 950;S", "--decimal comma", "1200 F / 950 S"),
        ("In service;Failed / 01/02/2024;01/03/2024", "--date-order dmy", "29"),
        ("In service;Failed / 01/02/2024;01/03/2024", "--date-order mdy", "1"),
        ("Installed,Failure date / 2024-01-01,2024-03-01 / 2024-02-01,", "--as-of 2024-03-01", "60 F / 29 S"),
    ],
)
def test_an_ambiguity_is_asked_about_and_the_named_option_settles_it(lines, flags, expected):
    reading = read(source(lines))
    assert (reading.clean, reading.tables) == (False, ())
    (choice,) = (choice for choice in reading.questions[0].choices if choice.argument == flags)
    with pytest.raises(WorkbenchError, match=flags):
        read_strictly(source(lines))
    for settled in (options(flags), choice.applied_to(Options())):
        assert [rows(table) for table in read_strictly(source(lines), settled)] == [expected]


def test_zero_and_one_are_counted_each_way():
    (question,) = read(source("Time,Status,Qty / 10,0,7 / 20,1,2")).questions
    assert [choice.outcome for choice in question.choices] == ["2 failures, 7 suspensions", "7 failures, 2 suspensions"]


def test_late_entry_is_not_taken_for_an_interval():
    with pytest.raises(WorkbenchError, match="truncation"):
        read_strictly(source("start,stop,event / 0,5,1 / 3,9,0"), options("--suspended 0"))


@pytest.mark.parametrize(
    ("header", "unit"),
    [("Time to F or S (hr)", "hours"), ("MILES", "miles"), ("age_days", "days"), ("Load [kN]", "kN"), ("time", "")],
)
def test_the_unit_is_picked_up(header, unit):
    assert read_strictly(source(f"{header} / 5 / 9"))[0].unit == unit


def test_a_named_group_splits_in_the_window_and_is_pooled_by_the_command():
    suppliers = source("Hours,Supplier,Plant / 1,Acme,x / 2,Bolt,x / 3,Acme,y / 4,Bolt,y")
    assert [(table.name, rows(table)) for table in read(suppliers).tables] == [("Acme", "1 / 3"), ("Bolt", "2 / 4")]
    (pooled,) = read_strictly(suppliers)
    assert "pooled" in [note.code for note in pooled.notes]
    assert [table.name for table in read_strictly(suppliers, options("--columns group=plant"))] == [
        "Plant x",
        "Plant y",
    ]


def test_columns_side_by_side():
    repeated = read_strictly(source("Time,State,Time,State / 10,F,5,S / 20,S,,"))
    assert [rows(table) for table in repeated] == ["10 F / 20 S", "5 S"]
    named = read_strictly(source("Old,New / 10,5 / 20,"), options("--side-by-side"))
    assert [(table.name, rows(table)) for table in named] == [("Old", "10 / 20"), ("New", "5")]


@pytest.mark.parametrize(
    ("text", "expected", "bad_lines"),
    [
        ("12,5", "12.5", []),
        ("1,234", "1,234", [1]),
        ("Mode 1", "Mode 1", [1]),
        ("10\r\nabout\r\n\r\n30\r\n", "10 / about / _ / 30", [2]),
        ("10\tF\t2\t\tA\n20\tI\t1\t5\t", "10 F 2 _ A / 20 I 1 5 _", []),
        ("n/a\tF\n10\tX\n20\tS", "n/a F / 10 X / 20 S", [1, 2]),
    ],
)
def test_pasted_cells_need_no_dialog_and_keep_their_mistakes(text, expected, bad_lines):
    reading = read(Source.from_text(text))
    assert reading.clean
    assert (rows(reading.tables[0]), [row.line for row in reading.bad_rows]) == (expected, bad_lines)


@pytest.mark.parametrize(
    ("lines", "line", "cause"),
    [
        ("Title /  / time,state / 5,F / x,F", 5, "“x” is not a number"),
        ("time,state / 5,F / ,F", 3, "missing"),
        ("time,state / 5,F / 6,Fial", 3, "not a state"),
        ("Hours,Status / 5,F / 6,S / 7,", 4, "state is missing"),
        ("time,count / 5,1 / 6,1.5", 3, "whole number"),
        ("time,count / 5,1 / 1,234,5", 3, "more cells"),
        ("Hours / 5 / 6 min", 3, "not a number"),
        ("time / 5 / 6 Q", 3, "not a number"),
        ("5 / about 6", 2, "“about 6” is not a number"),
        ("lower,upper / 1,2 / 9,3", 3, "start before"),
        ("lower upper count / 1 2 1 / 3 7", 3, "cell is missing"),
        ('time,mode / 5,"two\nlines" / x,A', 4, "not a number"),
        ("Installed,Failed / 2024-01-01,2024-02-01 / 2024-03-01,2024-02-01", 3, "before the in-service"),
    ],
)
def test_a_bad_row_is_named_by_line_and_dropped_only_when_asked(lines, line, cause):
    reading = read(source(lines))
    assert not reading.clean
    assert [row.line for row in reading.bad_rows] == [line]
    assert reading.tables[0].sheet.faulty_rows.size == 1
    with pytest.raises(WorkbenchError, match=f"Line {line}: .*{cause}.*--skip-bad-rows"):
        read_strictly(source(lines))
    (table,) = read_strictly(source(lines), options("--skip-bad-rows"))
    assert len(table.sheet) == len(reading.tables[0].sheet) - 1
    assert "skipped-rows" in [note.code for note in table.notes]


def test_a_failure_after_the_as_of_date_is_marked():
    reading = read(source("Installed,Failed / 2024-01-01,2024-05-01 / 2024-01-01,"), Options(as_of=date(2024, 3, 1)))
    assert [row.line for row in reading.bad_rows] == [2]


@pytest.mark.parametrize(
    ("lines", "flags", "message"),
    [
        ("", "", "no rows"),
        ("time,state", "", "no rows"),
        ("a,b / 1,2", "--columns time=c", "no column “c”.*“a”, “b”"),
        ("time,status / 1,1 / 2,2", "--suspended 7", "No row has the state “7”"),
        ('time,mode / 1,"A / 2,B / 3,C', "", "Line 2 opens a quotation mark"),
        ("time / 1", "--encoding klingon", "not an encoding"),
        ("\x00\x01\x02\x03\x04\x05", "", "not a text table"),
    ],
)
def test_refusals_name_the_cause(lines, flags, message):
    with pytest.raises(WorkbenchError, match=message):
        read(source(lines), options(flags))


@pytest.mark.parametrize(
    ("lines", "flags", "is_warned"),
    [
        ("time / 1 / 2 / 5", "--suspended 0", True),
        ("time / 1 / 2 / 5", "--suspended nothing", False),
        ("time,state / 1,1 / 2,0 / 5,1", "--suspended 0", False),
    ],
)
def test_codes_for_a_column_of_states_that_is_not_there_are_warned_of(lines, flags, is_warned):
    (table,) = read_strictly(source(lines), options(flags))
    assert ("unused-codes" in {note.code for note in table.notes if note.level == "warning"}) == is_warned
