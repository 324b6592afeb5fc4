"""Lays a summary's blocks out for a terminal."""

import re
import textwrap
from collections.abc import Callable, Iterable, Iterator

from workbench.notes import Note
from workbench.reports.table import Table

_WIDTH = 100
_UNBROKEN = re.compile(r'"[^"]*"')


class Paragraph(str):
    """Text that is wrapped, and may advise an option. Any other text is one line, as it stands."""


Cells = list[list[str]]
"""A table, with its headers first."""
Block = str | Cells | Note


def cells(table: Table, columns: int | None = None) -> Cells:
    return [row[:columns] for row in (table.headers, *table.texts())]


def laid_out(blocks: Iterable[Block], worded: Callable[[str], str] = str) -> str:
    """`worded` rewrites the advice in paragraphs and notes."""
    lines: list[str] = []
    for block in blocks:
        if isinstance(block, Note):
            lines.append(_wrapped(worded(block.labelled), "  "))
        elif isinstance(block, Paragraph):
            lines.append(_wrapped(worded(block)))
        else:
            lines += [block] if isinstance(block, str) else _aligned(block)
    return "\n".join(lines) + "\n"


def _wrapped(text: str, indent: str = "") -> str:
    """An option, and a quoted value, stay on one line, so that they can be copied."""
    joined = _UNBROKEN.sub(lambda found: found[0].replace(" ", "\0"), text)
    filled = textwrap.fill(joined, _WIDTH, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False)
    return filled.replace("\0", " ")


def _aligned(rows: Cells) -> Iterator[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for name, *values in rows:
        yield "  " + name.ljust(first) + "".join(cell.rjust(w + 3) for cell, w in zip(values, widths, strict=True))
