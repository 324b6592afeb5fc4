"""The installed command, in a real X11 window on a private Xvfb, driven from outside by xdotool."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.virtual_screen import running, virtual_screen, wait_until
from workbench.analysis.analysis import analyse
from workbench.bundled import bundled
from workbench.cli import main
from workbench.storage.project_file import load_project

# The real program, which also says where the points are once it is up.
PROGRAM = """
import sys
import numpy as np
from PySide6.QtCore import QTimer
from workbench import cli
from workbench.ui import application

class Announcing(application.MainWindow):
    def showEvent(self, event):
        QTimer.singleShot(500, self.announce)

    def announce(self):
        canvas = self.workspace.paper.canvas
        canvas.draw()
        points = np.column_stack((canvas.plot.x, canvas.plot.y))
        places = [canvas.mapToGlobal(canvas.position_of(canvas.plot.axes, point).toPoint()) for point in points]
        print(int(self.winId()), *(f"{place.x()},{place.y()}" for place in places), flush=True)

application.MainWindow = Announcing
sys.exit(cli.main(sys.argv[1:]))
"""


@pytest.mark.skipif(
    not (shutil.which("Xvfb") and shutil.which("xdotool")) and not os.environ.get("CI"), reason="needs Xvfb and xdotool"
)
def test_three_lines_are_drawn_and_saved_in_the_real_window(tmp_path):
    project = tmp_path / "magnetron.ppw"
    assert main(["fit", str(bundled("resources") / "examples" / "magnetron.csv"), "--save", str(project)]) == 0
    with virtual_screen() as screen:
        own = {"DISPLAY": screen.display, "QT_QPA_PLATFORM": "xcb"}
        environment = os.environ | own | {"XDG_CONFIG_HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
        command = [sys.executable, "-c", PROGRAM, project]
        with running(command, env=environment, stdout=subprocess.PIPE, text=True) as program:
            window, *points = program.stdout.readline().split()
            screen.xdotool("windowfocus", "--sync", window)
            for first, last in ((0, 8), (9, 33), (34, 36)):
                drag = f"mousemove {points[first]} mousedown 1 sleep 0.2 mousemove {points[last]} sleep 0.2 mouseup 1"
                screen.xdotool(*drag.replace(",", " ").split(), "sleep", "0.2")
            screen.press("ctrl+s")
            wait_until(lambda: load_project(project).dataset.settings.fit.lines, "the window never saved")
    analysis = analyse(load_project(project).dataset)
    assert [segment.size for segment in analysis.segments] == [10, 25, 3]
    assert analysis.result.ks[0] == pytest.approx(0.071, abs=5e-4)
