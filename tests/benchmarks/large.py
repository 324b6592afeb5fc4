"""The window on large data, with and without a text column: each action's time, and its longest freeze."""

import tempfile
import tracemalloc
from pathlib import Path

from PySide6.QtWidgets import QApplication

from tests.benchmarks.timing import seconds, settle, table_text, time_and_stall, window_on
from workbench.analysis.analysis import analyse
from workbench.plotting.toolkit.images import image
from workbench.project.project import Project
from workbench.storage.project_file import load_project, save_project
from workbench.tables import write_sheet

SERIAL = 6


def peak_memory(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{peak / 1e6:.0f} MB"


def measure(rows, serials, path):
    found = {}
    with window_on(Project()) as window:
        grid, bar = window.data.grid, window.data.grid.verticalScrollBar()
        QApplication.clipboard().setText(table_text(rows, serials))
        actions = {
            "paste": grid.paste,
            "scroll to the middle": lambda: bar.setValue(bar.maximum() // 2),
            "edit a cell": lambda: grid.model().setData(grid.model().index(5, 0), "7"),
            "edit a serial": lambda: grid.model().setData(grid.model().index(5, SERIAL), "A-1"),
            "select all": grid.selectAll,
            "copy all": grid.copy,
            "sort": grid.sort,
            "undo": window.session.undo,
        }
        settle(window)
        for name, action in actions.items():
            if name == "edit a serial" and not getattr(window.session.dataset.sheet, "extras", ()):
                found[name] = ""
                continue
            found[name] = "{:.2f} s (freeze {:.2f})".format(*time_and_stall(window, action))
        project = window.session.project
        assert len(project.dataset.sheet) == rows
        found["plot as PDF"] = f"{len(image(window.workspace.page.picture().draw, 'pdf')) / 1000:.0f} kB"
    if rows <= 100_000:
        workbook = path.with_suffix(".xlsx")
        found["export to xlsx"] = f"{seconds(lambda: write_sheet(workbook, project.dataset.sheet, '')):.2f} s"
    found["save"] = f"{seconds(lambda: save_project(project, path)):.2f} s"
    found["open"] = f"{seconds(lambda: load_project(path)):.2f} s"
    found["file size"] = f"{path.stat().st_size / 1e6:.1f} MB"
    found["peak memory of open and fit"] = peak_memory(lambda: analyse(load_project(path).dataset))
    return found


def run():
    cases = ((100_000, False), (1_000_000, False), (1_000_000, True))
    with tempfile.TemporaryDirectory() as folder:
        columns = [measure(rows, serials, Path(folder, "large.ppw")) for rows, serials in cases]
    print("| Action | 100,000 rows | 1,000,000 rows | 1,000,000 rows with serials |\n|---|---|---|---|")
    for name in columns[0]:
        print(f"| {name.capitalize().replace('pdf', 'PDF')} | {' | '.join(found.get(name, '') for found in columns)} |")
