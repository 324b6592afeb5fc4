"""Remakes the manual's pictures from the real window: python -m tests.screenshots"""

import os
import tempfile
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["XDG_CONFIG_HOME"] = tempfile.mkdtemp()  # the usual layout, not the last user's

import pypdfium2

from tests.benchmarks.timing import settle, window_on
from workbench.bundled import bundled
from workbench.examples import open_example
from workbench.reports.composition import compose
from workbench.reports.writers.files import write_report

IMAGES = bundled("docs") / "images"

with window_on(open_example("magnetron")) as window, tempfile.TemporaryDirectory() as folder:
    session = window.session
    for key in ("paper", "subpopulations", "fit", "failure_rate", "plan"):
        if key == "plan":
            session.edit_settings("Plan", session.settings.with_questions(mission=100.0, required=0.85))
        window.workspace.show_page(key)
        settle(window)
        window.workspace.page.canvas.draw()
        shown = window if key == "paper" else window.workspace
        assert shown.grab().save(str(IMAGES / f"{key}.png"))
    write_report(Path(folder) / "report.pdf", compose(session.project, session.analyses()))
    pypdfium2.PdfDocument((Path(folder) / "report.pdf").read_bytes())[0].render(1.2).to_pil().save(
        IMAGES / "report.png"
    )
