"""Writes plots and reports to files, whole or not at all."""

from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.plotting.toolkit.images import Draw, Size, image
from workbench.progress import Progress, no_progress
from workbench.reports.document import Document
from workbench.storage.atomic import replacing


def write_plot(path: Path, draw: Draw, size: Size | None = None) -> None:
    write_bytes(path, image(draw, path.suffix.lower().removeprefix("."), size))


def write_report(path: Path, document: Document, progress: Progress = no_progress) -> None:
    if path.suffix.lower() == ".pdf":
        from workbench.reports.writers.pdf import as_pdf

        write_bytes(path, as_pdf(document, progress))
    elif path.suffix.lower() in (".html", ".htm"):
        from workbench.reports.writers.html import as_html

        write_bytes(path, as_html(document, progress))
    else:
        raise WorkbenchError(f"A report cannot be written as {path.name}. End its name in .pdf or .html.")


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as stream:
        stream.write(content)
