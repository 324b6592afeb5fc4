"""The longest pause of the window during each kind of background work.

Each kind runs in a new process, so that it pays for its own late imports: python -m tests.benchmarks.pauses NAME
"""

import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from tests.benchmarks.timing import bathtub, heartbeats, settle, table_text, window_on
from tests.samples import censored_weibull, changed
from workbench.cli.loading import defer_unused_modules
from workbench.examples import open_example
from workbench.project.data.sheet import Sheet
from workbench.project.project import DataSet, Project
from workbench.stats.data.life_data import LifeData
from workbench.tables import write_sheet

MILLION = 1_000_000
RUNS = 3


def example(name, **settings):
    project = open_example(name)
    return project.with_dataset(replace(project.dataset, settings=changed(project.dataset.settings, **settings)))


def showing(window, project, page="paper"):
    window.session.open(project)
    window.workspace.show_page(page)
    settle(window)


def setting(window, **settings):
    return lambda: window.session.edit_settings("Change", changed(window.session.settings, **settings))


def answering(path, command):
    """The command, with `path` as the answer to its question for a file."""

    def run():
        with patch("PySide6.QtWidgets.QFileDialog.getSaveFileName", return_value=(str(path), "")):
            command()

    return run


def graphical_bootstrap(window, folder):
    showing(window, example("magnetron", method="rry", bounds="none", bootstrap="off"))
    return setting(window, bounds="bootstrap", bootstrap="on")


def likelihood_bootstrap(window, folder):
    showing(window, example("magnetron", method="mle", bounds="none", bootstrap="off"))
    return setting(window, bounds="bootstrap", bootstrap="on")


def mixture_search(window, folder):
    showing(window, bathtub(1000, parts=3, bootstrap="off"))
    return window.lines.search


def refine(window, folder):
    showing(window, example("magnetron", bootstrap="off"))
    return window.lines.refine


def suggest(window, folder):
    showing(window, bathtub(1000, bootstrap="off"))
    return lambda: window.lines.suggest(3)


def profile_bounds(window, folder):
    showing(window, example("magnetron", method="mle", bounds="none", bootstrap="off"))
    return setting(window, bounds="likelihood")


def ranking(window, folder):
    showing(window, example("magnetron", bootstrap="off"))
    return lambda: window.workspace.show_page("models")


def turnbull_on_3000_intervals(window, folder):
    showing(window, bathtub(100, bootstrap="off"))
    random = np.random.default_rng(1)
    life, before, after = 500 * random.weibull(1.8, 3_000), *random.uniform(1, 150, (2, 3_000))
    data = LifeData.of(life + after, "I" * life.size, None, np.maximum(life - before, 0))
    return lambda: window.session.edit_sheet("Paste", Sheet.of(data))


def forecast_bounds(window, folder):
    showing(window, example("warranty_returns", bootstrap="off"))
    return lambda: window.workspace.show_page("forecast")


def stress_fit_and_bootstrap(window, folder):
    showing(window, example("capacitor_oven_test", bootstrap="off"), "stress")
    return setting(window, model="lognormal", bounds="bootstrap", bootstrap="on")


def compare(window, folder):
    samples = {key: Sheet.of(censored_weibull(200, key)) for key in (1, 2, 3)}
    showing(window, Project(tuple(DataSet(key, f"Lot {key}", sheet=sheet) for key, sheet in samples.items())))
    return lambda: window.workspace.show_page("compare")


def open_a_csv_of_a_million_rows(window, folder):
    (folder / "large.csv").write_text(table_text(MILLION, serials=True).replace("\t", ","))
    return lambda: window.files.open(folder / "large.csv")


def open_a_workbook_of_100000_rows(window, folder):
    write_sheet(folder / "large.xlsx", bathtub(100_000).dataset.sheet, "h")
    return lambda: window.files.open(folder / "large.xlsx")


def paste_a_million_rows(window, folder):
    QApplication.clipboard().setText(table_text(MILLION, serials=False))
    return window.data.grid.paste


def save_a_million_rows(window, folder):
    showing(window, bathtub(MILLION))
    return answering(folder / "large.ppw", window.files.save)


def autosave_a_million_rows(window, folder):
    showing(window, bathtub(MILLION))
    return window.autosave._write


def export_100000_rows_to_xlsx(window, folder):
    showing(window, bathtub(100_000))
    return answering(folder / "large.xlsx", window.files.export_data)


def preview_and_save_the_report(window, folder):
    showing(window, example("magnetron"))
    timer = QTimer(window, interval=50)

    def save_once_previewed():
        dialog = QApplication.activeModalWidget()
        if hasattr(dialog, "preview") and dialog.preview.pages:
            timer.stop()
            QTimer.singleShot(100, answering(folder / "report.html", dialog.write.click))

    timer.timeout.connect(save_once_previewed)
    timer.start()
    return window.menus.actions["Report"].trigger


WORK = {
    "Bootstrap of the magnetrons, graphical": graphical_bootstrap,
    "The same, by likelihood": likelihood_bootstrap,
    "Mixture search, 1,000 rows": mixture_search,
    "Refine, magnetrons": refine,
    "Suggest, 1,000 rows": suggest,
    "Profile bounds, magnetrons": profile_bounds,
    "Ranking, magnetrons": ranking,
    "Turnbull, 3,000 intervals": turnbull_on_3000_intervals,
    "Forecast with bounds": forecast_bounds,
    "Stress fit and bootstrap": stress_fit_and_bootstrap,
    "Compare three data sets": compare,
    "Open a CSV, 1,000,000 rows with serials": open_a_csv_of_a_million_rows,
    "Open a workbook, 100,000 rows": open_a_workbook_of_100000_rows,
    "Paste 1,000,000 rows": paste_a_million_rows,
    "Save 1,000,000 rows": save_a_million_rows,
    "Autosave 1,000,000 rows": autosave_a_million_rows,
    "Export 100,000 rows to xlsx": export_100000_rows_to_xlsx,
    "Preview and save the report": preview_and_save_the_report,
}


def measure(name):
    defer_unused_modules()  # as the command does
    with tempfile.TemporaryDirectory() as folder, window_on(Project()) as window:
        window.workspace.load_pages()  # as the program does a second after its launch
        action = globals()[name](window, Path(folder))
        settle(window)
        beats = heartbeats(window, action)
    return np.ptp(beats[:, 0]), *1000 * np.diff(beats, axis=0).max(axis=0)


def run():
    print(f"Medians of {RUNS} runs.\n\n| Work | Seconds | Longest pause, ms | Longest turn, processor ms |")
    print("|---|---|---|---|")
    for title, work in WORK.items():
        command = [sys.executable, "-m", __name__, work.__name__]
        runs = np.array([subprocess.check_output(command).split() for _ in range(RUNS)], float)
        print("| {} | {:.1f} | {:.0f} | {:.0f} |".format(title, *np.median(runs, axis=0)), flush=True)


if __name__ == "__main__":
    print(*measure(sys.argv[1]))
