"""Tables as maintenance systems and test labs save them: states in remarks and marks, meters, totals, placeholders."""

import pytest

from tests.tables.test_layouts import options, rows, source
from tests.tables.test_readings import extras, warnings
from workbench.errors import WorkbenchError
from workbench.tables import read, read_strictly

SAMPLES = "Probe;Stunden / P1;412 / P2;1287 / P3;655 / P4;2210"
FLEET = "Installed,Failed / 2024-01-01,2024-01-11 / 2024-01-01,{0} / 2024-01-11,{0}"


@pytest.mark.parametrize(
    ("lines", "flags", "expected"),
    [
        ("Hours / 40 / >50 / 60 S / 70 (susp) / 80+", "", "40 F / 50 S / 60 S / 70 S / 80 S"),
        ("<20 / 40 / 55", "", "20 I 0 / 40 F _ / 55 F _"),
        ("Interval;n / (0, 10];2 / (10, 20];3 / (20, Inf);5", "", "10 I 2 0 / 20 I 3 10 / 20 S 5 _"),
        ("Hours,41,12,65 / State,F,S,F", "", "41 F / 12 S / 65 F"),
        ("Hours,State,,Beta,2.1 / 41,F,,Eta,90 / 12,S / 65,F / 80,F", "", "41 F / 12 S / 65 F / 80 F"),
        (f"{SAMPLES} / Mittelwert;1141 / Streuung;803", "", "412 / 1287 / 655 / 2210"),
        (f"{SAMPLES} / ;4564", "", "412 / 1287 / 655 / 2210"),
        (f"{SAMPLES} / Reserve;1150", "", "412 / 1287 / 655 / 2210 / 1150"),
        ("Installed,Failed / 20240101,20240111 / 20240201,20240301 / 20240105,20240106", "", "10 / 29 / 1"),
        *(
            (FLEET.format(blank), "--as-of 2024-01-31", "10 F / 30 S / 20 S")
            for blank in ("9999-12-31", "00.00.0000", "1900-01-01 00:00:00", "Running")
        ),
        ("Start,End / 100.1,130.3 / 50,170", "--columns origin=Start", "30.2 / 120"),
        ("Start,End / 123456789.1,123456800.3 / 1e-12,1e18", "--columns origin=Start", "11.2 / 1e+18"),
        ("Hours / 10.2 / 30.1 / 50", "--between-events", "10.2 / 19.9 / 19.9"),
        ("Hours,State,Other / 10,F,5 / 20,S,7", "--columns suspended_time=Other", "10 F / 20 S / 5 S / 7 S"),
        (
            "Hours,Failed,Suspended / 10,1,0 / 20,0,1",
            "--columns suspended_count=Suspended",
            "10 F 1 / 20 F 0 / 10 S 0 / 20 S 1",
        ),
        ("Hours,Failed,Left over / 10,1,8 / 20,0,8", "--columns remaining=3", "10 F 1 / 20 F 0 / 20 S 8"),
        ("Hours,Failures,So far / 10,1,1 / 20,3,4 / 30,4,8 / 40,2,10", "", "10 1 / 20 3 / 30 4 / 40 2"),
        ("Hours,State,Cost ($) / 41,F,23 / 128,F,121 / 65,S,0 / 221,F,45", "", "41 F / 128 F / 65 S / 221 F"),
        ("Model year,Mileage / 2019,4100 / 2021,900", "", "4100 / 900"),
        ("Hours,Notes / 41, / 12,see photo / 65,suspension arm", "", "41 / 12 / 65"),
    ],
)
def test_read_with_no_warning(lines, flags, expected):
    (table,) = read_strictly(source(lines), options(flags))
    assert (rows(table), warnings(table)) == (expected, [])


