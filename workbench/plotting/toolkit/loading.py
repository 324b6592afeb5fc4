"""A quicker load of matplotlib, for a process that is the program's own."""

import sys
import warnings
from importlib import import_module
from typing import Any

import matplotlib.artist

_3D = "mpl_toolkits.mplot3d"


def load_without_extras() -> None:
    """Leaves out the 3D axes, and the table of properties in each artist's docstrings, which only `help` reads."""
    matplotlib.artist.kwdoc = lambda artist: ""
    modules: dict[str, Any] = sys.modules
    if _3D not in modules:
        modules[_3D] = None  # which makes its import fail
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Unable to import Axes3D")
            import_module("matplotlib.projections")
        del modules[_3D]
