"""The menus. Every command is in a menu, so the keyboard reaches them all."""

import sys
from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from workbench.examples import examples
from workbench.project.warranty.editing import empty_chart
from workbench.ui.appearance import THEMES, choose_theme, chosen_theme
from workbench.ui.file_commands import FileCommands, recent_files
from workbench.ui.grid.chart_grid import ChartGrid
from workbench.ui.grid.data_grid import FILL_DOWN, DataGrid
from workbench.ui.line_commands import LineCommands
from workbench.ui.pages.registry import PAGES, WARRANTY
from workbench.ui.panels.data_panel import DataPanel
from workbench.ui.panels.project_list import ProjectList
from workbench.ui.panels.toolbar import Toolbar
from workbench.ui.plot_editing.plot_menu import PlotMenu
from workbench.ui.preferences import load_preferences
from workbench.ui.session import Session
from workbench.ui.widgets.basic import no_mnemonic
from workbench.ui.widgets.fields import Form
from workbench.ui.window_commands import WindowCommands
from workbench.ui.workspace import Workspace, page_shortcut, studies

Keys = QKeySequence.StandardKey
_SHOWN = {
    "show_band": ("Confidence &band", "The bounds, as a band around the model."),
    "show_rank_bands": ("&Rank bands", "Beta-binomial bounds on each point."),
    "show_modes": ("Each failure &mode", "Each mode's own points and line, and their combined curve."),
    "show_own_lines": ("Levels' &own lines", "Each stress level's own fit, beside its line by the law."),
    "show_predictions": ("&Calculator marks", "The calculator's B-lives and ages."),
}
_ON_DATASET = (
    *("Rename data set", "Duplicate data set", "Remove data set", "Add column", "Start, mode and entry columns"),
    *("Cut", "Paste", "Fill down", "Insert rows", "Delete rows", "Exclude rows", "Sort rising", "Sort falling"),
    *(text.replace("&", "") for text, _ in _SHOWN.values()),
)
_ON_DATA = ("Export data", "Find", "Find next", "Find previous", "Select")
_ON_LINES = (
    *("Draw lines", "Add line", "Refine", "Search without lines"),
    *("Suggest 2 lines", "Suggest 3 lines", "Suggest 4 lines"),
)


