"""What the benchmarks share."""

import time
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QEventLoop, QStandardPaths, Qt, QTimer
from PySide6.QtWidgets import QApplication

from tests.samples import changed
from workbench.project.data.sheet import Sheet
from workbench.project.project import DataSet, Project
from workbench.project.settings import Settings
from workbench.stats.data.life_data import LifeData
from workbench.ui.application import configure
from workbench.ui.main_window import MainWindow
from workbench.ui.tasks import Runner, Stepper


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median_seconds(work, budget=1.5):
    """After one run to warm up, of as many runs as fit the budget, and at least three."""
    runs = int(np.clip(budget / seconds(work), 3, 300))
    return float(np.median([seconds(work) for _ in range(runs)]))


def in_turns(timers, rounds):
    """The median of the seconds that each named function returns. They take turns, so a drift in speed hits all."""
    times = {name: [] for name in timers}
    for _ in range(rounds):
        for name, timer in timers.items():
            times[name].append(timer())
    return {name: float(np.median(each)) for name, each in times.items()}


def bathtub(rows, **settings):
    random = np.random.default_rng(1)
    part = random.choice(3, rows, p=[0.25, 0.6, 0.15])
    times = np.array([12, 600, 2300])[part] * random.weibull(np.array([0.7, 1.3, 9])[part])
    return Project((DataSet(sheet=Sheet.of(LifeData.of(times)), settings=changed(Settings(), **settings)),))


def table_text(rows, serials):
    times = [f"{time:.7g}" for time in bathtub(rows).dataset.sheet.time]
    if serials:
        return "Hours\tSerial\n" + "\n".join(f"{time}\tSN-{row:07d}" for row, time in enumerate(times))
    return "\n".join(times)


def settle(window):
    """Runs the event loop until all background work has ended and its results are on the screen."""
    loop, timer, idle_turns = QEventLoop(), QTimer(interval=2), 0

    def look():
        nonlocal idle_turns
        working = window.session.busy or Stepper.any_at_work() or any(runner.task for runner in runners)
        idle_turns = 0 if working else idle_turns + 1
        if idle_turns > 5:
            loop.quit()

    runners = window.findChildren(Runner)
    timer.timeout.connect(look)
    timer.start()
    loop.exec()
    timer.stop()


@contextmanager
def window_on(project):
    QStandardPaths.setTestModeEnabled(True)
    configure(QApplication.instance() or QApplication([]))
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    window.session.open(project)
    try:
        yield window
    finally:
        window.session.open(Project())
        window.close()


def heartbeats(window, work):
    """The clock, and the GUI thread's processor time, at each turn of the event loop until the work has settled."""
    beats, timer = [], QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)

    def beat():
        beats.append((time.perf_counter(), time.thread_time()))

    timer.timeout.connect(beat)
    timer.start()
    beat()
    work()
    settle(window)
    timer.stop()
    beat()
    return np.array(beats)


def time_and_stall(window, work):
    """How long work takes to settle, and the longest that the event loop went unserved meanwhile."""
    clock = heartbeats(window, work)[:, 0]
    return float(np.ptp(clock)), float(np.diff(clock).max())
