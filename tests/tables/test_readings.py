"""Second readings, late entry, state codes, run-outs and repeated events; and what a sheet keeps of its source."""

import pytest

from tests.stress_samples import accelerated_text
from tests.tables.test_layouts import options, rows, source
from workbench.errors import WorkbenchError
from workbench.tables import Options, Source, read, read_strictly

OUTAGES = "Pump,Start,End / A,2022-01-01,2022-01-02 / A,2022-01-12,2022-01-13 / A,2022-02-02,2022-02-04"
HISTORIES = "Engine,Days,State / a,30,F / a,70,F / a,90,S / b,50,F / b,55,S"
CODED = "Lower,Upper,Event / 5,5,2 / 5,9,3 / 9,9,0"


def warnings(table):
    return [note.code for note in table.notes if note.level == "warning"]


@pytest.mark.parametrize(
    ("lines", "flags", "expected"),
    [
        (
            "Serial,Hours,State,Comment / a1,10,F,x / a2,20,S, / a3,15,F,leak / a4,40,S,",
            "",
            "10 F / 20 S / 15 F / 40 S",
        ),
        ("Hours / 10 / 20 / 30 / 40 / 40", "", "10 / 20 / 30 / 40 / 40"),
        ("Hours,Rank / 16,0.159 / 34,0.386 / 53,0.614 / 95,0.841", "", "16 / 34 / 53 / 95"),
        ("Frequency (Hz),Cycles / 5,4100 / 10,870", "", "4100 / 870"),
        ("Failure,Hours / 1,50 / 2,20 / 3,90", "", "50 / 20 / 90"),
        (
            "Hours,Failures,Survivors / 10,2,0 / 20,3,5 / 30,1,40",
            "",
            "10 F 2 / 20 F 3 / 30 F 1 / 10 S 0 / 20 S 5 / 30 S 40",
        ),
        (
            "Week,NFailures,Alive,Rel / 1,5,5,0.5 / 2,2,3,0.3 / 3,2,1,0.1 / 4,1,0,0",
            "",
            "1 5 / 2 2 / 3 2 / 4 1",
        ),
        ("Failure number,Hours / 1,50 / 2,20 / 3,90", "", "50 / 20 / 90"),
        ("   time qty state / 0 130 2 F / 1 220 3 S", "", "130 F 2 / 220 S 3"),
        ("   time state / 3 130 F / 7 220 S / 9 300 F", "", "130 F / 220 S / 300 F"),
        ("x <- c(35,210,480)", "", "35 / 210 / 480"),
        ("np.array([1.5, 2.5, /  7])", "", "1.5 / 2.5 / 7"),
        ("[1]  35 210 / [3] 760", "", "35 / 210 / 760"),
        ("Lower Upper  Count / 0\t5\t3 / 5\t9\t1", "", "5 I 3 0 / 9 I 1 5"),
        ("von,bis / 0,10 / 10,20 / 20,30", "", "10 I 0 / 20 I 10 / 30 I 20"),
        ("pH,lower_bound_days,upper_bound_days / 7.5,0,1 / 6,2,inf", "", "1 I 0 / 2 S _"),
        ("time,state,entry / 34,F,33 / 20,S,", "", "34 F 33 / 20 S _"),
        ("Hours,Truncation Hours,Truncation Type / 34,33,Left / 20,5,Left", "", "34 33 / 20 5"),
        ("Installed,Observation start,Failed / 2020-01-01,2020-01-11,2020-01-31", "", "30 10"),
        ("Installed,Observation start,Failed / 2020-01-21,2020-01-11,2020-01-31", "", "10 0"),
        (
            "a,b,c / 1990,2005,2000 / 2002,,2000",
            "--columns installed=a,ended=b,entry=c --as-of 2010-06-30",
            "15 F 10 / 8 S 0",
        ),
        (CODED, "--states 0=S,2=L,3=I", "5 I 0 / 9 I 5 / 9 S _"),
        ("Hours,Status / 5,F / 6, / 7,lost", "--states blank=S,lost=S", "5 F / 6 S / 7 S"),
        ("Hours / 5 / 10 / 12", "--suspend-from 10", "5 F / 10 S / 12 S"),
        (HISTORIES, "--between-events", "30 F / 40 F / 20 S / 50 F / 5 S"),
        ("Hours / 90 / 30", "--between-events", "30 / 60"),
        (OUTAGES, "--columns item=Pump --between-events --as-of 2022-02-09", "10 F / 20 F / 5 S"),
        ("Unit,Date / a,2022-01-01 / b,2022-01-03 / a,2022-01-08 / b,2022-01-05", "--between-events", "7 / 2"),
        ("Unit,Installed,Failed / a,2022-01-01,2022-01-05 / a,2022-01-01,2022-01-25", "--between-events", "4 / 20"),
    ],
)
def test_read_with_no_warning(lines, flags, expected):
    (table,) = read_strictly(source(lines), options(flags))
    assert (rows(table), warnings(table)) == (expected, [])
    assert read(source(lines), options(flags)).clean


