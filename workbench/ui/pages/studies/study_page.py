"""The page of a study: a result drawn from several data sets, worked out in the background."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLayout, QWidget

from workbench.analysis.analysis import Analysis
from workbench.analysis.pipeline import next_stage
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.frame import say
from workbench.progress import Progress
from workbench.project.project import Project
from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.pages.page import Page
from workbench.ui.session import Session
from workbench.ui.tasks import Runner, Task
from workbench.ui.widgets.basic import column, row, scrolling

T = TypeVar("T")


class StudyPage(Page, Generic[T]):
    """`check`, if any, adds to a result the slow checks on its data sets, while the result is already on show."""

    needs_data = False
    check: ClassVar[Callable[[Any, Progress], Any] | None] = None

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.result: T | None = None
        self.runner = Runner(self)
        self._asked: object = None
        self._table: QWidget | None = None
        self._known: dict[int, Analysis] = {}

    def question(self, project: Project) -> object:
        """The parts of the project that the result depends on."""
        raise NotImplementedError

    @staticmethod
    def work(project: Project, analyses: Mapping[int, Analysis], progress: Progress) -> T:
        raise NotImplementedError

    def analyses_in(self, result: T) -> Iterable[Analysis]:
        """The work that a result has done on its data sets, which the next need not repeat."""
        return ()

    def picture_of(self, result: T) -> Picture:
        raise NotImplementedError

    def picture(self) -> Picture:
        if self.result is None:
            return Picture(self.key, lambda figure, theme: say(figure, theme, "Working…"), of_project=True)
        return self.picture_of(self.result)

    def inputs(self, analysis: Analysis) -> object:
        return self.result

    def lay_out_study(self, canvas: Canvas, strip: QLayout, answers: QLayout, table: QWidget) -> None:
        """The plot under a strip of controls, with the answers on its right and a table across the bottom."""
        self.canvas, self._table, side = canvas, table, scrolling(answers)
        self.setFocusProxy(canvas)
        canvas.setMinimumHeight(180)
        side.setMinimumWidth(220)
        side.setMaximumWidth(340)
        plot = column(strip, canvas)
        plot.setStretch(1, 1)
        top = row(plot, side)
        top.setStretch(0, 5)
        top.setStretch(1, 2)
        layout = column(top, table, margin=6)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a low window the table scrolls, and leaves the plot its room."""
        if self._table:
            self._table.setMaximumHeight(max(self.height() // 3, 100))

    def refresh(self) -> None:
        project = self.session.project
        if self.isVisible() and self._asked != self.question(project):
            if self.result is not None:
                self._known |= {each.dataset.key: each for each in self.analyses_in(self.result)}
            analyses = self.session.analyses()
            analyses = {key: each.borrowing(self._known.get(key, each)) for key, each in analyses.items()}
            self._known = {key: each for key, each in self._known.items() if key in analyses}
            could_flicker = self.result is not None
            self._asked, self.result, work = self.question(project), None, self.work
            self.runner.start(lambda progress: work(project, analyses, progress), self._deliver)
            if could_flicker and (task := self.runner.task) and task.finished(0.01):
                self.runner.cancel()
                self._take(task.result())
        super().refresh()

    def _take(self, result: T) -> None:
        self.result, check = result, type(self).check
        if check and any(map(next_stage, self.analyses_in(result))):
            self.runner.start(lambda progress: check(result, progress), self._deliver)

    def with_checking(self, words: str) -> str:
        """Says so while a warning may still come."""
        return f"{words} The models are still being checked…".strip() if self.result and self.runner.task else words

    def _deliver(self, task: Task[T]) -> None:
        self._take(task.result())
        self.refresh()
