"""Run by CI with the Python of a clean environment that holds the built wheel, outside the checkout."""

import subprocess
import sys
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QApplication

import workbench
from workbench.bundled import bundled
from workbench.examples import examples, open_example
from workbench.licences import notices
from workbench.ui.application import configure
from workbench.ui.main_window import MainWindow

assert Path(workbench.__file__).is_relative_to(sys.prefix), "this is not the installed wheel"
data = bundled("resources") / "examples" / "ten_machines.csv"
for report in ("report.pdf", "report.html"):
    command = [Path(sys.executable).with_name("workbench"), "fit", data, "--method", "mle", "--report", report]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    assert Path(report).stat().st_size > 20_000
launcher = [Path(sys.executable).with_name("workbench-window"), "--version"]
assert workbench.__version__ in subprocess.run(launcher, env={"PATH": ""}, capture_output=True, text=True).stderr
assert any("LESSER GENERAL PUBLIC" in notice.text for notice in notices() if notice.title.startswith("Qt"))

QStandardPaths.setTestModeEnabled(True)
application = QApplication([])
configure(application)
assert not application.windowIcon().pixmap(32).isNull()
window = MainWindow()
window.show()
for name in examples():
    window.session.open(open_example(name))
    window.workspace.page.canvas.draw()
window.commands.show_help()
assert "magnetron" in window.commands.help.page.toPlainText() and any((bundled("docs") / "images").glob("*.png"))
window.close()
print("The installed wheel works.")
