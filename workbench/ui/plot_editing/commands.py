"""Opening the right editor for a part of a plot, and the commands of its context menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu

from workbench.stats.arrays import Floats
from workbench.ui.plot_editing.edited_plot import EditedPlot
from workbench.ui.plot_editing.note_editor import NoteEditor
from workbench.ui.plot_editing.series_editor import SeriesEditor, shown_series
from workbench.ui.plot_editing.targets import Target
from workbench.ui.widgets.basic import no_mnemonic

EDITS = (
    ("&Title…", "Changes the plot's title.", Target("title")),
    ("&Axes…", "Changes the axes' titles and limits.", Target("axis")),
    ("&Series…", "Changes the colours, the markers and the lines.", Target("series")),
    ("&Legend…", "Moves or hides the legend.", Target("legend")),
    ("Title &block…", "Shows the company, the part number, the analyst, the date and the logo.", Target("title block")),
    ("St&yle…", "Changes the font size and the grid, and sets the default style.", Target("paper")),
)


def can_edit(plot: EditedPlot, target: Target) -> bool:
    if target.kind == "legend":
        return any(axes.clear_legend and axes.clear_legend.entries for axes in plot.panels)
    return bool(shown_series(plot) if target.kind == "series" else plot.panels)


def edit(plot: EditedPlot, target: Target, near: QPoint | None = None) -> None:
    # The launch does without these.
    from workbench.ui.plot_editing.axes_editor import AxesEditor
    from workbench.ui.plot_editing.figure_editors import LegendEditor, StyleEditor, TitleBlockEditor, TitleEditor

    if target.panel >= len(plot.panels) or not can_edit(plot, target):
        return
    if target.kind == "series" or target.series:
        SeriesEditor(plot, target.series).show_near(near)
    elif target.kind == "axis":
        AxesEditor(plot, target.panel, target.index).show_near(near)
    elif target.kind in ("note", "arrow"):
        NoteEditor(plot, target.panel, target.index).show_near(near)
    else:
        editors = {"title": TitleEditor, "legend": LegendEditor, "title block": TitleBlockEditor, "paper": StyleEditor}
        editors[target.kind](plot).show_near(near)


def add_note(plot: EditedPlot, panel: int = 0, pixel: Floats | None = None, near: QPoint | None = None) -> None:
    if panel < len(plot.panels):
        NoteEditor(plot, panel, pixel=pixel).show_near(near)


def fill_menu(menu: QMenu, plot: EditedPlot, target: Target, pixel: Floats | None, near: QPoint | None) -> None:
    """First the commands for what was clicked, and then those for the whole plot."""

    def offer(text: str, act: Callable[[], object]) -> None:
        menu.addAction(text).triggered.connect(lambda: act())

    if target.series and (series := shown_series(plot).get(target.series)):
        offer(f"Edit “{no_mnemonic(series.title)}”…", lambda: edit(plot, target, near))
    if target.kind in ("note", "arrow"):
        offer("Edit note…", lambda: edit(plot, target, near))
        offer("Delete note", lambda: plot.delete_note(target.index))
    elif target.kind == "legend":
        offer("Hide legend", lambda: plot.change("Hide legend", legend="hidden"))
    elif target.kind == "title block":
        offer("Hide title block", lambda: plot.change_look("Hide title block", title_block=False))
    elif target.kind == "title":
        offer("Edit title…", lambda: edit(plot, target, near))
    elif target.kind == "axis":
        offer("Edit axis…", lambda: edit(plot, target, near))
    else:
        offer("Add &note…" if pixel is None else "Add &note here…", lambda: add_note(plot, target.panel, pixel, near))
    if plot.edits.legend == "hidden":
        offer("Show legend", lambda: plot.change("Show legend", legend="auto"))
    menu.addSeparator()
    for text, _, each in EDITS:
        if can_edit(plot, each):
            offer(text, partial(edit, plot, Target(each.kind, target.panel), near))
    if plot.edits.zoom:
        offer("Reset &zoom", lambda: plot.change("Reset zoom", zoom=()))