@pytest.mark.parametrize(
    ("lines", "answers", "expected"),
    [
        (
            "Hours,Failure date / 41,2024-01-05 / 12, / 65,2024-03-01",
            ['--columns "state=Failure date" --suspended blank'],
            "41 F / 12 S / 65 F",
        ),
        (
            "Miles,Claim no / 41,CL101 / 12, / 65,CL207",
            ['--columns "state=Claim no" --suspended blank'],
            "41 F / 12 S / 65 F",
        ),
        (
            'Hours,Notes / 41, / 12,"Stopped, no failure" / 65,leak / 70,run-out',
            ['--columns state=Notes --suspended "run out,stopped, no failure" --states blank=F'],
            "41 F / 12 S / 65 F / 70 S",
        ),
        (
            "Hours,Cause / 41,Seal / 12,Preventive change / 65,Unscheduled",
            ['--suspended "preventive change"'],
            "41 F Seal / 12 S _ / 65 F Unscheduled",
        ),
        ("Hours,Result / 41,FAIL / 12,PASS", ["--states pass=S"], "41 F / 12 S"),
        ("Hours,Status / 41,F / 12,S / 5,Sold / 9,sold", ["--states sold=S"], "41 F / 12 S / 5 S / 9 S"),
        ("Hours / 41 / 12* / 65", ["--states starred=S"], "41 F / 12 S / 65 F"),
        ("Hours / 41 / (12) / 65", ["--states bracketed=S"], "41 F / 12 S / 65 F"),
        (
            "Installed,Failed,Last seen / 2024-01-01,2024-01-11, / 2024-01-01,,2024-01-21",
            ['--columns "last_seen=Last seen"'],
            "10 F / 20 S",
        ),
        (
            "Hours at failure,Current hours / 41,60 / ,12 / 65,70 / 90,200 / ,150",
            ['--columns "time=Hours at failure,last_seen=Current hours"'],
            "41 F / 12 S / 65 F / 90 F / 150 S",
        ),
        (
            "km on,km off / 0,410 / 900,1020 / 3000,3650 / 1500,2400",
            ['--columns "origin=km on,time=km off"'],
            "410 / 120 / 650 / 900",
        ),
        (
            "Hours,Kumuliert / 100,1 / 200,4 / 300,8 / 450,17",
            ["--columns cumulative=Kumuliert"],
            "100 1 / 200 3 / 300 4 / 450 9",
        ),
        (
            "Hours,Survivors / 0,100 / 10,98 / 25,93 / 60,80",
            ["--columns remaining=Survivors"],
            "0 F 0 / 10 F 2 / 25 F 5 / 60 F 13 / 60 S 80",
        ),
        ("Time,Gap / 41,41 / 53,12 / 118,65 / 148,30", ["--columns time=Gap"], "41 / 12 / 65 / 30"),
        (
            "Date,Duration (h) / 2024-01-01,2 / 2024-01-11,8 / 2024-01-31,1 / 2024-02-05,4 / 2024-03-01,3",
            ["--columns item=none,ended=Date --between-events"],
            "10 / 20 / 5 / 25",
        ),
        (
            "Hours,Code / 41,1 / 12,0 / 65,2 / 30,1 / 90,0",
            ["--columns state=Code", "--suspended 0", "--states 0=S,1=F,2=L"],
            "41 F _ / 12 S _ / 65 I 0 / 30 F _ / 90 S _",
        ),
    ],
)
def test_the_answers_on_offer_lead_to_the_right_reading(lines, answers, expected):
    chosen = options("")
    for answer in answers:
        (question,) = read(source(lines), chosen).questions
        chosen = {choice.argument: choice for choice in question.choices}[answer].applied_to(chosen)
    for settled in (chosen, options(" ".join(answers))):
        assert rows(read_strictly(source(lines), settled)[0]) == expected


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ("Life,Unit / 410,hours / 12,days / 650,hours", "mixed-units"),
        ("Hours / 41 / 12 / 65 / 30 / 52 / 200", "total-row"),
        ("Hours,Failed,Suspended,Cause / 10,2,0,Seal / 20,3,4,Preventive / 30,1,7,Seal", "states"),
    ],
)
def test_warned_of(lines, code):
    assert warnings(read_strictly(source(lines))[0]) == [code]


@pytest.mark.parametrize(
    ("lines", "flags", "message"),
    [
        ("Failures / 41 / 12 / Suspensions / 65", "", "F or S in each row.$"),
        ("Hours / 41 / 1.2k / 65 / 3k", "", "only 4, so a fit without them may mislead"),
        ("Hours,k / 5,2 / 9,1", "--columns cumulative=k", "line 3, the running total"),
        ("Hours,State,Failures,k / 10,F,2,50 / 20,S,3,48", "--columns at_risk=k", "Both “State” and the totals"),
        ("Installed,Failed,k / 2024-01-01,2024-02-01,5", "--columns start=k", "start goes with a column of times"),
        ("Installed,Failed,k / 2024-01-01,2024-02-01,5", "--columns origin=k", "meter .* not with dates"),
        ("a,b / 5,9 / 9,1", "--columns origin=a,time=b", "Line 3: The meter at installation"),
        ("Installed,Failed / 1900-01-01,2024-01-01 / 2023-01-01,2024-01-01", "", "Line 2: The in-service date"),
    ],
)
def test_refused(lines, flags, message):
    with pytest.raises(WorkbenchError, match=message):
        read_strictly(source(lines), options(flags))


def test_columns_that_were_converted_stay_in_the_sheet():
    lines = "On,Off,Failure date / 100,130,2024-01-05 / 50,170,"
    flags = '--columns "origin=On,time=Off,state=Failure date" --suspended blank'
    (table,) = read_strictly(source(lines), options(flags))
    assert extras(table) == {"On": ["100", "50"], "Off": ["130", "170"], "Failure date": ["2024-01-05", ""]}


@pytest.mark.parametrize("columns", ["time=Hours,group=Hours", "group=Hours,time=Hours"])
def test_the_order_in_which_roles_are_named_does_not_matter(columns):
    tables = read_strictly(source("Hours / 5 / 9 / 5"), options(f"--columns {columns}"))
    assert [rows(table) for table in tables] == ["5 / 5", "9"]
