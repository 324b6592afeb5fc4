"""How results show at a prompt and in a notebook."""

from collections.abc import Iterable
from html import escape

from workbench.api.wording import in_python
from workbench.notes import Note
from workbench.reports.writers.plain_text import Block, Paragraph


def short(name: str) -> str:
    return repr(name if len(name) <= 40 else name[:39] + "…")


def as_html(blocks: Iterable[Block]) -> str:
    """The first block is the title. The classes keep MathJax from reading the user's $ signs."""
    title, *rest = filter(None, blocks)
    body = "".join(map(_element, rest))
    return f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(str(title))}</b></p>{body}</div>'


def _element(block: Block) -> str:
    if isinstance(block, Note):
        text = escape(in_python(block.labelled))
        return f"<p><b>{text}</b></p>" if block.level == "warning" else f"<p>{text}</p>"
    if isinstance(block, str):
        return f"<p>{escape(in_python(block) if isinstance(block, Paragraph) else block)}</p>"
    headers, *rows = block
    body = "".join(_row("td", row) for row in rows)
    return f"<table><thead>{_row('th', headers)}</thead><tbody>{body}</tbody></table>"


def _row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
