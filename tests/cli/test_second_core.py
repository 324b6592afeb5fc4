"""A compound model's report, with its bounds searched for in a second process."""

import sys

import numpy as np
import pytest

from tests.samples import example
from workbench.analysis.plan.mission_bounds import MISSION_BOUNDS
from workbench.analysis.uncertainty import BOUNDS, PARAMETER_BOUNDS
from workbench.bundled import bundled
from workbench.cli import main, second_core


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 2)


def test_the_bounds_come_from_the_other_process_and_equal_those_found_here():
    ahead = second_core.ahead_of_report(example("magnetron", bootstrap="off"), lambda: None)
    assert "_region" not in vars(ahead.need(BOUNDS).around[0])  # so no search ran here
    here = ahead.forgetting([PARAMETER_BOUNDS, MISSION_BOUNDS]).run([PARAMETER_BOUNDS, MISSION_BOUNDS])
    for name, own in here.need(PARAMETER_BOUNDS).items():
        given = ahead.need(PARAMETER_BOUNDS)[name]
        assert np.allclose([given.low, given.high], [own.low, own.high], rtol=1e-2, equal_nan=True), name
    assert ahead.need(MISSION_BOUNDS).highest == pytest.approx(here.need(MISSION_BOUNDS).highest, abs=1e-3)


def test_a_second_process_that_fails_or_does_not_start_changes_nothing(tmp_path, monkeypatch, capsys):
    def printed(*more):
        data = bundled("resources") / "examples" / "magnetron.csv"
        assert main(["fit", str(data), "--split", "36.7", "--bootstrap", "0", *more]) == 0
        return capsys.readouterr()

    report, expected = tmp_path / "report.html", printed()
    assert printed("--report", str(report)) == expected
    monkeypatch.setattr(second_core, "_START", "print('not a pickle'); raise SystemExit(1)")
    assert printed("--report", str(report)) == expected
    monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    assert printed("--report", str(report)) == expected and "likelihood-ratio" in report.read_text(encoding="utf-8")


def test_an_interruption_ends_the_second_process(monkeypatch):
    started, start = [], second_core._started
    monkeypatch.setattr(second_core, "_START", "import time; time.sleep(300)")
    monkeypatch.setattr(second_core, "_started", lambda analysis: started.append(start(analysis)) or started[0])

    def interrupt():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        second_core.ahead_of_report(example("magnetron", bootstrap="off"), interrupt)
    assert started[0].wait(60) != 0


def test_a_standalone_build_starts_its_console_program(tmp_path, monkeypatch):
    commands = []
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "workbench-window.exe"))
    monkeypatch.setattr("subprocess.Popen", lambda command, **_: commands.append(command))
    second_core._started(example("magnetron"))
    assert commands == [[tmp_path / "workbench.exe", second_core.BOUNDS_FLAG]]
