"""The editor of a series: its colour, its markers and its line."""

from dataclasses import dataclass

from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QColorDialog, QDialogButtonBox

from workbench.plotting.toolkit.clearance import has_line, has_markers
from workbench.plotting.toolkit.series import series_name
from workbench.plotting.toolkit.theme import style_of_series
from workbench.project.data.cell_text import full_precision
from workbench.project.plot_edits import MARKER_GLYPHS, SeriesStyle
from workbench.project.project import Project
from workbench.ui.plot_editing.edited_plot import EditedPlot
from workbench.ui.plot_editing.editor import Editor, number_in
from workbench.ui.widgets.basic import button, described, row, text_label
from workbench.ui.widgets.fields import Choice

_COLOURS = {
    "#1273bf": "Blue",
    "#56b4e9": "Sky blue",
    "#2ca58d": "Teal",
    "#2e7d32": "Green",
    "#8a8a00": "Olive",
    "#e08a00": "Orange",
    "#c0392b": "Red",
    "#6e1a52": "Plum",
    "#777777": "Grey",
    "#000000": "Black",
}
_MARKER_NAMES = (
    *("Triangle", "Circle", "Square", "Diamond", "Triangle down", "Plus"),
    *("Cross", "Triangle left", "Triangle right", "Pentagon", "Hexagon", "Star"),
)
_MARKERS = {code: f"{sign}  {name}" for (code, sign), name in zip(MARKER_GLYPHS.items(), _MARKER_NAMES, strict=True)}
_DASHES = {"solid": "Solid", "dashed": "Dashed", "dotted": "Dotted", "dashdot": "Dash and dot"}
_USUAL = {"": "Usual"}


@dataclass(frozen=True)
class ShownSeries:
    """`marker_size` and `line_width` are None for a series without markers, or without a line."""

    title: str
    marker_size: float | None
    line_width: float | None


def shown_series(plot: EditedPlot) -> dict[str, ShownSeries]:
    """A part is called what the legend or its panel calls it."""
    artists: dict[str, list[Artist]] = {}
    titles: dict[str, str] = {}
    for axes in plot.panels:
        for handle, words in axes.clear_legend.entries if axes.clear_legend else ():
            if style_of_series(series_name(handle)) is not None:
                titles.setdefault(series_name(handle), words.rpartition(": ")[0] or words)
        for artist in axes.contents:
            if name := series_name(artist):
                artists.setdefault(name, []).append(artist)
    parts = [name for name in artists if style_of_series(name) is not None]
    if len(parts) == 1:
        titles.setdefault(parts[0], "Points")
    shown = {}
    for name in sorted(artists, key=lambda name: name not in parts):
        lines = [artist for artist in artists[name] if isinstance(artist, Line2D)]
        panel = next(axes for axes in plot.panels if axes is artists[name][0].axes)
        shown[name] = ShownSeries(
            titles.get(name)
            or (panel.panel_name if name in parts and len(plot.panels) > 1 else name[:1].upper() + name[1:]),
            next((line.get_markersize() for line in lines if has_markers(line)), None),
            next((line.get_linewidth() for line in lines if has_line(line)), None),
        )
    return shown


class SeriesEditor(Editor):
    def __init__(self, plot: EditedPlot, name: str = "") -> None:
        super().__init__(plot, "Series", "Change series")
        self._shown = shown_series(plot)
        self._name = name if name in self._shown else next(iter(self._shown))
        self.series = self.add("Series", described(Choice(), "Series", "The series to change.").shrinkable())
        self.series.offer({name: each.title for name, each in self._shown.items()}, self._name)
        self.series.activated.connect(self._turn_to)
        self.colour = self.choice("Colour", "A part has this colour in every plot and table.", _USUAL, "")
        colours = row(self.colour, button("Other…", "Chooses any colour.", self._choose_colour))
        colours.setStretch(0, 1)
        self.form.addRow("Colour", colours)
        self.marker = self.add("Marker", self.choice("Marker", "The shape of its points.", _USUAL | _MARKERS, ""))
        self.marker_size = self.add("Marker size", self.line("Marker size", "In points, from 1 to 20."))
        self.dashes = self.add("Line", self.choice("Line", "How its line is drawn.", _USUAL | _DASHES, ""))
        self.line_width = self.add("Line width", self.line("Line width", "In points, from 0.1 to 8."))
        if plot.look.monochrome:
            self.form.addRow(text_label("Colours show once Monochrome is switched off.", muted=True))
        reset = button("Reset", "Returns this series to its usual style.", self._reset)
        self.buttons.addButton(reset, QDialogButtonBox.ButtonRole.ResetRole)
        self._load(plot.look.series.get(self._name, SeriesStyle()))
        self.colour.setFocus()

    def _load(self, style: SeriesStyle) -> None:
        shown = self._shown[self._name]
        self._offer_colours(style.colour)
        self.marker.offer(_USUAL | _MARKERS, style.marker)
        self.dashes.offer(_USUAL | _DASHES, style.dashes)
        for box, field, chosen, now in (
            (self.marker, self.marker_size, style.marker_size, shown.marker_size),
            (self.dashes, self.line_width, style.line_width, shown.line_width),
        ):
            field.setText("" if chosen is None else full_precision(chosen))
            field.setPlaceholderText("usual" if chosen or now is None else f"usual ({full_precision(now)})")
            box.setEnabled(now is not None)
            field.setEnabled(now is not None)

    def _offer_colours(self, colour: str) -> None:
        self.colour.offer(_USUAL | {colour: colour or "Usual"} | _COLOURS, colour)
        for place, each in enumerate(self.colour.values[1:], 1):
            swatch = QPixmap(14, 14)
            swatch.fill(QColor(each))
            self.colour.setItemIcon(place, QIcon(swatch))

    def _choose_colour(self) -> None:
        colour = QColorDialog.getColor(QColor(self.colour.value or "#1273bf"), self, "Colour")
        if colour.isValid():
            self._offer_colours(colour.name())
            self.apply()

    def _reset(self) -> None:
        self._load(SeriesStyle())
        self.apply()

    def _turn_to(self) -> None:
        if self.rebase():
            self._name = self.series.value
            self._load(self.plot.look.series.get(self._name, SeriesStyle()))
        self.series.setCurrentIndex(self.series.values.index(self._name))

    def edited(self, project: Project) -> Project:
        sizes = number_in(self.marker_size), number_in(self.line_width)
        style = SeriesStyle(self.colour.value, self.marker.value, *sizes, self.dashes.value)
        return self.plot.with_look(
            project, series=self.plot.picture.look(project).with_series(self._name, style).series
        )
