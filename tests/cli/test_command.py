import json
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
from pytest import approx

from workbench.bundled import bundled
from workbench.cli import main
from workbench.examples import open_example
from workbench.storage.project_file import save_project

EXAMPLES = bundled("resources") / "examples"
MAGNETRON = [str(EXAMPLES / "magnetron.csv"), "--model", "summation", "--split", "36.7,1630"]


@pytest.fixture
def fit(capsys):
    def run(*arguments):
        status = main(["fit", *map(str, arguments), "--json"])
        out, err = capsys.readouterr()
        return status, [json.loads(line, parse_constant=pytest.fail) for line in out.splitlines()], err

    return run


def test_the_json_keeps_its_keys(fit):
    status, (result,), _ = fit(*MAGNETRON, "--at", "28", "--b-life", "10", "--bootstrap", "39")
    assert status == 0
    assert result.keys() >= {
        *("units", "failures", "suspensions", "model", "method", "parameters", "bounds", "r"),
        *("loglik", "aicc", "bic", "mean", "ks", "at", "b_life", "notes"),
    }
    assert result["ks"].keys() == {"rejected", "d", "at", "alpha", "critical", "accepted", "p"}
    assert (result["ks"]["d"], result["ks"]["accepted"], result["r"]) == (approx(0.071, abs=5e-4), True, None)
    assert result["at"][0]["bounds"][0] < result["at"][0]["reliability"] < result["at"][0]["bounds"][1]
    assert result["ks"]["p"] > 0.05 and "zero-time" in [note["code"] for note in result["notes"]]


def test_a_saved_project_repeats_its_analysis_and_options_change_it(fit, tmp_path):
    _, (first,), _ = fit(*MAGNETRON, "--set", "beta3=20", "--save", tmp_path / "m.ppw")
    assert fit(tmp_path / "m.ppw")[1][0]["parameters"] == first["parameters"]
    assert fit(tmp_path / "m.ppw", "--model", "lognormal")[1][0]["parameters"].keys() == {"mu", "sigma"}


def test_a_batch_goes_on_past_a_bad_file_and_names_its_outputs(fit, tmp_path):
    (tmp_path / "bad.csv").write_text("time\n5\nsoon\n9\n")
    status, results, said = fit(
        tmp_path / "bad.csv", EXAMPLES / "ten_machines.csv", "--method", "mle", "--plot", tmp_path / "plot.svg"
    )
    assert (status, [result["units"] for result in results]) == (2, [10])
    assert all(words in said.lower() for words in ("bad.csv", "line 3", "soon"))
    assert [path.name for path in tmp_path.glob("*.svg")] == ["plot-ten_machines.svg"]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ("--confidence 90", "between 50% and 99.999%"),
        ("--b-life 100", "between 0 and 100"),
        ("--split 1630,36.7", "rising order"),
        ("--model normal --split 50", "does not take"),
        ("--model summation --parts 7", "2, 3 or 4"),
        ("--mode seal", "No failure has the mode"),
        ("--set beta=nan", "ordinary number"),
        ("--method mle --plot no/such/folder/p.png", "does not exist"),
        ("--method mle --plot p.gif", ".png, .pdf or .svg"),
        ("--save data.csv", "End its name in .ppw"),
    ],
)
def test_bad_options_get_a_sentence(fit, options, reason):
    status, _, said = fit(EXAMPLES / "magnetron.csv", *options.split())
    assert status == 2 and reason in said


def test_what_does_not_apply_is_null(fit):
    _, (result,), _ = fit(
        EXAMPLES / "diesel_engines.csv", "--model", "defective", "--set", "fraction=0.5", "--b-life", "60"
    )
    assert (result["mean"], result["b_life"][0]["time"], result["ks"]["accepted"], result["ks"]["p"]) == (None,) * 4


def test_competing_risks_follow_labelled_modes_unless_told_otherwise(fit):
    engines = (EXAMPLES / "diesel_engines.csv", "--method", "mle")
    together, mode_b = fit(*engines, "--model", "competing")[1][0], fit(*engines, "--mode", "B")[1][0]
    assert (together["part_names"], together["parameters"]["eta2"]) == (["A", "B"], approx(mode_b["parameters"]["eta"]))
    assert fit(*engines, "--model", "competing", "--parts", "2", "--no-by-mode")[1][0]["part_names"] == [
        "Early",
        "Late",
    ]


def test_the_summary_is_readable(capsys):
    assert main(["fit", *MAGNETRON]) == 0
    assert "KS: D = 0.071" in capsys.readouterr().out


