"""Expands wildcards, which the shells of Windows leave to the program."""

import glob
import os
from pathlib import Path

from workbench.errors import WorkbenchError


def matching_files(pattern: Path) -> list[Path]:
    """In order of name. A name that exists stands for itself, whatever characters it has."""
    text = str(pattern)
    if os.path.lexists(text) or not set(text) & set("*?["):
        return [pattern]
    # Brackets are common in the names of files and folders, so they are first taken as themselves.
    for attempt in (text.replace("[", "[[]"), text):
        # Excel keeps a hidden ~$ file beside each workbook that is open.
        if found := [path for path in map(Path, glob.glob(attempt)) if path.is_file() and path.name[:2] != "~$"]:
            return sorted(found, key=lambda path: (str(path).casefold(), str(path)))
    raise WorkbenchError(f"No file matches {pattern}. Check the name and the folder.")
