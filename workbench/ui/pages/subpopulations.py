"""The Subpopulations tab: each segment on its own paper, with a line to drag or type."""

from functools import partial

from matplotlib.artist import Artist
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from workbench.analysis.analysis import Analysis
from workbench.formatting import number
from workbench.plotting.pictures import Picture
from workbench.plotting.replots import Replot, draw_replots
from workbench.plotting.toolkit.theme import Theme, part_style
from workbench.project import edits
from workbench.project.number_format import localised
from workbench.project.settings import Settings
from workbench.stats.estimation.graphical.drawn_lines import MAX_LINES
from workbench.ui.canvas.grips import Grip, eye_grips
from workbench.ui.canvas.plot_canvas import Canvas, Live
from workbench.ui.pages.page import Page
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, holding, show_text, text_label
from workbench.ui.widgets.fields import Field, Notation, optional, read_number
from workbench.ui.widgets.result_table import marker_icon

_KEYS = {"beta": "β", "eta": "η", "gamma": "γ"}
_VALUE = optional(Notation(lambda value: localised(number(value, 5).replace(",", "")), read_number))


class SegmentRow:
    def __init__(self, page: "SubpopulationsPage", grid: QGridLayout, index: int) -> None:
        self._session, self._index = page.session, index
        self._icon, self._name, self.state = QLabel(), text_label(wrap=False), text_label(wrap=False)
        self.fields: dict[str, Field] = {}
        for key, sign in _KEYS.items():
            binding = page.form.on_settings(partial(self._value, key), partial(self._typed, key))
            self.fields[key] = page.form.field(
                f"{sign} of part {index + 1}", f"Type {sign} to hold it; clear it to release it.", binding, _VALUE
            )
        self.release = button("Least squares", "Releases this line's held values.", self._release)
        self._widgets: list[QWidget] = [self._icon, self._name, *self.fields.values(), self.state, self.release]
        for place, widget in enumerate(self._widgets):
            grid.addWidget(widget, index + 1, place)

    def _value(self, key: str) -> float | None:
        segments = self._session.analysis.segments
        if self._index >= len(segments):
            return None
        segment = segments[self._index]
        return segment.model.parameters.get(key, 0.0) if segment.model else segment.held.get(key)

    def _typed(self, key: str, settings: Settings, value: float | None) -> Settings:
        name = f"{key}{self._index + 1}"
        return edits.releasing(settings, [name]) if value is None else edits.holding(settings, {name: value})

    def _release(self) -> None:
        self._session.edit_settings(
            "Least squares", edits.releasing(self._session.settings, [f"{key}{self._index + 1}" for key in _KEYS])
        )

    def show(self, analysis: Analysis) -> None:
        segments = analysis.segments
        for widget in self._widgets:
            widget.setVisible(self._index < len(segments))
            widget.setEnabled(analysis.kind.has_graphical_method)
        if self._index < len(segments):
            segment = segments[self._index]
            self._icon.setPixmap(marker_icon(part_style(self._index, len(segments)), analysis.settings.style.look))
            self._name.setText(segment.name)
            held = ", ".join(sign for key, sign in _KEYS.items() if key in segment.held)
            if held:
                self.state.setText(f"{held} held")
            elif segment.r:
                self.state.setText(f"r = {segment.r:.4f}")
            else:
                self.state.setText("no line")
            self.release.setEnabled(bool(held))


class SubpopulationsPage(Page):
    key = "subpopulations"
    title = "Subpopulations"
    tip = "Each segment ranked anew, with its own line."

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        grid = QGridLayout()
        for place, sign in enumerate(_KEYS.values(), 2):
            grid.addWidget(text_label(sign, wrap=False), 0, place)
        grid.setColumnMinimumWidth(5, 70)
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(4)
        self.rows = [SegmentRow(self, grid, index) for index in range(MAX_LINES)]
        self._hint = text_label(muted=True)
        self._below = holding(column(grid, self._hint, margin=6))
        self.lay_out(Canvas(session, "Subpopulations", "Space picks a line, arrow keys move it."), self._below)

    @staticmethod
    def applies(analysis: Analysis) -> bool:
        return bool(analysis.cuts)

    def picture(self) -> Picture:
        analysis = self.session.analysis
        return Picture("replots", lambda figure, theme: draw_replots(figure, analysis, theme))

    def inputs(self, analysis: Analysis) -> object:
        return super().inputs(analysis), analysis.segments

    def describe(self, analysis: Analysis) -> None:
        self._below.setVisible(bool(analysis.segments))
        for segment_row in self.rows:
            segment_row.show(analysis)
        problems = " ".join(segment.problem for segment in analysis.segments).strip()
        show_text(self._hint, problems or "Drag a line to place it by eye, or type a value. Either holds it.")

    def draw(self, analysis: Analysis, theme: Theme) -> None:
        replots = draw_replots(self.canvas.figure, analysis, theme)

        def artists() -> list[Artist]:
            return [artist for replot in replots for artist in (replot.curve, replot.text)]

        def follow(preview: Analysis) -> list[Grip]:
            for replot, segment in zip(replots, preview.segments, strict=True):
                replot.show(segment)
            return _grips(preview, replots)

        self.canvas.live, self.canvas.grips = Live(artists, follow), _grips(analysis, replots)


def _grips(analysis: Analysis, replots: list[Replot]) -> list[Grip]:
    grips = []
    for index, (replot, segment) in enumerate(zip(replots, analysis.segments, strict=True)):
        if segment.model and analysis.kind.has_graphical_method:
            style = part_style(index, len(replots))
            grips += eye_grips(
                f"{segment.name} line",
                analysis.settings,
                replot.axes,
                replot.paper,
                segment.model,
                str(index + 1),
                style,
            )
    return grips
