"""A report made again and again while its fields and sections change."""

import threading
from collections.abc import Mapping
from pathlib import Path

from workbench.analysis.analysis import Analysis
from workbench.progress import Progress
from workbench.project.project import Project
from workbench.reports.composition import compose, finished
from workbench.reports.document import Document
from workbench.reports.writers.files import write_bytes, write_report
from workbench.reports.writers.pdf import Drawings, as_pdf

# A cancelled draft runs on until its next step, and the fonts and mathtext serve one thread at a time.
_ONE_AT_A_TIME = threading.RLock()


class Drafts:
    """Keeps the analyses and the drawn plots, so only what the title block shows may change between two calls."""

    def __init__(self, known: Mapping[int, Analysis]) -> None:
        self._known = known
        self._drawings: Drawings = {}
        self._last: tuple[Project, bytes] | None = None

    def pdf(self, project: Project, progress: Progress) -> bytes:
        with _ONE_AT_A_TIME:
            if not (self._last and self._last[0] is project):
                self._last = project, as_pdf(self._document(project, progress), progress, self._drawings)
            return self._last[1]

    def write(self, path: Path, project: Project, progress: Progress) -> None:
        with _ONE_AT_A_TIME:
            if path.suffix.lower() == ".pdf":
                content = self.pdf(project, progress)
                progress(1.0)  # the last chance to cancel
                write_bytes(path, content)
            else:
                write_report(path, self._document(project, progress), progress)

    def _document(self, project: Project, progress: Progress) -> Document:
        self._known = finished(project, self._known, progress)
        return compose(project, self._known, progress)
