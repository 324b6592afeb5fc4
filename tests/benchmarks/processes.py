"""Whole processes: the launch, and the command on a million rows."""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import workbench
from tests.samples import censored_weibull

BARE = """
import os
from PySide6.QtWidgets import QApplication
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
application, canvas = QApplication([]), FigureCanvasQTAgg()
canvas.figure.subplots().semilogx([1, 10, 1000], [1, 2, 3], "o")
canvas.mpl_connect("draw_event", lambda event: os._exit(0))
canvas.show()
application.exec()
"""
LAUNCH = """
import os
from workbench import cli
from PySide6.QtCore import QStandardPaths
from workbench.plotting.toolkit.legend import ClearLegend
QStandardPaths.setTestModeEnabled(True)
draw = ClearLegend.draw
ClearLegend.draw = lambda self, renderer: (draw(self, renderer), os._exit(0))
cli.main(["--example", "magnetron"])
"""
PEER = """
import json, sys, pandas, surpyval
table = pandas.read_csv(sys.argv[1])
eta, beta = surpyval.Weibull.fit(table.time.values, c=(table.state == "S").values.astype(int)).params
print(json.dumps({"parameters": {"beta": beta, "eta": eta}}))
"""
# A child's peak memory counts from its parent's, so a small process starts each one.
MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024, file=sys.stderr)
"""


def measured(*arguments, runs=5):
    """The median seconds, the peak megabytes and the output."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        command = [sys.executable, "-c", MEASURE, sys.executable, *map(os.fspath, arguments)]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        times.append(time.perf_counter() - start)
    return float(np.median(times)), int(done.stderr.split()[-1]), done.stdout


def run():
    compileall.compile_dir(Path(workbench.__file__).parent, quiet=1)  # as an installed wheel is
    bare, ours = measured("-c", BARE, runs=9)[0], measured("-c", LAUNCH, runs=9)[0]
    print(f"Launch to the drawn magnetron example: {ours:.2f} s, {ours / bare:.2f} times a bare window's {bare:.2f} s")
    with tempfile.TemporaryDirectory() as folder:
        data, path = censored_weibull(1_000_000), Path(folder, "million.csv")
        path.write_text(
            "time,state\n" + "".join(f"{t:.7g},{'FS'[s]}\n" for t, s in zip(data.time, data.state, strict=True))
        )
        ours, peer = measured("-m", "workbench", "fit", path, "--method", "mle", "--json"), measured("-c", PEER, path)
    answers = [list(json.loads(each[2])["parameters"].values()) for each in (ours, peer)]
    assert np.allclose(*answers, rtol=1e-3), answers
    print(
        f"`workbench fit` on 1,000,000 rows: {ours[0]:.2f} s and {ours[1]} MB; pandas with SurPyval {peer[0]:.2f} s "
        f"and {peer[1]} MB; {peer[0] / ours[0]:.1f} times as fast"
    )
