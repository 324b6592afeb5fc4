import re

import pytest
from pytest import approx

import workbench
from workbench.bundled import bundled


def test_the_documented_example_runs(tmp_path, monkeypatch):
    code = re.search(r"```python\n(.*?)```", (bundled("docs") / "api.md").read_text(encoding="utf-8"), re.S)[1]
    (tmp_path / "magnetron.csv").write_bytes((bundled("resources") / "examples" / "magnetron.csv").read_bytes())
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(code, names)
    assert names["result"].to_dict()["ks"]["d"] == approx(0.071, abs=5e-4)
    assert (tmp_path / "magnetron.pdf").read_bytes().startswith(b"%PDF")


def test_data_from_columns():
    result = workbench.fit(
        workbench.life_data([10, 30, 50], ["F", "F", "S"], [1, 1, 2]), "exponential", "mle", bounds="fisher"
    )
    assert result.parameters == approx({"mttf": 70})
    assert (result.hazard(5), result.reliability(result.b_life(10))) == approx((1 / 70, 0.9))
    assert "90% Fisher bounds" in str(result)


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: workbench.life_data([1, 2], ["F"]), "one length"),
        (lambda: workbench.life_data([1, 2], ["F", "X"]), "must be F"),
        (lambda: workbench.life_data(["soon"]), "numbers"),
        (lambda: workbench.fit(workbench.life_data([1, 2]), method="guess"), "rry, rrx, mle"),
        (lambda: workbench.fit(workbench.life_data([1, 2, 3, 4]), split=[2]), "does not take"),
        (lambda: workbench.fit(workbench.life_data([1, 1])), "same time"),
    ],
)
def test_bad_arguments_get_a_sentence(call, reason):
    with pytest.raises(workbench.WorkbenchError, match=reason):
        call()
