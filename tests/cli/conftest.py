import os
import subprocess
import sys
from pathlib import Path

import pytest

import workbench


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Makes data files in the current folder. The nth has the mean life 20 n."""
    monkeypatch.chdir(tmp_path)

    def make(*names):
        for scale, name in enumerate(names, 1):
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(f"time\n{10 * scale}\n{20 * scale}\n{30 * scale}\n")

    return make


@pytest.fixture
def command():
    """Runs the real program, after the Python statements in `before`."""

    def run(*words, before="", environment=(), **streams):
        script = f"import sys\n{before}\nfrom workbench.cli import main\nsys.exit(main(sys.argv[1:]))"
        inherited = {name: value for name, value in os.environ.items() if name != "PYTHONIOENCODING"}
        variables = {**inherited, "PYTHONPATH": str(Path(workbench.__file__).parent.parent), **dict(environment)}
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        return subprocess.run([sys.executable, "-c", script, *words], env=variables, check=False, **streams)

    return run
