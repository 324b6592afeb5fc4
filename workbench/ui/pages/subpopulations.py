"""The Subpopulations tab: each segment on its own paper, with a line to drag or type."""

from functools import partial

from matplotlib.artist import Artist
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from workbench.analysis.analysis import Analysis
from workbench.plotting.pictures import Picture
from workbench.plotting.replots import Replot, draw_replots, replots_picture
from workbench.plotting.toolkit.theme import Theme, part_style
from workbench.project import edits
from workbench.project.settings import Settings
from workbench.stats.estimation.graphical.drawn_lines import MAX_LINES
from workbench.stats.estimation.graphical.segments import Segment
from workbench.stats.models.families import Family
from workbench.stats.models.parameters import symbol
from workbench.ui.canvas.grips import Grip, eye_grips
from workbench.ui.canvas.plot_canvas import Canvas, Live
from workbench.ui.pages.page import Page
from workbench.ui.session import Session
from workbench.ui.widgets.basic import button, column, holding, show_text, text_label
from workbench.ui.widgets.fields import Field, Notation, optional, read_number, show_rounded
from workbench.ui.widgets.table_base import marker_icon

_WEIBULL_KEYS = ("beta", "eta", "gamma")
_VALUE = optional(Notation(lambda value: show_rounded(value, 5), read_number))


def _keys(family: Family) -> dict[str, str]:
    """The family's parameters, each under the Weibull's whose field it takes."""
    keys = (family.sigma_name, family.location_name, "gamma" if family.offers_gamma else None)
    return {place: key for place, key in zip(_WEIBULL_KEYS, keys, strict=True) if key}


class SegmentRow:
    def __init__(self, page: "SubpopulationsPage", grid: QGridLayout, index: int) -> None:
        self._session, self._index = page.session, index
        self._icon, self._name, self.state = QLabel(), text_label(wrap=False), text_label(wrap=False)
        self.fields: dict[str, Field] = {}
        self.signs = {place: text_label(wrap=False) for place in _WEIBULL_KEYS}
        self._widgets: list[QWidget] = [self._icon, self._name]
        for place, sign in self.signs.items():
            binding = page.form.on_settings(partial(self._value, place), partial(self._typed, place))
            name, tip = f"{symbol(place)} of part {index + 1}", "Type a value to hold it; clear it to release it."
            self.fields[place] = page.form.field(name, tip, binding, _VALUE)
            sign.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self._widgets += [sign, self.fields[place]]
        self.release = button(
            "Release", "Releases this line's held values, which restores least squares.", self._release
        )
        self._widgets += [self.state, self.release]
        for column_number, widget in enumerate(self._widgets):
            grid.addWidget(widget, index, column_number)

    @property
    def _segment(self) -> Segment | None:
        segments = self._session.analysis.segments
        return segments[self._index] if self._index < len(segments) else None

    @property
    def _keys(self) -> dict[str, str]:
        return _keys(self._segment.family) if self._segment else {}

    def _value(self, place: str) -> float | None:
        if not ((segment := self._segment) and (key := self._keys.get(place))):
            return None
        return segment.model.parameters.get(key, 0.0) if segment.model else segment.held.get(key)

    def _typed(self, place: str, settings: Settings, value: float | None) -> Settings:
        if place not in self._keys:
            return settings
        name = f"{self._keys[place]}{self._index + 1}"
        return edits.releasing(settings, [name]) if value is None else edits.holding(settings, {name: value})

    def _release(self) -> None:
        names = [f"{key}{self._index + 1}" for key in self._keys.values()]
        self._session.edit_settings("Least squares", edits.releasing(self._session.settings, names))

    def show(self, analysis: Analysis) -> None:
        segment, keys = self._segment, self._keys
        absent = [each[place] for each in (self.signs, self.fields) for place in _WEIBULL_KEYS if place not in keys]
        for widget in self._widgets:
            widget.setVisible(segment is not None and widget not in absent)
            widget.setEnabled(analysis.kind.has_graphical_method)
        if not segment:
            return
        style = part_style(self._index, len(analysis.segments))
        self._icon.setPixmap(marker_icon(style, analysis.settings.style.look))
        self._name.setText(segment.name)
        for place, key in keys.items():
            self.signs[place].setText(symbol(key))
            self.fields[place].setAccessibleName(f"{symbol(key)} of part {self._index + 1}")
        held = ", ".join(symbol(key) for key in keys.values() if key in segment.held)
        if held:
            self.state.setText(f"{held} held")
        elif segment.r:
            self.state.setText(f"r = {segment.r:.4f}")
        else:
            self.state.setText("" if segment.model else "no line")
        self.release.setEnabled(bool(held))


class SubpopulationsPage(Page):
    key = "subpopulations"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        grid = QGridLayout()
        grid.setColumnMinimumWidth(8, 70)
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(3)
        self.rows = [SegmentRow(self, grid, index) for index in range(MAX_LINES)]
        self._hint = text_label(muted=True)
        self._below = holding(column(grid, self._hint, margin=6))
        self.lay_out(Canvas(session, "Subpopulations", "Space picks a line, arrow keys move it."), self._below)

    def picture(self) -> Picture:
        analysis = self.session.analysis
        return replots_picture(analysis)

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
