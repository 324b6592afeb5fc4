"""Drags, cell edits and the bootstrap, through the window."""

from dataclasses import replace

import numpy as np
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.benchmarks.timing import bathtub, median_seconds, seconds, settle, time_and_stall, window_on
from workbench.analysis.analysis import analyse
from workbench.analysis.uncertainty import RESAMPLES
from workbench.examples import open_example


def drag_steps(rows):
    with window_on(bathtub(rows, model="summation", cuts=(40, 1600), bounds="none", bootstrap="off")) as window:
        window.session.cancel()
        settle(window)
        canvas = window.workspace.paper.canvas
        grip = next(grip for grip in canvas.grips if grip.key == ("Chance line", "start"))
        start = canvas.position_of(grip.axes, grip.at[0]).toPoint()
        QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=start)

        def step(offset):
            QTest.mouseMove(canvas, start + QPoint(offset, -offset // 3))
            QApplication.processEvents()

        times = [seconds(lambda n=n: step(5 + abs(n % 120 - 60))) for n in range(300)]
        assert window.session.dragging
        QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton, pos=start)
    return 1000 * np.percentile(times, [50, 95])


def cell_edit():
    with window_on(bathtub(1000)) as window:
        settle(window)
        grid, canvas, values = window.data.grid, window.workspace.paper.canvas, iter(range(1, 10**6))

        def edit():
            grid.model().setData(grid.model().index(5, 0), str(next(values)))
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


def run():
    for rows in (100, 100_000):
        print("Drag step at {:,} points: median {:.1f} ms, 95% within {:.1f} ms".format(rows, *drag_steps(rows)))
    ours, bare = cell_edit()
    print(
        f"Cell edit to plot, 1,000 rows: {1000 * ours:.0f} ms, "
        f"{ours / bare:.1f} times a bare redraw of {1000 * bare:.0f} ms"
    )
    magnetron = open_example("magnetron")
    for method in ("rry", "mle"):
        dataset = replace(magnetron.dataset, settings=magnetron.dataset.settings.with_fit(method=method))
        alone = seconds(lambda dataset=dataset: analyse(dataset).run([RESAMPLES]).need(RESAMPLES))
        with window_on(magnetron.with_dataset(dataset)) as window:
            QApplication.processEvents()
            whole, stall = time_and_stall(window, lambda: None)
        print(
            f"999 resamples of the magnetrons, {method}: {alone:.1f} s. In the window, with bounds and rivals: "
            f"{whole:.1f} s, longest stall {1000 * stall:.0f} ms"
        )
