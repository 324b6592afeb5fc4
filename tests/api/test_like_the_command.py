"""The API offers every option of the command, gives the same answers, and advises its own arguments."""

import ast
import json
import re
import shlex
from inspect import signature
from pathlib import Path

import pytest

import workbench
from workbench import DemonstrationPlan, Result, WorkbenchError
from workbench.api.wording import RENAMED, in_python
from workbench.bundled import bundled
from workbench.cli import main
from workbench.cli.fit_options import fit_parser
from workbench.cli.plan_command import plan_parser
from workbench.storage.project_file import load_project

EXAMPLES = bundled("resources") / "examples"
METHODS = {"json": "to_dict", "plot": "write_plot", "plot_kind": "write_plot", "report": "write_report", "save": "save"}


def arguments_of(*functions):
    return {name for function in functions for name in signature(function).parameters}


@pytest.mark.parametrize(
    ("parser", "functions", "outcome"),
    [
        (fit_parser(), (workbench.read_data, workbench.fit, Result.forecast), Result),
        (plan_parser(), (workbench.plan_test,), DemonstrationPlan),
    ],
    ids=["fit", "plan"],
)
def test_every_option_has_a_counterpart(parser, functions, outcome):
    options = {option.replace("-", "_") for option in re.findall(r"\[--([a-z-]+)", parser.format_usage())}
    offered = arguments_of(*functions) | {option for option, method in METHODS.items() if hasattr(outcome, method)}
    assert len(options) > 15
    assert sorted(option for option in options if RENAMED.get(option, option) not in offered) == []


@pytest.mark.parametrize(
    ("file", "flags", "reading", "fitting"),
    [
        (
            "magnetron",
            "--model summation --split 36.7,1630 --free gamma2 --set beta1=0.69 --part-names A,B,C --ranks mean "
            "--ties highest --alpha 0.1 --at 28 --mission 100 --required 0.8 --bounds none --paper lognormal",
            {},
            {
                "model": "summation",
                "split": [36.7, 1630],
                "free": ["gamma2"],
                "held": {"beta1": 0.69},
                "part_names": list("ABC"),
            }
            | {
                "ranks": "mean",
                "ties": "highest",
                "alpha": 0.1,
                "at": [28],
                "mission": 100,
                "required": 0.8,
                "paper": "lognormal",
            },
        ),
        (
            "magnetron",
            "--method mle --bounds likelihood --sides lower --confidence 0.95 --b-life 1,50 --exclude 1,4-5 "
            "--suspend-from 1300 --decimal point",
            {"suspend_from": 1300, "decimal": "point"},
            {
                "method": "mle",
                "bounds": "likelihood",
                "sides": "lower",
                "confidence": 0.95,
                "b_life": [1, 50],
                "exclude": [1, 4, 5],
            },
        ),
        ("ten_machines", "--bounds bootstrap --bootstrap 59", {}, {"bounds": "bootstrap", "bootstrap": 59}),
        ("lecture_weibull_5", "--rank-models --bounds none", {}, {"rank_models": True}),
        (
            "diesel_engines",
            "--mode B --method auto --bounds fisher",
            {},
            {"mode": "B", "method": "auto", "bounds": "fisher"},
        ),
        (
            "diesel_engines",
            "--model competing --no-by-mode --families weibull,lognormal --max-shape 9 --method mle --bounds none",
            {},
            {
                "model": "competing",
                "by_mode": False,
                "families": ["weibull", "lognormal"],
                "max_shape": 9,
                "method": "mle",
            },
        ),
        ("lecture_weibull_15", "--grouped --bounds none", {}, {"grouped": True}),
        ("warranty_returns", "--nevada exact --bounds none", {"nevada": "exact"}, {}),
    ],
)
def test_the_answer_and_the_saved_project_are_the_commands(file, flags, reading, fitting, capsys, tmp_path):
    path, saved = EXAMPLES / f"{file}.csv", tmp_path / "command.ppw"
    assert main(["fit", str(path), "--bootstrap", "0", *flags.split(), "--json", "--save", str(saved)]) == 0
    expected = json.loads(capsys.readouterr().out)
    del expected["file"]
    expected["notes"] = [note | {"text": in_python(note["text"])} for note in expected["notes"]]
    result = workbench.fit(workbench.read_data(path, **reading), **fitting)
    assert result.to_dict() == expected
    result.save(tmp_path / "api.ppw")
    assert load_project(tmp_path / "api.ppw") == load_project(saved)


def test_a_forecast_is_the_commands(capsys):
    path = EXAMPLES / "pump_fleet.csv"
    flags = "--as-of 2025-06-30 --method mle --forecast 30 --periods 3 --warranty 900 --ship 5,9 --failure-cost 42"
    assert main(["fit", str(path), *flags.split(), "--spares", "0.99", "--json"]) == 0
    result = workbench.fit(workbench.read_data(path, as_of="2025-06-30"), method="mle")
    periods = result.forecast(30, 3, warranty=900, ship=[5, 9], cost=42, spares=0.99).forecast_periods
    assert periods == json.loads(capsys.readouterr().out)["forecast"] and result.forecast_periods == []


