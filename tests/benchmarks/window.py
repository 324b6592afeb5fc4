"""Drags and cell edits, through the window."""

from functools import partial

import numpy as np
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.benchmarks.processes import HERE, Process
from tests.benchmarks.timing import bathtub, median_seconds, seconds, settle, time_and_stall, window_on
from tests.simulated_charts import simulated_chart
from workbench.project.project import DataSet, Project

LEFT = Qt.MouseButton.LeftButton
GRIPS = {"Line": ("Chance line", "line"), "Line's end": ("Chance line", "start"), "Cut": ("Cut 1", "upright")}


def drag(window, key):
    """In milliseconds: the press with its first step, the median and 95th percentile of 200 more, and the release."""
    canvas = window.workspace.paper.canvas
    grip = next(grip for grip in canvas.grips if grip.key == key)
    start = canvas.position_of(grip.axes, grip.at.mean(axis=0)).toPoint()
    if grip.kind == "upright":
        start.setY(round(canvas.area_of(grip.axes).top()) + 70)

    def step(offset):
        QTest.mouseMove(canvas, start + QPoint(offset, offset // 3))
        QApplication.processEvents()

    press = seconds(lambda: (QTest.mousePress(canvas, LEFT, pos=start), step(5)))
    steps = [seconds(lambda n=n: step(5 + abs(n % 80 - 40))) for n in range(200)]
    assert window.session.dragging and canvas.chosen == key
    before = window.session.project
    release = time_and_stall(window, lambda: QTest.mouseRelease(canvas, LEFT, pos=start))
    assert window.session.project is not before
    return 1000 * np.array([press, *np.percentile(steps, [50, 95]), *release])


def stop_after_fit(session):
    """The bootstrap and the checks that follow a large fit would take most of the benchmark's time."""
    if session.busy and session.analysis.result:
        session.cancel()


def dragged(rows, keys):
    project = bathtub(rows, model="summation", cuts=(40, 1600), bounds="none", bootstrap="off")
    with window_on(project) as window:
        window.session.changed.connect(partial(stop_after_fit, window.session))
        for key in keys:
            window.session.open(project)
            settle(window)
            yield drag(window, key)


def end_drag(rows):
    (times,) = dragged(rows, [GRIPS["Line's end"]])
    return times


def drags():
    print("| Points | Dragged | Press | Median step | 95% of steps | Release to the exact plot | Its longest pause |")
    print("|---|---|---|---|---|---|---|")
    for rows in (100, 100_000, 1_000_000):
        for title, times in zip(GRIPS, dragged(rows, GRIPS.values()), strict=True):
            print(f"| {rows:,} | {title} |", *(f"{time:.0f} |" for time in times), flush=True)


def drag_beside(baseline):
    """The first release's own benchmark drags a line's end, so ours does too."""
    scripts = {
        "ours at 1,000,000 points": (HERE, "end_drag(1_000_000)[1:3]"),
        "baseline at 100,000": (baseline, "drag_steps(100_000)"),
    }
    steps = {name: [] for name in scripts}
    for _ in range(5):
        for name, (folder, call) in scripts.items():
            process = Process(("-c", f"from tests.benchmarks.window import *; print(*{call})"), folder)
            process()
            steps[name].append([*map(float, process.output.split())])
    for name, each in steps.items():
        print("Drag, {}: median step {:.1f} ms, 95% within {:.1f}".format(name, *np.median(each, axis=0)), flush=True)


def chart_edit():
    chart = simulated_chart(np.random.default_rng(1), [1000] * 120, np.ones(120))
    with window_on(Project((DataSet().with_chart(chart),))) as window:
        window.workspace.show_page("chart")
        window.session.changed.connect(partial(stop_after_fit, window.session))
        window.session.cancel()
        settle(window)
        cells = window.workspace.page.grid.model()
        cell = cells.index(3, cells.columnCount() // 2)
        times = [time_and_stall(window, lambda n=n: cells.setData(cell, str(n))) for n in range(20, 27)]
    return 1000 * np.median(times, axis=0)


def cell_edit():
    with window_on(bathtub(1000)) as window:
        settle(window)
        grid, canvas, values = window.data.grid, window.workspace.paper.canvas, iter(range(1, 10**6))

        def edit():
            grid.model().setData(grid.model().index(5, 0), str(next(values)))
            while canvas.is_drawing:
                QApplication.processEvents()
            QApplication.processEvents()

        ours, points = median_seconds(edit), window.session.analysis.sample.points
    bare = FigureCanvasQTAgg()
    bare.resize(canvas.size())
    bare.figure.subplots().semilogx(points.time, points.fraction, "o")
    bare.figure.axes[0].grid(which="both")
    bare.show()
    theirs = median_seconds(lambda: (bare.draw(), QApplication.processEvents()))
    bare.close()
    return ours, theirs


def run(baseline=None):
    drags()
    if baseline:
        drag_beside(baseline)
    ours, bare = cell_edit()
    print(
        f"Cell edit to plot, 1,000 rows: {1000 * ours:.0f} ms, "
        f"{ours / bare:.1f} times a bare redraw of {1000 * bare:.0f} ms"
    )
    print(
        "Edit of a 120-lot warranty chart, to its fit and plot: {:.0f} ms, longest pause {:.0f} ms".format(
            *chart_edit()
        )
    )
