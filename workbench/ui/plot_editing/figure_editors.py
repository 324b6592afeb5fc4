"""The editors of a figure as a whole: its title, its legend, its title block and its style."""

from dataclasses import replace

from PySide6.QtWidgets import QDialogButtonBox

from workbench.plotting.toolkit.heading import FittedText
from workbench.project.data.cell_text import full_precision
from workbench.project.plot_edits import USUAL_FONT_SIZE, Look
from workbench.project.project import Project
from workbench.ui.plot_editing.default_look import set_default_look
from workbench.ui.plot_editing.edited_plot import EditedPlot
from workbench.ui.plot_editing.editor import Editor, number_in
from workbench.ui.widgets.basic import button
from workbench.ui.widgets.logo import LogoChooser

LEGEND_PLACES = {"auto": "Where it covers nothing", "right": "To the right", "below": "Below", "hidden": "Hidden"}
_GRIDS = {"fine": "Fine and coarse", "coarse": "Coarse only", "none": "None"}


class TitleEditor(Editor):
    def __init__(self, plot: EditedPlot) -> None:
        super().__init__(plot, "Title", "Change title")
        self._usual = next((text.usual for text in plot.figure.findobj(FittedText) if text.usual), "")
        words = plot.edits.title or self._usual
        self.words = self.add("Title", self.line("Title", "Leave it blank for the usual words.", words, self._usual))
        self.words.setMinimumWidth(340)
        self.words.selectAll()
        self.words.setFocus()

    def edited(self, project: Project) -> Project:
        words = self.words.text().strip()
        return self.plot.with_edits(project, title="" if words == self._usual else words)


class LegendEditor(Editor):
    def __init__(self, plot: EditedPlot) -> None:
        super().__init__(plot, "Legend", "Move legend")
        now = plot.edits.legend
        places = LEGEND_PLACES | ({"dragged": "Where it was dragged"} if now == "dragged" else {})
        self.place = self.add("Place", self.choice("Place", "You can also drag the legend.", places, now))
        self.place.setFocus()

    def edited(self, project: Project) -> Project:
        return self.plot.with_edits(project, legend=self.place.value)


class TitleBlockEditor(Editor):
    """It opens with the block shown, since that is what the user came for."""

    def __init__(self, plot: EditedPlot) -> None:
        super().__init__(plot, "Title block", "Change title block")
        report, tip = self.base.report, "The report shows it too."
        self.company = self.add("Company", self.line("Company", tip, report.company))
        self.part_number = self.line("Part number", "Each data set has its own.", self.base.dataset.part_number)
        if not plot.picture.of_project:
            self.add("Part number", self.part_number)
        self.analyst = self.add("Analyst", self.line("Analyst", tip, report.analyst))
        self.date = self.add("Date", self.line("Date", tip, report.date, "today"))
        self.logo = self.add("Logo", LogoChooser(report.logo))
        self.logo.chosen.connect(lambda: self.apply())
        self.shown = self.add("", self.check("Show the title block", "Shows it under the plots.", True))
        self.company.setFocus()
        self.apply()

    def edited(self, project: Project) -> Project:
        words = {name: getattr(self, name).text().strip() for name in ("company", "analyst", "date")}
        project = replace(project, report=replace(project.report, logo=self.logo.logo, **words))
        project = project.with_dataset(replace(project.dataset, part_number=self.part_number.text().strip()))
        return self.plot.with_look(project, title_block=self.shown.isChecked())


class StyleEditor(Editor):
    def __init__(self, plot: EditedPlot) -> None:
        super().__init__(plot, "Style" if plot.picture.of_project else "Style of this data set's plots", "Change style")
        self.font_size = self.add("Font size", self.line("Font size", "In points, from 6 to 16.", hint="9"))
        self.grid = self.add("Grid", self.choice("Grid", "The lines behind the data.", _GRIDS, "fine"))
        self.monochrome = self.add("", self.check("Monochrome", "Tells series apart by marker and dashes.", False))
        self.title_block = self.add("", self.check("Title block", "Shows who made the plot, and when.", False))
        self.everywhere = self.check("Use for every plot in the project", "Includes the series' styles.", False)
        self.as_default = self.check("Use for new data sets", "Makes this style, with its series, the default.", False)
        self.form.addRow(self.everywhere)
        self.form.addRow(self.as_default)
        reset = button("Reset", "Returns the style and every series to the usual.", self._reset)
        self.buttons.addButton(reset, QDialogButtonBox.ButtonRole.ResetRole)
        self._load(plot.look)
        self.font_size.selectAll()
        self.font_size.setFocus()

    def _load(self, look: Look) -> None:
        self._series = look.series
        self.font_size.setText(full_precision(look.font_size))
        self.grid.offer(_GRIDS, look.grid)
        self.monochrome.setChecked(look.monochrome)
        self.title_block.setChecked(look.title_block)

    def _reset(self) -> None:
        self._load(Look())
        self.apply()

    def _look(self) -> Look:
        size, switches = number_in(self.font_size), (self.monochrome.isChecked(), self.title_block.isChecked())
        return Look(USUAL_FONT_SIZE if size is None else size, self.grid.value, *switches, self._series)

    def edited(self, project: Project) -> Project:
        look = self._look()
        if self.everywhere.isChecked():
            # A study's series are data sets and a data set's are parts, so neither takes the other's styles.
            own = self.plot.picture.of_project
            datasets = tuple(
                replace(d, settings=d.settings.with_style(look=_keeping(d.settings.style.look, look) if own else look))
                for d in project.datasets
            )
            looks = {key: _keeping(each, look) for key, each in project.looks.items()}
            project = replace(project, datasets=datasets, looks=looks)
        return self.plot.with_look(project, **vars(look))

    def accept(self) -> None:
        if self.apply() and self.as_default.isChecked():
            set_default_look(_keeping(Look(), self._look()) if self.plot.picture.of_project else self._look())
        super().accept()


def _keeping(series_of: Look, look: Look) -> Look:
    return replace(look, series=series_of.series)