def test_a_report_needs_no_display_and_no_qt(tmp_path):
    shutil.copy(EXAMPLES / "ten_machines.csv", tmp_path)
    script = "import sys; from workbench.cli import main; sys.exit(main(sys.argv[1:]) or 'PySide6' in sys.modules)"
    command = [
        sys.executable,
        "-W",
        "error",
        "-c",
        script,
        "fit",
        "ten_machines.csv",
        "--method",
        "mle",
        "--report",
        "r.pdf",
    ]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=False).returncode == 0
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_by_mode_can_be_turned_off_in_a_saved_project(tmp_path, capsys):
    saved = str(tmp_path / "modes.ppw")
    engines = str(EXAMPLES / "diesel_engines.csv")
    assert main(["fit", engines, "--model", "competing", "--method", "mle", "--save", saved]) == 0
    capsys.readouterr()
    assert main(["fit", saved, "--no-by-mode", "--parts", "2", "--bounds", "none", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["part_names"] == ["Early", "Late"]
    assert main(["fit", saved, "--split", "100"]) == 2
    refusal = capsys.readouterr().err
    assert "labelled failure modes" in refusal and "--no-by-mode" in refusal and "None" not in refusal


def test_the_json_has_the_ranking_the_decisions_and_a_level_for_each_note(tmp_path, capsys):
    project = open_example("magnetron")
    costs = project.dataset.settings.with_questions(cost_failure=1000, cost_per_test_time=0.5, cost_planned=100)
    save_project(project.with_dataset(replace(project.dataset, settings=costs)), tmp_path / "costs.ppw")
    assert main(["fit", str(tmp_path / "costs.ppw"), "--rank-models", "--part-names", "A,B,C", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["models"][0]["model"], result["models"][-1]["standing"]) == ("gamma", "boundary")
    assert result["part_names"] == ["A", "B", "C"] and result["likelihood_fit"]["loglik"] > result["loglik"]
    assert result["decisions"]["burn_in"]["age"] > 0 and result["decisions"]["replacement"]["cost_rate"] > 0
    levels = {note["code"]: note["level"] for note in result["notes"]}
    assert (levels["not-supported"], levels["zero-time"]) == ("warning", "info")


@pytest.mark.parametrize(
    ("options", "verdict"), [([], "bootstrap p = "), (["--model", "summation", "--method", "mle"], "No verdict")]
)
def test_the_summary_runs_the_bootstrap_where_it_is_quick_and_otherwise_gives_no_verdict(options, verdict, capsys):
    assert main(["fit", str(EXAMPLES / "magnetron.csv"), *options]) == 0
    assert verdict in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "kind"), [([], None), (["--bounds", "auto"], "bootstrap"), (["--sides", "lower"], "bootstrap")]
)
def test_json_waits_for_bootstrap_bounds_only_if_an_option_speaks_of_them(options, kind, capsys):
    assert main(["fit", str(EXAMPLES / "magnetron.csv"), "--json", *options]) == 0
    assert json.loads(capsys.readouterr().out)["bounds_method"] == kind


def test_excluded_rows_are_left_out_and_listed(tmp_path, capsys):
    (tmp_path / "all.csv").write_text("time\n1\n20\n31\n45\n52\n900\n950\n")
    (tmp_path / "kept.csv").write_text("time\n20\n31\n45\n52\n")
    report = tmp_path / "report.html"
    assert (
        main(
            [
                "fit",
                str(tmp_path / "all.csv"),
                "--exclude",
                "1,6-7",
                "--json",
                "--bounds",
                "none",
                "--report",
                str(report),
            ]
        )
        == 0
    )
    assert main(["fit", str(tmp_path / "kept.csv"), "--json"]) == 0
    excluding, kept = map(json.loads, capsys.readouterr().out.splitlines())
    assert (excluding["parameters"], excluding["excluded"], kept["excluded"]) == (kept["parameters"], [1, 6, 7], [])
    assert "Excluded from the analysis: 3 rows (1, 6-7)." in report.read_text(encoding="utf-8")
    assert main(["fit", str(tmp_path / "all.csv"), "--exclude", "8"]) == 2
    assert "the data have 7 rows" in capsys.readouterr().err


def test_a_reading_option_on_a_project_is_said_to_have_no_effect(tmp_path, capsys):
    save_project(open_example("lecture_weibull_5"), tmp_path / "five.ppw")
    assert main(["fit", str(tmp_path / "five.ppw"), "--json"]) == 0 and not capsys.readouterr().err
    assert main(["fit", str(tmp_path / "five.ppw"), "--json", "--suspend-from", "100"]) == 0
    assert "no effect: --suspend-from." in capsys.readouterr().err