class Menus:
    """`actions` holds each command under its words, without mnemonic or ellipsis."""

    def __init__(
        self,
        window: QMainWindow,
        session: Session,
        files: FileCommands,
        project: ProjectList,
        data: DataPanel,
        workspace: Workspace,
        lines: LineCommands,
        commands: WindowCommands,
    ) -> None:
        self._window, self._session, self._form = window, session, Form(session, window)
        self._files, self._data, self._workspace = files, data, workspace
        self._project, self._lines, self._commands = project, lines, commands
        self.actions: dict[str, QAction] = {}
        builders = {
            "&File": self._file_menu,
            "&Edit": self._edit_menu,
            "&Data": self._data_menu,
            "&Analysis": self._analysis_menu,
            "&View": self._view_menu,
            "&Help": self._help_menu,
        }
        menus = {title: window.menuBar().addMenu(title) for title in builders}
        for title, build in builders.items():
            build(menus[title])
        self.plot = PlotMenu(window, session, lambda: None if workspace.is_empty else workspace.page.canvas)
        self.plot.addSeparator()
        self.plot.addActions([self.actions["Copy plot"], self.actions["Export plot"]])
        window.menuBar().insertMenu(menus["&View"].menuAction(), self.plot)
        self.toolbar = Toolbar(session, self.actions)
        self.paper, self.suggest = self.toolbar.paper, self.toolbar.suggest
        window.addToolBar(self.toolbar)
        self._form.follow(self._refresh)
        lines.tool_changed.connect(self._refresh)

    def _add(self, menu: QMenu, text: str, tip: str, act: Callable[[], object], keys: str | Keys = "") -> QAction:
        action = menu.addAction(text)
        action.setShortcuts(
            QKeySequence.keyBindings(keys) if isinstance(keys, Keys) else [QKeySequence(each) for each in keys.split()]
        )
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{tip} ({shortcut})" if shortcut else tip)
        action.setStatusTip(tip)
        action.triggered.connect(lambda: self._carry_out(act))
        self.actions[text.partition("\t")[0].replace("&", "").removesuffix("…")] = action
        return action

    def _carry_out(self, act: Callable[[], object]) -> None:
        """What is half typed goes in first, while it still belongs to the data set on show."""
        if not self._session.dragging:
            self._session.committing.emit()
            act()

    def _file_menu(self, menu: QMenu) -> None:
        commands, files, add = self._commands, self._files, partial(self._add, menu)
        add("&New", "Starts an empty project.", files.new, Keys.New)
        add("&Open…", "Opens a project, or adds a data file to this one.", files.choose_and_open, Keys.Open)
        self.recent = menu.addMenu("Open recen&t")
        self.recent.aboutToShow.connect(self._list_recent)
        samples = menu.addMenu("E&xamples")
        for name, example in examples().items():
            self._add(samples, example.title, example.about, partial(files.open_example, name))
        add("&Import data…", "Adds a data file, choosing its columns and codes.", files.choose_and_import, "Ctrl+I")
        menu.addSeparator()
        add("&Save", "Saves the project.", files.save, Keys.Save)
        add("Save &as…", "Saves the project under another name.", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        add("&Export plot…", "Saves the visible plot as PNG, PDF or SVG.", commands.export_plot, "Ctrl+E")
        add("Export &data…", "Saves the data set as CSV or xlsx.", files.export_data)
        add("&Report…", "Writes the whole analysis as PDF or HTML.", commands.write_report, "Ctrl+P")
        add("&Blank paper…", "Writes an empty sheet of any paper as PDF.", commands.print_blank_paper)
        menu.addSeparator()
        if sys.platform != "darwin":  # there the app declares its file type
            tip = "Makes a double-click on a project open it in this program, or undoes that."
            add("Associate &project files…", tip, commands.associate_projects)
        add("&Quit", "Closes the program.", self._window.close, "Ctrl+Q")

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            self.recent.addAction(no_mnemonic(str(path))).triggered.connect(lambda _=False, p=path: self._files.open(p))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)

    def _cells(self) -> DataGrid | ChartGrid:
        """The grid that the Edit menu changes."""
        chart = self._workspace.page.findChild(ChartGrid)
        return chart if chart and not self._data.grid.hasFocus() else self._data.grid

    def _add_chart(self) -> None:
        chart = empty_chart(date.today())
        dataset = load_preferences().new_dataset(chart.calendar.unit, name="Warranty chart").with_chart(chart)
        self._session.edit("Add warranty chart", self._session.project.taking_in(dataset))
        self._commands.go_to_page(WARRANTY.key)

    def _edit_menu(self, menu: QMenu) -> None:
        commands, grid, cells, add = self._commands, self._data.grid, self._cells, partial(self._add, menu)
        add("&Undo", "Takes back the last change.", self._session.undo, Keys.Undo)
        redo = add("&Redo", "Makes it again.", self._session.redo, Keys.Redo)
        if QKeySequence("Ctrl+Y") not in redo.shortcuts():
            redo.setShortcuts([*redo.shortcuts(), QKeySequence("Ctrl+Y")])
        # The grid takes these keys itself, so the menu only shows them.
        fill_keys = QKeySequence(FILL_DOWN).toString(QKeySequence.SequenceFormat.NativeText)
        menu.addSeparator()
        grid.addActions([
            add("Cu&t", "Copies and clears the selected cells.", lambda: cells().cut(), Keys.Cut),
            add("&Copy", "Copies the selected cells, or the plot.", commands.copy, Keys.Copy),
            add("&Paste", "Pastes into the grid.", lambda: cells().paste(), Keys.Paste),
            add(f"Fill do&wn\t{fill_keys}", "Copies the top selected cells into those below.", grid.fill_down),
            add("&Insert rows", "Inserts blank rows above the selected ones.",
                lambda: cells().insert_rows(), "Ctrl+Shift+I"),
            add("&Delete rows", "Removes the selected rows.", lambda: cells().delete_rows(), "Ctrl+Del"),
            add("E&xclude rows", "Leaves the selected rows out of the analysis.",
                lambda: cells().exclude_rows(), "Ctrl+K"),
            add("I&nclude rows", "Brings the selected rows back.", lambda: cells().exclude_rows(False), "Ctrl+Shift+K"),
        ])  # fmt: skip
        add(
            "Include &all rows", "Brings every excluded row back into the analysis.", lambda: cells().include_all_rows()
        )
        menu.addSeparator()
        add("&Find…", "Looks for text in the grid.", self._find, "Ctrl+F")
        add("Find n&ext", "Moves to the next cell with that text.", self._find_next, "F3")
        add("Find pre&vious", "Moves to the previous one.", partial(self._find_next, backwards=True), "Shift+F3")
        menu.addSeparator()
        add("Copy p&lot", "Copies the visible plot as a picture.", commands.copy_plot, "Ctrl+Shift+C")
        menu.addSeparator()
        tip = "What new data sets and projects start with, and the theme."
        add("Prefe&rences…", tip, commands.show_preferences, "Ctrl+,").setMenuRole(QAction.MenuRole.PreferencesRole)

    def _find(self) -> None:
        self._commands.show_sides()
        self._data.finder.open()

    def _find_next(self, backwards: bool = False) -> None:
        self._commands.show_sides()
        self._data.finder.find_next(backwards)

    def _data_menu(self, menu: QMenu) -> None:
        project, data, add = self._project, self._data, partial(self._add, menu)
        add("&Add data set", "Adds an empty data set.", project.add_dataset, "Ctrl+T")
        add("Add &warranty chart", "Adds an empty Nevada chart of lots and their returns.", self._add_chart)
        project.offer([
            add("Re&name data set", "Changes its name in plots and reports.", self._commands.rename, "Ctrl+Shift+N"),
            add("D&uplicate data set", "Copies this data set, to try another analysis.", project.duplicate_dataset),
            add("&Remove data set", "Removes this data set from the project.", project.remove_dataset),
        ])  # fmt: skip
        add("Ne&xt data set", "Shows the next data set.", project.next_dataset, "Ctrl+PgDown")
        menu.addSeparator()
        menu.addMenu(data.columns.menu)
        data.grid.addActions([
            add("Add c&olumn…", "Adds a column for text, such as serial numbers.", data.columns.add_column),
            add("&Sort rising", "Sorts the rows by the current column.", data.grid.sort),
            add("Sort &falling", "Sorts the rows by the current column, largest first.", partial(data.grid.sort, True)),
            add("Start, &mode and entry columns", "Shows them even while they are empty.", self._toggle_columns),
        ])  # fmt: skip
        self.actions["Start, mode and entry columns"].setCheckable(True)

    def _toggle_columns(self) -> None:
        grid = self._data.grid
        grid.all_columns = not grid.all_columns
        grid.refresh()

    def _analysis_menu(self, menu: QMenu) -> None:
        lines, add, tools = self._lines, partial(self._add, menu), QActionGroup(menu)
        for text, tip, drawing, keys in (
            ("Se&lect", "Drags lines, their ends, the cuts and the paper.", False, "Ctrl+L"),
            ("&Draw lines", "Draws a line where you press and drag on the paper.", True, "Ctrl+D"),
        ):
            tools.addAction(add(text, tip, partial(lines.use_tool, drawing, True), keys)).setCheckable(True)
        add("&Add line", "Halves the longest segment, for moving with the keyboard.", lines.add_line, "Ctrl+Shift+D")
        add("Re&move lines", "Removes all lines and cuts.", lines.remove_lines)
        menu.addSeparator()
        for parts in (2, 3, 4):
            add(
                f"Suggest &{parts} lines",
                f"Lays {parts} lines through the points.",
                partial(lines.suggest, parts),
                "Ctrl+G" if parts == 3 else "",
            )
        add("&Refine", "Fits by maximum likelihood, starting from the lines.", lines.refine, "Ctrl+R")
        add("&Search without lines", "Looks everywhere for the most likely sound mixture.", lines.search)
        menu.addSeparator()
        add("&Cancel", "Stops the work in the background.", self._session.cancel, "Ctrl+.")
        add("Res&ume", "Finishes the work that was cancelled.", self._session.resume, "F5")
        add(
            "Rank &table…", "Exact ranks for any N and confidence, beside Johnson's formula.", self._commands.show_ranks
        )

    def _view_menu(self, menu: QMenu) -> None:
        commands, add = self._commands, partial(self._add, menu)
        for keys in (self._workspace.tabs, studies()):
            for key in keys:
                add(PAGES[key].title, PAGES[key].tip, partial(commands.go_to_page, key), page_shortcut(key))
            menu.addSeparator()
        add("&Next pane", "Moves between the project, the data, the plot and the result.", commands.next_pane, "F6")
        tip = "Hides the panels on both sides, or brings them back."
        add("&Plot alone", tip, commands.toggle_sides, "F9").setCheckable(True)
        menu.addSeparator()
        for name, (text, tip) in _SHOWN.items():
            add(text, tip, partial(self._toggle, name)).setCheckable(True)
        themes, group = menu.addMenu("&Theme"), QActionGroup(menu)
        for theme in THEMES:
            action = group.addAction(
                self._add(
                    themes,
                    f"&{theme} theme",
                    "The colours of the window. Exports are always on white.",
                    partial(choose_theme, theme),
                )
            )
            action.setCheckable(True)
        themes.aboutToShow.connect(lambda: self.actions[f"{chosen_theme()} theme"].setChecked(True))

    def _toggle(self, name: str) -> None:
        binding = self._form.binding(f"dataset.settings.style.{name}")
        self._session.edit(f"Switch {_SHOWN[name][0].replace('&', '').lower()}", binding.write(not binding.read()))

    def _help_menu(self, menu: QMenu) -> None:
        self._add(menu, "&Manual", "Opens the manual.", self._commands.show_help, "F1")
        self._add(menu, "&About", "The version, the credits and the licences.", self._commands.show_about)

    def _refresh(self) -> None:
        session, actions = self._session, self.actions
        for word, name in (("Undo", session.history.undo_name), ("Redo", session.history.redo_name)):
            actions[word].setEnabled(name is not None)
            actions[word].setText(f"&{word} {no_mnemonic(name[0].lower() + name[1:])}" if name else f"&{word}")
        actions["Draw lines" if self._lines.drawing else "Select"].setChecked(True)
        actions["Plot alone"].setChecked(self._commands.plot_alone)
        self._enable_what_applies()
        actions["Cancel"].setEnabled(session.busy)
        actions["Resume"].setEnabled(bool(session.cancelled_stages()))
        for name, (text, _) in _SHOWN.items():
            actions[text.replace("&", "")].setChecked(getattr(session.settings.style, name))

    def _enable_what_applies(self) -> None:
        session, workspace = self._session, self._workspace
        on_dataset, has_data = not workspace.study, not (workspace.study or workspace.is_empty)
        chart = session.dataset.chart
        left_out = chart.left_out if chart else session.dataset.sheet.excluded
        for names, applies in (
            (_ON_DATASET, on_dataset),
            (_ON_DATA, has_data),
            (_ON_LINES, has_data and not session.analysis.has_stress),
            (("Each failure mode",), on_dataset and not session.analysis.has_stress),
            (("Levels' own lines",), on_dataset and session.analysis.has_stress),
            (("Export plot", "Copy plot"), not workspace.is_empty),
            (("Remove lines",), has_data and bool(session.analysis.lines)),
            (("Include rows", "Include all rows"), has_data and bool(left_out.any())),
            (("Fill down", "Add column", "Sort rising", "Sort falling"), on_dataset and not chart),
            *(((page.title,), workspace.offers(key)) for key, page in PAGES.items()),
        ):
            for name in names:
                self.actions[name].setEnabled(applies)
        self._data.columns.menu.menuAction().setEnabled(on_dataset and not chart)
        self.toolbar.paper_row.setEnabled(on_dataset)