@pytest.mark.parametrize(
    ("lines", "given", "code", "flags", "expected"),
    [
        ("Stress,N / 300,12000 / 250,88000", "", "check-columns", "--columns time=N", "12000 / 88000"),
        ("Zeit,Stück / 10,3 / 20,7 / 35,1", "", "check-columns", "--columns count=Stück", "10 3 / 20 7 / 35 1"),
        ("Hours,Ende / 10,kaputt / 50,ok / 20,kaputt", "", "check-columns", "--columns state=Ende", None),
        (
            "Installed,Failed,Downtime (h) / 2020-01-01,2020-01-31,3 / 2020-01-05,2020-01-15,8",
            "",
            "check-columns",
            "--columns installed=Installed,ended=Failed",
            "30 / 10",
        ),
        (
            "Cycles / 112 / 260 / 371 / 1000 / 1000",
            "",
            "run-outs",
            "--suspend-from 1000",
            "112 F / 260 F / 371 F / 1000 S / 1000 S",
        ),
        (CODED, "--suspended 0", "states", "--states 0=S,2=L,3=F", "5 I 0 / 9 I 5 / 9 S _"),
        (HISTORIES, "", "repeated-events", "--columns item=Engine --between-events", "30 F / 40 F / 20 S / 50 F / 5 S"),
        (OUTAGES, "", "repeated-events", "--columns item=Pump --between-events", "10 / 20"),
        (
            "Hours,Inspected,Failed / 4,39,0 / 10,53,4 / 14,33,2",
            "",
            "check-columns",
            "--columns inspected=Inspected",
            "4 I 0 0 / 10 I 4 0 / 14 I 2 0 / 4 S 39 _ / 10 S 49 _ / 14 S 31 _",
        ),
        (
            "time,n.risk,n.event / 5,20,2 / 8,18,1 / 12,14,3",
            "",
            "check-columns",
            "--columns at_risk=n.risk",
            "5 F 2 / 8 F 1 / 12 F 3 / 8 S 3 / 12 S 11",
        ),
        (
            "Hours,Failures,Survivors / 10,2,48 / 20,3,45 / 30,1,40 / 40,4,36",
            "",
            "check-columns",
            "--columns remaining=Survivors",
            "10 F 2 / 20 F 3 / 30 F 1 / 40 F 4 / 30 S 4 / 40 S 36",
        ),
        ("Failures,Hours / 1,50 / 2,20 / 3,90 / 4,7", "", "check-columns", "--columns count=none", "50 / 20 / 90 / 7"),
        ("id,name / 1,ab / 2,cd / 3,ef / 4,gh", "", "check-columns", "--columns time=id", None),
        ("Hours,R / 100,0.95 / 200,0.85 / 500,0.6 / 1000,0.3", "", "curve", "--columns time=Hours", None),
    ],
)
def test_the_window_asks_what_the_command_warns_of(lines, given, code, flags, expected):
    (table,) = read_strictly(source(lines), options(given))
    assert any(note.code == code and note.level == "warning" and flags in note.text for note in table.notes)
    (question,) = read(source(lines), options(given)).questions
    (choice,) = (choice for choice in question.choices if choice.argument == flags)
    if expected:
        for settled in (options(f"{given} {flags}"), choice.applied_to(options(given))):
            assert rows(read(source(lines), settled).tables[0]) == expected
    (confirmed,) = read_strictly(source(lines), question.choices[-1].applied_to(options(given)))
    assert confirmed.sheet.time.tolist() == table.sheet.time.tolist()
    assert not any(note.text.startswith(question.text + " Add") for note in confirmed.notes)


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ("Hours,Grad / 5,80 / 9,80 / 2,120 / 3,120", "pooled"),
        ("Hours,TrunTime,TrunType / 5,100,Right / 9,100,Right", "truncation"),
    ],
)
def test_what_no_other_reading_would_mend_is_only_warned_of(lines, code):
    (table,) = read(source(lines)).tables
    assert warnings(table) == [code]
    assert "entry" not in table.columns


