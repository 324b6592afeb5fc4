"""The `workbench` command."""

import contextlib
import importlib
import os

# The matrices here are tiny, and waking a thread pool for each costs more than it saves. Read as numpy loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# A user's own settings can keep matplotlib from loading, and our plots ignore them anyway.
os.environ["MATPLOTLIBRC"] = os.devnull
os.environ.pop("MPLBACKEND", None)
if os.path.isfile("matplotlibrc"):  # as it loads, matplotlib reads this one whatever the variable says
    import tempfile

    with tempfile.TemporaryDirectory() as _empty, contextlib.chdir(_empty):
        importlib.import_module("matplotlib")

from workbench.cli.command import main

__all__ = ["main"]
