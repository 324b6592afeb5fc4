"""Shares the work for a compound model's report between two processes.

The searches for its likelihood-ratio bounds take a quarter of the command's time, and no other stage waits for them.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryFile
from typing import NoReturn

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import Analysis, analyse
from workbench.analysis.checks import LIKELIHOOD_CHECK
from workbench.analysis.effort import MEDIUM
from workbench.analysis.pipeline import Stages, finish
from workbench.analysis.plan.mission_bounds import MISSION_BOUNDS, is_searched
from workbench.analysis.uncertainty import (
    ANSWERS,
    BAND,
    BOUNDS,
    CURVE_BOUNDS,
    PARAMETER_BOUNDS,
    SHAPE_EVIDENCE,
)
from workbench.bundled import is_standalone
from workbench.cli.command import BOUNDS_FLAG

_SEARCHES: Stages = (PARAMETER_BOUNDS, ANSWERS, BAND, SHAPE_EVIDENCE, CURVE_BOUNDS["hazard"], MISSION_BOUNDS)
_START = f"import sys; sys.path[:], sys.argv[1:] = sys.argv[1:], [{BOUNDS_FLAG!r}]; import workbench.cli as c; c.main()"


def ahead_of_report(analysis: Analysis, meanwhile: Callable[[], object]) -> Analysis:
    """With the report's slow stages done, where that is quicker so. What the other process fails to give is left."""
    if not (is_searched(analysis) and analysis.work_size <= MEDIUM and (os.cpu_count() or 1) > 1):
        return analysis
    try:
        process = _started(analysis)
    except OSError:
        return analysis
    with process:
        try:
            analysis = finish(analysis, [RANKING], skipped=_SEARCHES)
            meanwhile()
            answer = process.communicate()[0]
        finally:
            process.kill()
    if process.returncode == 0 and answer.startswith(pickle.PROTO):  # a site's start-up script may print first
        for stage, value in zip(_SEARCHES, pickle.loads(answer), strict=True):
            if value is not None:
                analysis = analysis.with_outcome(stage, value)
    return analysis


def _started(analysis: Analysis) -> "subprocess.Popen[bytes]":
    command: list[str | Path] = [sys.executable, "-P", "-c", _START, *sys.path]
    if is_standalone():  # the console program, since the other would show its output in a box
        command = [Path(sys.executable).with_stem("workbench"), BOUNDS_FLAG]
    with TemporaryFile() as question:  # a pipe would keep this process waiting until the other had loaded
        pickle.dump(analysis.dataset, question)
        question.seek(0)
        return subprocess.Popen(
            command,
            stdin=question,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )


def search_for_bounds() -> NoReturn:
    """The other process."""
    analysis = analyse(pickle.load(sys.stdin.buffer)).run([LIKELIHOOD_CHECK, BOUNDS, *_SEARCHES])
    pickle.dump([analysis.get(stage) for stage in _SEARCHES], sys.stdout.buffer)
    sys.stdout.flush()
    os._exit(0)  # the first process is waiting, and nothing here needs tidying
