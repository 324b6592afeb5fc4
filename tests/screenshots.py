"""Remakes the manual's pictures from the real window: python -m tests.screenshots"""

import os
import tempfile

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["XDG_CONFIG_HOME"] = tempfile.mkdtemp()  # the usual layout, not the last user's

from tests.benchmarks.timing import settle, window_on
from workbench.bundled import bundled
from workbench.examples import open_example

with window_on(open_example("magnetron")) as window:
    for key in ("paper", "subpopulations", "fit", "failure_rate"):
        window.workspace.show_page(key)
        settle(window)
        window.workspace.page.canvas.draw()
        shown = window if key == "paper" else window.workspace
        assert shown.grab().save(str(bundled("docs") / "images" / f"{key}.png"))