@pytest.mark.parametrize(
    ("lines", "flags", "message"),
    [
        ("t,rel / 50,0.9 / 100,0.8 / 150,0.75 / 200,0.6", "", "not a sample"),
        ("Year,Survival (%) / 1,98 / 2,95 / 3,88 / 4,71", "", "not a sample"),
        ("start,stop,E / 6,6,1 / 3,7,0", "--columns start=start --suspended 0", "state=none"),
        ("Start age,End age,State / 10,20,F / 35,60,S", "", "entry=Start age"),
        (CODED, "--states 0=S", "No state is given for “2”, “3”"),
        (CODED, "--states 7=S", "No row has the state “7”"),
        ("Hours,Failures,k / 5,2,9 / 9,1,8", "--columns at_risk=k", "line 2, “k” does not agree"),
        ("Hours,Failures,k / 5,2,9 / 9,x,7 / 10,1,5", "--columns at_risk=k --skip-bad-rows", "Correct line 3"),
        ("Hours,k / 5,9 / 9,8", "--columns remaining=k", "count=NAME"),
        ("Hours / 5", "--states 0=S", "state=NAME"),
        ("Hours,Count / 5,2 / 9,1", "--between-events", "one event in each row"),
        ("Start,End / 2022-01-01,2022-01-09 / 2022-01-05,2022-01-06", "--between-events", "by line: 3"),
        ("time,entry / 5,1 / 6,2 / 7,9", "", "Line 4: .*before its entry"),
    ],
)
def test_refusals_show_a_way_that_loses_nothing(lines, flags, message):
    with pytest.raises(WorkbenchError, match=message):
        read_strictly(source(lines), options(flags))


def test_a_reading_that_the_rows_contradict_is_not_offered():
    lines = "Time to failure,Time in service,State / 14,14,F / 91,40,S / 26,26,F / 150,40,S / 31,31,F / 72,40,S"
    (question,) = read(source(lines)).questions
    advice = [choice.argument for choice in question.choices] + [
        note.text for note in read_strictly(source(lines))[0].notes
    ]
    assert "time=Time in service" in advice[0]
    assert not any("entry=Time" in text for text in advice)


def extras(table):
    return {extra.name: [extra.text(row) for row in range(len(extra))] for extra in table.sheet.extras}


def test_other_columns_follow_their_rows():
    lines = "Serial,Hours,Supplier,Note / a,1,Acme,'=x / b,oops,Bolt, / c,3,Acme,é / d,4,Bolt,y"
    acme, bolt = read(source(lines), Options(skip_bad_rows=True)).tables
    assert extras(acme) == {"Serial": ["a", "c"], "Supplier": ["Acme", "Acme"], "Note": ["=x", "é"]}
    assert extras(bolt)["Serial"] == ["d"]
    assert acme.notes[0].text == "Split by “Supplier” into 2 data sets."
    (lives,) = read_strictly(source(OUTAGES), options("--columns item=Pump --between-events"))
    assert extras(lives) == {
        "Pump": ["A", "A"],
        "Start": ["2022-01-12", "2022-02-02"],
        "End": ["2022-01-13", "2022-02-04"],
    }


@pytest.mark.parametrize(
    ("lines", "headers"),
    [
        ("Qty,Miles,Status / 2,10,F", {"time": "Miles", "state": "Status", "count": "Qty"}),
        ("10,F / 20,S", {"time": "1", "state": "2"}),
        ("Hours,Failures / 0-10,2 / 10-20,3", {"time": "Hours", "start": "Hours", "count": "Failures"}),
        ("Shipped,Returned / 2024-01-01,2024-02-01", {"installed": "Shipped", "ended": "Returned"}),
    ],
)
def test_the_sheet_says_which_columns_were_read(lines, headers):
    assert read_strictly(source(lines))[0].sheet.headers == headers


@pytest.mark.parametrize(
    ("header", "is_stress"), [("celsius", True), ("Temp (°C)", True), ("Load", True), ("Pump", False)]
)
def test_levels_of_a_stress_in_order_are_not_the_histories_of_items(header, is_stress):
    reading = read(Source.from_text(accelerated_text().replace("celsius", header)))
    assert bool(reading.questions) != is_stress
    assert all(table.sheet.extras[0].holds_levels for table in reading.tables)
