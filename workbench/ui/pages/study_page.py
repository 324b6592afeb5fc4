"""The page of a study: a result drawn from several data sets, worked out in the background."""

from collections.abc import Mapping
from typing import Generic, TypeVar

from matplotlib.figure import Figure

from workbench.analysis.analysis import Analysis
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.frame import say
from workbench.plotting.toolkit.theme import Theme
from workbench.progress import Progress
from workbench.project.plot_style import Labels
from workbench.project.project import Project
from workbench.ui.pages.page import Page
from workbench.ui.session import Session
from workbench.ui.tasks import Runner, Task

T = TypeVar("T")


class StudyPage(Page, Generic[T]):
    needs_data = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.result: T | None = None
        self.runner = Runner(self)
        self._asked: object = None

    def question(self, project: Project) -> object:
        """The parts of the project that the result depends on."""
        raise NotImplementedError

    @staticmethod
    def work(project: Project, analyses: Mapping[int, Analysis], progress: Progress) -> T:
        raise NotImplementedError

    def draw_result(self, figure: Figure, result: T, theme: Theme, labels: Labels | None) -> None:
        raise NotImplementedError

    def picture(self) -> Picture:
        result, labels = self.result, self.session.project.labels.get(self.key)

        def draw(figure: Figure, theme: Theme) -> None:
            if result is None:
                say(figure, theme, "Working…")
            else:
                self.draw_result(figure, result, theme, labels)

        return Picture(self.key, draw, of_project=True)

    def inputs(self, analysis: Analysis) -> object:
        return self.result, self.session.project.labels

    def refresh(self) -> None:
        project = self.session.project
        if self.isVisible() and self._asked != self.question(project):
            self._asked, self.result, analyses, work = self.question(project), None, self.session.analyses(), self.work
            self.runner.start(lambda progress: work(project, analyses, progress), self._deliver)
            if (task := self.runner.task) and task.finished(0.05):  # spares a quick result the flicker
                self.runner.cancel()
                self.result = task.result()
        super().refresh()

    def _deliver(self, task: Task[T]) -> None:
        self.result = task.result()
        self.refresh()
