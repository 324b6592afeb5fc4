"""Finds the files that ship with the program: the examples, the icon and the manual."""

from pathlib import Path


def bundled(folder: str) -> Path:
    """`resources` or `docs`: inside an installed wheel, or at the top of a checkout."""
    package = Path(__file__).resolve().parent
    return package / "_bundled" / folder if (package / "_bundled").is_dir() else package.parent / folder
