import json

import numpy as np
import pytest
from pytest import approx

import workbench
from workbench.bundled import bundled
from workbench.cli.command import main

PUMPS = [str(bundled("resources") / "examples" / "pump_fleet.csv"), "--as-of", "2025-06-30", "--method", "mle"]


def printed(capsys, *words):
    assert main(["fit", *words, "--json", "--bootstrap", "39"]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_json_and_a_saved_project_that_repeats_it(capsys, tmp_path):
    saved = str(tmp_path / "pumps.ppw")
    asked = ["--forecast", "30", "--periods", "2", "--failure-cost", "10", "--ship", "5", "--spares", "0.95"]
    first, second = printed(capsys, *PUMPS, *asked, "--save", saved)["forecast"]
    assert (first["end"], second["date"]) == (30, "2025-08-29")
    assert second["cumulative"] == approx(first["expected"] + second["expected"]) == second["cost"] / 10
    assert second["bounds"][0] < second["cumulative"] < second["bounds"][1] == second["spares"]
    assert printed(capsys, saved)["forecast"] == [first, second]
    assert "forecast" not in printed(capsys, *PUMPS)


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ([*PUMPS, "--periods", "3"], "Add --forecast"),
        ([*PUMPS, "--forecast", "-1"], "above 0"),
        ([*PUMPS, "--forecast", "1", "--back-test", "2"], "needs a warranty chart"),
        ([str(bundled("resources") / "examples" / "magnetron.csv"), "--forecast", "1"], "no working units"),
    ],
)
def test_refusals(capsys, words, told):
    assert main(["fit", *words]) == 2 and told in capsys.readouterr().err


def test_the_api():
    result = workbench.fit(workbench.life_data([10, 30, 50], ["F", "F", "S"], [4, 4, 200]), "exponential", "mle")
    forecast = result.forecast(5, 2, warranty=57, bounds=False)
    assert forecast.to_dict()["forecast"][1]["cumulative"] == approx(200 * -np.expm1(-7 * 8 / 10_160))
    assert "under warranty" in str(forecast) and "forecast" not in result.to_dict()
    assert result.forecast(50).to_dict()["forecast"][0]["bounds"][1] > 8
