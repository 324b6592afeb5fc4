"""`workbench plan` and `workbench.plan_test`."""

import json

import pytest
from matplotlib.figure import Figure
from pytest import approx

import workbench
from workbench.bundled import bundled
from workbench.cli import main
from workbench.cli.plan_command import plan_parser
from workbench.storage.project_file import load_project

GOAL = "--reliability 0.9 --at 100"


def run(capsys, options):
    try:
        status = main(["plan", *options.split()])
    except SystemExit as stop:
        status = stop.code
    printed = capsys.readouterr()
    return status, " ".join((printed.err if status else printed.out).split())


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--reliability 0.9", "Test 22 units: if none fails, you have shown 90% reliability with 90% confidence."),
        ("--reliability 0.999999999", "Test 2,302,585,092 units: if none fails, you have shown 99.9999999% rel"),
        (f"{GOAL} --confidence 0.95 --beta 1.5 --units 20 --unit h", "20 units for 126.5 h each"),
        ("--b-life 10 --at 100 --acceleration 4 --failures 1", "38 units for 25 each on the accelerated test"),
        (f"{GOAL} --beta 2 --time 50", "a higher β weakens the claim. If β is really 2.5"),
        (f"{GOAL} --beta 2 --time 200", "a lower β weakens the claim. If β is really 1.5"),
        (f"{GOAL} --acceleration 3 --time 33.34", "22 units for 33.34 each"),
        (f"{GOAL} --beta 2", "a wrong β does not change the claim"),
        (f"{GOAL} --beta 1.5 --units 20 --failed 0", "The finished test passed"),
        (f"{GOAL} --units 21 --time 100 --failed 0", "did not show the goal: 21 units for 100, with 0 failures"),
        (f"{GOAL} --units 22 --time 50 --failed 0", "90% reliability at 50 with 90% confidence. Without β, it says"),
        (f"{GOAL} --beta 2 --units 3 --time 50 --failed 3", "Every unit failed"),
    ],
)
def test_what_is_said(capsys, options, said):
    status, printed = run(capsys, options)
    assert status == 0 and said in printed


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("", "Give one goal"),
        (f"{GOAL} --mean 5", "Give one goal"),
        ("--mean 5", "needs the Weibull shape"),
        ("--mean 5 --at 4 --beta 1", "has no age"),
        ("--b-life 10", "needs its age"),
        ("--reliability 1", "No test can show"),
        ("--reliability 90", "as a fraction"),
        ("--reliability nan", "not a plain number"),
        ("--reliability 0.9 --confidence 1", "No test can give"),
        ("--reliability 0.9999999999999", "more than 1,000,000,000,000 units"),
        ("--reliability 0.9 --beta 2 --time 5", "Give the age"),
        (f"{GOAL} --time 48", "needs the Weibull shape"),
        (f"{GOAL} --true-eta 48", "needs the Weibull shape"),
        (f"{GOAL} --units 20", "only 87.8%. Test 22"),
        (f"{GOAL} --unit 20", "use --units"),
        (f"{GOAL} --beta 0", "β must be"),
        (f"{GOAL} --beta 2 --units 2 --failures 2", "at least 3 units"),
        (f"{GOAL} --beta 2 --units 2.5", "not a whole number"),
        (f"{GOAL} --beta 2 --units 5 --time 9", "Give the time or the units"),
        (f"{GOAL} --beta 2 --units 5 --time 9 --failed 6", "cannot come from 5 units"),
        (f"{GOAL} --beta 900 --time 1", "Test for longer"),
        (f"{GOAL} --failures 3e9", "from 0 to 1,000,000"),
        (f"{GOAL} --save plan.txt", "End its name in .ppw"),
    ],
)
def test_what_is_refused(capsys, options, said):
    status, printed = run(capsys, options)
    assert status == 2 and said in printed


def test_the_files_the_json_and_the_api_agree(capsys, tmp_path):
    files = f"--save {tmp_path}/a.ppw --plot {tmp_path}/a.svg --plot-kind beta --report {tmp_path}/a.html"
    printed = json.loads(run(capsys, f"{GOAL} --beta 2 --time 50 --true-eta 900 --failed 1 --json {files}")[1])
    plan = workbench.plan_test(reliability=0.9, at=100, beta=2, time=50, true_eta=900, failed=1)
    assert printed == plan.to_dict() and (plan.units, plan.time) == (88, 50) and not printed["finished"]["passed"]
    assert plan.confidence == approx(1 - 0.9 ** (88 / 4)) and plan.pass_probability == printed["pass_probability"]
    assert load_project(tmp_path / "a.ppw").demonstration.true_eta == 900
    assert "Test 88 units for 50 each" in (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "<svg" in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "options",
    [
        {"reliability": 0.999999999},
        {"reliability": 0.001, "confidence": 0.01},
        {"reliability": 0.999999999, "at": 1e9, "beta": 0.2, "units": 10**11, "failures": 10**6},
        {"mean": 5, "beta": 1000, "time": 500, "true_eta": 1e-50},
        {"mean": 5, "beta": 0.01, "time": 1, "true_eta": 1e90},
        {"b_life": 1, "at": 5, "beta": 3, "units": 1, "failed": 1, "unit": "$x^$"},
    ],
)
def test_extreme_plans_are_printed_and_drawn(options):
    plan = workbench.plan_test(**options)
    assert "nan" not in str(plan) and json.dumps(plan.to_dict(), allow_nan=False)
    for kind in ("size", "passing", "beta") if "beta" in options else ("size", "passing"):
        figure = plan.draw(kind, Figure(figsize=(5, 3), dpi=40))
        figure.draw_without_rendering()
        assert figure.axes


def test_every_option_is_documented():
    manual = (bundled("docs") / "test-plan.md").read_text(encoding="utf-8")
    options = [word.strip("[]") for word in plan_parser().format_usage().split() if word.startswith("[--")]
    assert options and [option for option in options if option not in manual] == []
