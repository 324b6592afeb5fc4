"""Whole processes: the launch, the command on a million rows, and the magnetrons' bootstrap and report."""

import compileall
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

import workbench
from tests.benchmarks.timing import in_turns
from tests.samples import censored_weibull

BARE = """
import os
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
application, canvas = QApplication([]), FigureCanvasQTAgg()
canvas.figure.subplots().semilogx([1, 10, 1000], [1, 2, 3], "o")
canvas.mpl_connect("draw_event", lambda event: QTimer.singleShot(1, lambda: os._exit(0)))
canvas.show()
application.exec()
"""
# It ends once a plot with a legend is drawn and painted. It names no inner module, so it suits earlier versions too.
LAUNCH = """
import os, sys
def end_once_drawn(event, arguments):
    # Not sooner, since PySide6 slows the import of whatever follows it.
    if event == "import" and arguments[0] == "matplotlib.backends.backend_qtagg":
        from matplotlib.legend import Legend
        from PySide6.QtCore import QStandardPaths, QTimer
        QStandardPaths.setTestModeEnabled(True)
        draw, end = Legend.draw, lambda event: QTimer.singleShot(1, lambda: os._exit(0))
        Legend.draw = lambda self, renderer: (draw(self, renderer), self.figure.canvas.mpl_connect("draw_event", end))
sys.addaudithook(end_once_drawn)
from workbench import cli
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
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - began, used.ru_utime + used.ru_stime, used.ru_maxrss // 1024, file=sys.stderr)
"""


FIT = ("-m", "workbench", "fit")
MAGNETRONS = (*FIT, "resources/examples/magnetron.csv", "--model", "summation", "--split", "36.7,1630")
HERE = Path(workbench.__file__).parent.parent


@dataclass
class Process:
    """Python with these arguments, on the checkout in `folder`. A call gives the seconds that it took.

    It keeps its last output, its peak megabytes and the processor seconds of each run.
    """

    arguments: tuple
    folder: Path = HERE
    output: str = ""
    megabytes: int = 0
    processor: list = field(default_factory=list)

    def __call__(self):
        command = [sys.executable, "-c", MEASURE, sys.executable, *map(os.fspath, self.arguments)]
        environment = os.environ | {"PYTHONPATH": str(self.folder)}
        done = subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, text=True, check=True)
        took, processor, megabytes = done.stderr.split()[-3:]
        self.processor.append(float(processor))
        self.output, self.megabytes = done.stdout, int(megabytes)
        return float(took)


def compare(title, arguments, baseline, rounds, **others):
    processes = {
        "ours": Process(arguments),
        **({"baseline": Process(arguments, baseline)} if baseline else {}),
        **others,
    }
    times = in_turns(processes, rounds)
    used = {key: np.median(process.processor) for key, process in processes.items()}
    each = (
        f"{key} {took:.2f} s ({took / times['ours']:.2f}), processor {used[key]:.2f} s "
        f"({used[key] / used['ours']:.2f}), {processes[key].megabytes} MB"
        for key, took in times.items()
    )
    print(f"{title}: {'; '.join(each)}", flush=True)
    return processes


def launch(baseline):
    compare("Launch to the drawn magnetron example", ("-c", LAUNCH), baseline, 15, bare=Process(("-c", BARE)))


def million_rows(baseline):
    with tempfile.TemporaryDirectory() as folder:
        data, path = censored_weibull(1_000_000), Path(folder, "million.csv")
        rows = (f"{time:.7g},{'FS'[state]}\n" for time, state in zip(data.time, data.state, strict=True))
        path.write_text("time,state\n" + "".join(rows))
        arguments, peer = (*FIT, path, "--method", "mle", "--json"), Process(("-c", PEER, path))
        processes = compare("`workbench fit` on 1,000,000 rows", arguments, baseline, 5, pandas_with_surpyval=peer)
    ours, *others = (json.loads(process.output)["parameters"] for process in processes.values())
    assert all(np.allclose([*ours.values()], [*other.values()], rtol=1e-3) for other in others), (ours, others)


def bootstrap(baseline):
    arguments = (*MAGNETRONS, "--method", "mle", "--bootstrap", "999", "--json")
    compare("The magnetrons by likelihood, with 999 resamples", arguments, baseline, 5)


def report(baseline):
    with tempfile.TemporaryDirectory() as folder:
        compare("The magnetrons' PDF report", (*MAGNETRONS, "--report", Path(folder, "report.pdf")), baseline, 9)


def run(baseline=None):
    for folder in filter(None, (HERE, baseline)):
        compileall.compile_dir(folder / "workbench", quiet=1)  # as an installed wheel is
    print("Median seconds on the clock and of processor time (and times ours), and peak memory.")
    for work in (launch, million_rows, bootstrap, report):
        work(baseline)
