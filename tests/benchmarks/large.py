"""The window on 100,000 and a million rows: how long each action takes, and the longest freeze within it."""

import tempfile
import tracemalloc
from pathlib import Path

from PySide6.QtWidgets import QApplication

from tests.benchmarks.timing import bathtub, seconds, settle, time_and_stall, window_on
from workbench.analysis.analysis import analyse
from workbench.plotting.toolkit.images import image
from workbench.project.project import Project
from workbench.storage.project_file import load_project, save_project


def measure(rows, path):
    project, found = bathtub(rows), {}
    with window_on(Project()) as window:
        grid, bar = window.data.grid, window.data.grid.verticalScrollBar()
        QApplication.clipboard().setText("\n".join(f"{time:.7g}" for time in project.dataset.sheet.time))
        actions = {
            "paste": grid.paste,
            "scroll to the middle": lambda: bar.setValue(bar.maximum() // 2),
            "edit a cell": lambda: grid.model().setData(grid.model().index(5, 0), "7"),
            "select all": grid.selectAll,
            "copy all": grid.copy,
            "sort": grid.sort,
            "undo": window.session.undo,
        }
        settle(window)
        for name, action in actions.items():
            found[name] = "{:.2f} s (freeze {:.2f})".format(*time_and_stall(window, action))
        assert len(window.session.dataset.sheet) == rows
        found["plot as PDF"] = f"{len(image(window.workspace.page.picture().draw, 'pdf')) / 1000:.0f} kB"
    found["save"] = f"{seconds(lambda: save_project(project, path)):.2f} s"
    found["open"] = f"{seconds(lambda: load_project(path)):.2f} s"
    tracemalloc.start()
    analyse(load_project(path).dataset)
    found["peak memory of open and fit"] = f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB"
    tracemalloc.stop()
    return found


def run():
    with tempfile.TemporaryDirectory() as folder:
        smaller, larger = (measure(rows, Path(folder, "large.ppw")) for rows in (100_000, 1_000_000))
    print("| Action | 100,000 rows | 1,000,000 rows |\n|---|---|---|")
    for name in smaller:
        print(f"| {name.capitalize().replace('pdf', 'PDF')} | {smaller[name]} | {larger[name]} |")
