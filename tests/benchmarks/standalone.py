"""The Linux build in dist/ beside the installed command. Run `python3 run.py bundle` first."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import workbench
from standalone.platforms import folder_name
from tests.benchmarks.timing import seconds
from tests.virtual_screen import running, virtual_screen, wait_until
from workbench.plotting.toolkit.theme import LIGHT
from workbench.tables import write_table

BUILD = Path(__file__).parents[2] / "dist" / folder_name()
PROGRAMS = (BUILD / "workbench", Path(sys.executable).with_name("workbench"))


def launch(program, screen, environment):
    """Until the example's first line is on the screen."""
    wait_until(lambda: not screen.pixels_of(LIGHT.colours[0]), "the last window stayed")
    start = time.perf_counter()
    with running([program, "--example", "magnetron"], env=environment, stderr=subprocess.DEVNULL):
        wait_until(lambda: screen.pixels_of(LIGHT.colours[0]) > 30, "the lines were not drawn", pause=0.02)
        return time.perf_counter() - start


def compare(title, measure, runs=7):
    """In turns, after one run of each that fills the caches."""
    built, installed = np.median([[measure(program) for program in PROGRAMS] for _ in range(runs + 1)][1:], axis=0)
    print(f"{title}: {built:.2f} s, {built / installed:.2f} times the installed command's {installed:.2f} s")


def run():
    if not BUILD.exists():
        return print("There is no build in dist/. Run `python3 run.py bundle` first.")
    compileall.compile_dir(Path(workbench.__file__).parent, quiet=1)  # as an installed wheel is
    with tempfile.TemporaryDirectory() as home, virtual_screen() as screen:
        environment = {"HOME": home, "PATH": os.defpath, "LANG": "C.UTF-8", "DISPLAY": screen.display}
        compare("Launch to the drawn magnetron example", lambda program: launch(program, screen, environment))
        write_table(lot := Path(home, "lot.xlsx"), ["hours"], [[16], [34], [53], [75], [93], [120]])

        def fit(program):
            return seconds(lambda: subprocess.check_output([program, "fit", lot, "--json"], env=environment))

        compare("`workbench fit` on a small workbook", fit)
