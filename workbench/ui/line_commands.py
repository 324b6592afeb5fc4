"""The commands that lay, refine and remove lines."""

import numpy as np
from PySide6.QtCore import QObject, Signal

from workbench.analysis.alternatives import suggestions
from workbench.analysis.analysis import SAMPLE
from workbench.analysis.segment_tool import SegmentTool
from workbench.errors import WorkbenchError
from workbench.progress import Cancelled
from workbench.project import edits
from workbench.stats.estimation.graphical.drawn_lines import MAX_LINES
from workbench.stats.estimation.graphical.segments import spans_of
from workbench.stats.estimation.graphical.suggestion import fewer_parts_text
from workbench.stats.estimation.methods import MLE
from workbench.ui.session import Session
from workbench.ui.tasks import wait_for
from workbench.ui.workspace import Workspace


class LineCommands(QObject):
    tool_changed = Signal()

    def __init__(self, session: Session, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._session, self._workspace, self._paper = session, workspace, workspace.paper
        self._key: int | None = None
        self._paper.canvas.line_drawn.connect(self._after_drawing)
        session.opened.connect(self._suit_tool)
        session.changed.connect(self._follow_dataset)

    @property
    def drawing(self) -> bool:
        return self._paper.canvas.drawing and not self._session.analysis.has_stress

    def use_tool(self, drawing: bool, show_paper: bool = False) -> None:
        self._paper.canvas.drawing = drawing
        if show_paper:
            self._workspace.show_page("paper")
        self._paper.refresh()
        self.tool_changed.emit()

    def _suit_tool(self) -> None:
        settings = self._session.settings
        self._key = self._session.project.current
        self.use_tool(not (settings.fit.lines or settings.fit.cuts))

    def _follow_dataset(self) -> None:
        if self._key != self._session.project.current:
            self._suit_tool()

    def _after_drawing(self) -> None:
        if len(self._session.analysis.lines) >= 3:
            self.use_tool(False)

    def suggest(self, parts: int) -> None:
        analysis = self._session.analysis
        try:
            found = wait_for(
                self._workspace,
                "Looking for lines",
                lambda progress: suggestions(analysis.run([SAMPLE]), parts, progress),
            )
        except WorkbenchError as error:
            return self._session.told.emit(str(error))
        except Cancelled:
            return None
        fewer = analysis.sample and len(found[0]) + 1 < parts
        self._session.told.emit(fewer_parts_text(analysis.need(SAMPLE).data.failures, parts) if fewer else "")
        self._paper.offer(found)
        self.use_tool(False, show_paper=True)

    def add_line(self) -> None:
        """The keyboard's way to a new line: halves the segment that has the most points."""
        analysis = self._session.analysis
        if not analysis.sample or len(analysis.sample.points) < 4 or len(analysis.lines) >= MAX_LINES:
            return self._session.told.emit("Another line needs at least four failures, and four lines is the most.")
        points = analysis.sample.points
        longest = max(spans_of(points, analysis.cuts), key=lambda span: span.stop - span.start)
        times = np.unique(points.time[longest])
        if times[times > 0].size < 4:
            return self._session.told.emit("Another line needs a segment with at least four different failure times.")
        middle = np.clip(points.time[(longest.start + longest.stop - 1) // 2], times[times > 0][1], times[-3])
        cuts = sorted({*analysis.cuts, float(middle)})
        self._session.edit_settings("Add line", SegmentTool(analysis).with_cuts(cuts))
        self.use_tool(False, show_paper=True)
        self._paper.canvas.setFocus()

    def remove_lines(self) -> None:
        self._session.edit_settings(
            "Remove lines", edits.with_lines(self._session.settings, (), len(self._session.analysis.lines))
        )
        self.use_tool(True)

    def refine(self) -> None:
        analysis = self._session.analysis
        if not analysis.cuts:
            return self._session.told.emit("Refine starts from lines. Draw two or more, or press Suggest.")
        kept = (
            analysis.settings
            if analysis.given_cuts
            else edits.with_cuts(analysis.settings, analysis.cuts, len(analysis.lines))
        )
        self._session.edit_settings("Refine", kept.with_fit(method=MLE.name))

    def search(self) -> None:
        analysis = self._session.analysis
        parts = len(analysis.cuts) + 1 if analysis.cuts else analysis.settings.fit.parts
        self._session.edit_settings("Search", edits.searching(analysis.settings, parts))
