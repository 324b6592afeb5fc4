"""What the pages in the middle of the window have in common."""

from dataclasses import replace
from typing import Any, ClassVar

from PySide6.QtWidgets import QWidget

from workbench.analysis.analysis import STRESS_DATA, Analysis
from workbench.analysis.checks import likelier_fit
from workbench.analysis.pipeline import Stages
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.steps import Steps
from workbench.plotting.toolkit.theme import Theme
from workbench.project.data.stress_columns import stress_roles
from workbench.project.questions import Questions
from workbench.ui.canvas.plot_canvas import Canvas
from workbench.ui.pages.parts.layout import divided
from workbench.ui.session import Session
from workbench.ui.widgets.basic import column, current_theme, scrolling
from workbench.ui.widgets.fields import Form


class Page(QWidget):
    """Only the visible page is kept up to date, and its plot is drawn again only when `inputs` change.

    `key` is that of its entry in the registry. `stages` are those that the page shows beyond the routine ones.
    """

    key: ClassVar[str]
    stages: ClassVar[Stages] = ()
    needs_data: ClassVar[bool] = True

    canvas: Canvas

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.form = session, Form(session, self)
        self._drawn: object = None
        self._drawn_project = session.project
        self._follows_canvas = False
        session.changed.connect(self.refresh)

    def picture(self) -> Picture:
        raise NotImplementedError

    def inputs(self, analysis: Analysis) -> object:
        dataset = analysis.dataset
        return (
            dataset.name,
            dataset.unit,
            replace(dataset.settings, questions=Questions()),
            analysis.sample,
            analysis.result,
            analysis.get(STRESS_DATA),
            stress_roles(dataset.sheet),
            analysis.problem,
            likelier_fit(analysis),
        )

    def draw(self, analysis: Analysis, theme: Theme) -> None:
        self.picture().draw(self.canvas.figure, theme)

    def building(self, analysis: Analysis, theme: Theme) -> Steps:
        """A page whose `draw` would hold up the window does its work here instead, in several steps."""
        self.draw(analysis, theme)
        yield

    def describe(self, analysis: Analysis) -> None:
        """Brings the words and tables beside the plot up to date."""

    def refresh(self) -> None:
        if not self.isVisible() or self.session.dragging:
            return
        analysis, project = self.session.analysis, self.session.project
        self.describe(analysis)
        picture = self.picture()
        theme = picture.theme(project, current_theme())
        if not self.canvas.is_held and (inputs := (picture.key, theme, self.inputs(analysis))) != self._drawn:
            # Under a held key, each edit would otherwise drop the last one's plot before it was seen.
            overtakes = self.canvas.is_drawing and self._drawn is not None and self._drawn_project is not project
            self._drawn, self._drawn_project = inputs, project
            self.canvas.show_picture(picture, theme, self.building(analysis, theme), at_once=overtakes)

    def forget_plot(self) -> None:
        self._drawn = None

    def showEvent(self, event: Any) -> None:
        if not self._follows_canvas:
            self._follows_canvas = True
            self.canvas.finished.connect(self.forget_plot)
            self.canvas.rested.connect(self.refresh)
        self.refresh()
        self.canvas.hide_old_plot()  # it may be of other data

    def hideEvent(self, event: Any) -> None:
        if self.canvas.is_drawing:  # its steps may now meet a project that has moved on
            self.forget_plot()

    def lay_out(self, canvas: Canvas, below: QWidget, share: int = 0) -> None:
        """The plot above, and under it a panel that takes `share` percent of the height, or only what it needs."""
        self.canvas = canvas
        self.setFocusProxy(canvas)
        if not share:
            layout = column(canvas, below)
            layout.setSpacing(0)
            layout.setStretch(0, 1)
            return self.setLayout(layout)
        self.setLayout(column(divided(canvas, scrolling(column(below)), share)))