def test_a_plan_is_the_commands(capsys, tmp_path):
    flags = "--b-life 10 --at 900 --beta 2 --units 12 --failures 1 --acceleration 3 --true-eta 9000 --unit km"
    assert main(["plan", *flags.split(), "--save", str(tmp_path / "command.ppw")]) == 0
    plan = workbench.plan_test(
        b_life=10, at=900, beta=2, units=12, failures=1, acceleration=3, true_eta=9000, unit="km"
    )
    assert f"{plan}\n" == capsys.readouterr().out
    plan.save(tmp_path / "api.ppw")
    assert load_project(tmp_path / "api.ppw") == load_project(tmp_path / "command.ppw")


@pytest.mark.parametrize(
    ("advice", "expected"),
    [
        ("Add --decimal comma (1.5).", 'Add decimal="comma" (1.5).'),
        ("(--method mle --set beta=2).", '(method="mle", held={"beta": 2}).'),
        ('Add --columns "time=Hours, total,state=3" (x)', 'Add columns={"time": "Hours, total", "state": "3"} (x)'),
        ("Add --states=-1=L,0=F.", 'Add states={"-1": "L", "0": "F"}.'),
        ("Add --suspended '$'\"'\"'s'.", 'Add suspended="$\'s".'),
        ("Add --suspended . (x)", 'Add suspended="." (x)'),
        ("add --suspend-from 1e+07; or --skip-bad-rows.", "add suspend_from=1e+07; or skip_bad_rows=True."),
        ("leave it out (--exclude 37-46) or (--exclude 3)", "leave it out (exclude=range(37, 47)) or (exclude=[3])"),
        ("No failure has the mode a --b.", "No failure has the mode a --b."),
        ("Use --no-by-mode. In --columns use “--as-of”.", "Use by_mode=False. In `columns` use “--as-of”."),
    ],
)
def test_advice_is_reworded(advice, expected):
    assert in_python(advice) == expected


def test_all_advice_in_the_source_names_an_argument():
    known = arguments_of(workbench.read_data, workbench.fit, workbench.plan_test, Result.forecast)
    package, advised = Path(workbench.__file__).parent, set()
    for layer in ("tables", "stats", "project", "analysis", "reports", "scripting"):
        for file in (package / layer).rglob("*.py"):
            for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Constant) and isinstance(node.value, str):
                    advised |= set(re.findall(r"(?<![\w-])--[a-z][a-z-]*[a-z]", node.value))
    assert len(advised) > 30
    advised &= set(re.findall(r"--[a-z-]+", fit_parser().format_usage() + plan_parser().format_usage()))
    assert [option for option in advised if re.match(r"`?(\w*)", in_python(option))[1] not in known] == []


AMBIGUOUS = [
    "Hours;State\n1,234;F\n2,345;F\n3,456;S",
    "Hours,Event\n10,1\n20,0\n35,1",
    "Hours,Status\n10,-1\n20,0\n35,0",
    "Hours,Status\n10,it's out\n20,$ paid\n35,$ paid",
    'Pump "A" ($),Motor 50%\n41,17\n12,90\n65,33',
    "Installed,Failed\n01/02/2024,03/04/2024\n05/01/2024,06/07/2024\n02/02/2024,",
]


@pytest.mark.parametrize("table", AMBIGUOUS)
def test_each_way_out_of_an_ambiguous_table_works_from_python_as_in_the_command(table, tmp_path, capsys):
    path = tmp_path / "table.csv"
    path.write_text(table, encoding="utf-8")

    def ways(message, start):
        return re.findall(rf"(?:Add|; or) ({start}.*?) \((?=[“A-Z\d])", message)

    def follow(options, flags):
        status, (out, err) = main(["fit", str(path), *flags, "--json", "--model", "exponential"]), capsys.readouterr()
        try:
            found = workbench.read_data_sets(path, **options)
        except WorkbenchError as error:
            assert status == 2 and "--" not in str(error)
            pairs = list(zip(ways(str(error), r"\w+="), ways(err, "--"), strict=True))
            assert pairs
            return sum(follow(options | eval(f"dict({way})"), flags + shlex.split(typed)) for way, typed in pairs)
        means = [json.loads(line)["mean"] for line in out.splitlines()]
        assert [workbench.fit(data, "exponential").mean for data in found] == means
        return 1

    assert follow({}, []) > 1


def test_notes_advise_arguments_wherever_they_show():
    data = workbench.read_data({"hours": [90, 140, 210, 26, 37, 52], "celsius": [80, 80, 80, 110, 110, 110]})
    result = workbench.fit(data)
    for text in (data.notes[0].text, result.notes[0].text, result.to_dict()["notes"][0]["text"], str(result)):
        assert 'stress={"celsius": LAW}' in " ".join(text.split()) and "--" not in text
    assert "--" not in result._repr_html_() + data._repr_html_()
    assert "pooled" not in [note.code for note in result.refit(stress={"celsius": "arrhenius"}).notes]
