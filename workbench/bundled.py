"""The program's name, and the files that ship with it: the examples, the icon and the manual."""

import sys
from pathlib import Path

NAME = "Probability Workbench"


def is_standalone() -> bool:
    """Whether this is the build that carries its own Python. There `sys.executable` is the program itself."""
    return getattr(sys, "frozen", False)


def bundled(folder: str) -> Path:
    """`resources` or `docs`: inside an installed wheel or a standalone build, or at the top of a checkout."""
    package = Path(__file__).resolve().parent
    return package / "_bundled" / folder if (package / "_bundled").is_dir() else package.parent / folder
