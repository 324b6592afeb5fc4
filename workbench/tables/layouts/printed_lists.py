"""Lists of numbers as programs print them: [35, 210], x <- c(35, 210), or R's [1] 35 210."""

import re

from workbench.notes import Note

_OPENING = re.compile(rb"\s*(?:[\w.]{1,60} ?(?:<-|=) ?)?(?:[\w.]{0,20}[(\[{]){1,3}")
_NUMBERS = re.compile(rb"(?:[\d\s.,;eE+\-\"']|NA|nan)++")
_R_INDEX = re.compile(rb"^ *\[\d+\] ", re.MULTILINE)


def unwrapped(text: bytes, notes: list[Note]) -> bytes:
    """One number to a line if the whole text is such a list; otherwise the text itself."""
    opening = _OPENING.match(text)
    if not opening:
        return text
    if _R_INDEX.match(text):
        inner = _R_INDEX.sub(b"", text)
    elif text.rstrip(b"; \n")[-1:] in b")]}":
        inner = text[opening.end() :].rstrip(b")]}; \n")
    else:
        return text
    if not _NUMBERS.fullmatch(inner):
        return text
    inner = inner.strip()
    # A comma between digits separates them only in a list that has no other separator.
    only_commas = not re.search(rb"[\s;]", re.sub(rb",\s*\n\s*", b",", inner))
    if not only_commas and re.search(rb"\d,\d+,\d", inner) and b"\n" in inner:
        return text  # rows of a table
    cells = re.split(rb",\s*" if only_commas else rb"[,;]?\s+|;", inner)
    notes.append(Note("one-row", "The numbers in brackets are read as a list of times."))
    return b"\n".join(cell.strip(b"'") for cell in cells)
