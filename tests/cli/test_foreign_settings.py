import os
import subprocess
import sys
from pathlib import Path

import workbench


def test_a_matplotlibrc_that_cannot_be_decoded_does_not_stop_the_program(tmp_path):
    (tmp_path / "matplotlibrc").write_bytes("# café\nlines.linewidth: 5\n".encode("cp1252"))
    (tmp_path / "lives.csv").write_text("time\n10\n25\n31\n47\n60\n")
    command = [sys.executable, "-m", "workbench", "fit", "lives.csv", "--bounds", "none", "--plot", "paper.png"]
    environment = {**os.environ, "PYTHONPATH": str(Path(workbench.__file__).parent.parent)}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "paper.png").read_bytes().startswith(b"\x89PNG")
