"""Wildcards that the shell leaves alone, and outputs that must not replace one another."""

import json
import os
from pathlib import Path

import pytest

import workbench
from workbench.cli import main


def fit(*words):
    return main(["fit", *words, "--model", "exponential", "--method", "mle", "--json"])


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("*.csv", ["B2.csv", "run1.csv", "run2.csv", "run[1].csv"]),
        ("run?.csv", ["run1.csv", "run2.csv"]),
        ("run[12].csv", ["run1.csv", "run2.csv"]),
        ("run[1].csv", ["run[1].csv"]),
        ("lot [3]/*.csv", ["lot [3]/a.csv"]),
        ("*/a.csv", ["folder.csv/a.csv", "lot [3]/a.csv"]),
    ],
)
def test_wildcards_are_expanded(pattern, expected, folder, capsys):
    folder("run2.csv", "run1.csv", "run[1].csv", "B2.csv", "~$run1.csv", "lot [3]/a.csv", "folder.csv/a.csv")
    assert fit(pattern) == 0
    assert [Path(json.loads(line)["file"]).as_posix() for line in capsys.readouterr().out.splitlines()] == expected


def test_a_pattern_without_a_match_is_named_and_the_rest_goes_on(folder, capsys):
    folder("a.csv")
    assert fit("*.xlsx", "a.csv", "--save", "o.ppw") == 2
    assert "No file matches *.xlsx" in capsys.readouterr().err and Path("o-a.ppw").exists()
    assert fit("*.xlsx", "--save", "o.ppw") == 2 and not Path("o.ppw").exists()


def test_the_window_opens_one_match(folder, capsys):
    folder("a.csv", "b.csv")
    assert main(["*.csv"]) == 2 and "matches 2 files" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("inputs", "labels"),
    [
        ("a/data.csv b/data.csv other.csv", "a-data b-data other"),
        ("a/data.csv b/DATA.csv", "a-data b-DATA"),
        ("a/cafe\u0301.csv b/caf\u00e9.csv", "a-cafe\u0301 b-caf\u00e9"),
        ("data.csv data.txt", "data-csv data-txt"),
        ("a/x/data.csv b/x/data.csv data-1.csv", "data-2 data-3 data-1"),
        ("a/data.csv b/data.csv a-data.csv", "data-csv b-data a-data"),
    ],
)
def test_inputs_of_one_name_keep_their_own_outputs(inputs, labels, folder, capsys):
    folder(*inputs.split())
    assert fit(*inputs.split(), "--save", "o.ppw") == 0
    means = [workbench.open_project(f"o-{label}.ppw").result().mean for label in labels.split()]
    assert means == pytest.approx([20, 40, 60][: len(means)])
    assert f"goes to o-{labels.split()[0]}.ppw" in capsys.readouterr().err


def test_plots_and_reports_are_kept_apart_too(folder):
    folder("a/data.csv", "b/data.csv")
    assert fit("*/data.csv", "--plot", "p.svg", "--report", "r.html", "--bounds", "none", "--bootstrap", "0") == 0
    names = sorted(path.name for path in Path().glob("*-*"))
    assert names == ["p-a-data.svg", "p-b-data.svg", "r-a-data.html", "r-b-data.html"]


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("fit a.csv --plot o.pdf --report o.pdf", "would be one file"),
        ("fit a.csv --plot O.pdf --report ./sub/../o.PDF", "would be one file"),
        ("fit a.csv x-a.csv --plot o-x.pdf --report o.pdf", "would be one file"),
        ("plan --reliability 0.9 --plot o.pdf --report O.pdf", "would be one file"),
        ("fit table.html --report table.html", "over the input"),
        ("fit table.html --report TABLE.html", "over the input"),
        ("fit a.csv o-a.ppw --save o.ppw", "over the input"),
        ("fit a.csv --save link.ppw", "over the input"),
        ("fit a.csv --plot p.png --save a.csv", "End its name in .ppw"),
    ],
)
def test_a_clash_is_refused_before_anything_is_written(words, reason, folder, capsys):
    folder("a.csv", "x-a.csv", "table.html", "o-a.ppw", "sub/b.csv")
    os.link("a.csv", "link.ppw")
    before = contents()
    assert main(words.split()) == 2
    out, err = capsys.readouterr()
    assert reason in err and not out and contents() == before


def test_a_project_saved_over_itself_is_updated_and_says_so(folder, capsys):
    folder("a.csv")
    assert fit("a.csv", "--save", "p.ppw") == 0 and not capsys.readouterr().err
    assert main(["fit", "p.ppw", "--model", "normal", "--json", "--save", "p.ppw"]) == 0
    assert "in place of the saved one" in capsys.readouterr().err
    assert workbench.open_project("p.ppw").result().model == "normal"
