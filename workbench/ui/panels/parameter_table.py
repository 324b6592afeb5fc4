"""The model's parameters in a compact table. Typing over a value holds it, and each part's family is chosen here."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QActionGroup, QKeyEvent
from PySide6.QtWidgets import QMenu

from workbench.analysis.analysis import Analysis
from workbench.analysis.uncertainty import PARAMETER_BOUNDS
from workbench.errors import WorkbenchError
from workbench.formatting import in_unit, number
from workbench.plotting.toolkit.theme import part_style
from workbench.project import edits
from workbench.reports.model.tables import OPEN, bound_cells, parameter_table
from workbench.reports.table import Cell, Column, Table
from workbench.stats.models.compound import part_names
from workbench.stats.models.families import WEIBULL, Family
from workbench.stats.models.parameters import stem, symbol
from workbench.stats.models.part_families import PART_FAMILIES, Families, carries_time
from workbench.ui.session import Session
from workbench.ui.widgets.fields import read_over_result
from workbench.ui.widgets.result_table import ResultTable

Names = dict[tuple[int, int], str]
"""The parameter in each (row, column)."""

_OPENING_KEYS = (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2)
_SHORT_TITLES = {"sev": "Smallest EV", "lev": "Largest EV"}


class ParameterTable(ResultTable):
    def __init__(self, session: Session) -> None:
        tip = (
            "Type over a value to hold it, or over a part's name. Click a family, or press Space on it, to choose "
            "another. Delete takes any of that back. Under each part's values are their bounds."
        )
        super().__init__("Parameters", tip, whole=True)
        self._session, self._names = session, Names()
        self._families: Families = ()
        self._family_cells: list[tuple[int, int]] = []
        self.family_menu = QMenu(self)
        self._family_actions = QActionGroup(self)
        for name, family in PART_FAMILIES.items():
            action = self._family_actions.addAction(self.family_menu.addAction(family.title))
            action.setCheckable(True)
            action.setData(name)
        self._family_actions.triggered.connect(lambda action: self._choose_family(action.data()))
        self.clicked.connect(self._offer_families)
        session.switched.connect(self.family_menu.close)
        self.edit_in(session)

    def show_analysis(self, analysis: Analysis, measure: bool = True) -> None:
        several, families = analysis.kind.takes_cuts, _families(analysis)
        table, names = _by_part(analysis, families) if several else _by_parameter(analysis, families)
        self._names, self._families = names, families
        self._family_cells = [(2 * part + 1, 0) if several else (0, 1) for part in range(len(families))]
        editors: dict[tuple[int, int], Callable[[str], None]] = {
            cell: partial(self._hold, name) for cell, name in names.items()
        }
        if several and not analysis.spec.by_mode:
            editors |= {(2 * part, 0): partial(self._rename, len(families), part) for part in range(len(families))}
        self.results.editors = editors
        self.results.muted = frozenset(range(1, len(table.rows), 2)) if several else frozenset()
        self.results.links = frozenset(self._family_cells)
        self.results.emphasised = frozenset(cell for cell, name in names.items() if name in analysis.settings.fit.held)
        self.show_look(analysis.settings.style.look)
        self.show_table(table, measure)

    def choose_first_family(self) -> None:
        if self._family_cells:
            self.setFocus()
            self.setCurrentIndex(self.results.index(*self._family_cells[0]))
            self._offer_families(self.currentIndex())

    def _part_at(self, index: QModelIndex) -> int | None:
        """The part whose family is in this cell."""
        cell = index.row(), index.column()
        return self._family_cells.index(cell) if cell in self._family_cells else None

    def _offer_families(self, index: QModelIndex) -> None:
        if (part := self._part_at(index)) is None:
            return
        current = next(each for each in self._family_actions.actions() if each.data() == self._families[part].name)
        current.setChecked(True)
        self.family_menu.popup(self.viewport().mapToGlobal(self.visualRect(index).bottomLeft()))
        self.family_menu.setActiveAction(current)

    def _choose_family(self, name: str) -> None:
        if (part := self._part_at(self.currentIndex())) is not None:
            cell, session = self._family_cells[part], self._session
            session.edit_settings(
                "Choose family", edits.with_part_family(session.settings, len(self._families), part, name)
            )
            self.setCurrentIndex(self.results.index(*cell))  # new headers reset the table

    def keyPressEvent(self, event: QKeyEvent) -> None:
        on_family = self._part_at(self.currentIndex()) is not None
        if on_family and event.key() in _OPENING_KEYS:
            self._offer_families(self.currentIndex())
        elif on_family and event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._choose_family(WEIBULL.name)
        else:
            super().keyPressEvent(event)

    def edit_loosest(self) -> None:
        """Opens the editor on a parameter whose bound is open, if possible a shape, which experience can supply."""
        analysis = self._session.analysis
        found, fit = analysis.get(PARAMETER_BOUNDS) or {}, analysis.settings.fit

        def priority(cell: tuple[int, int]) -> tuple[bool, ...]:
            name = self._names[cell]
            return (
                name not in fit.held,
                name in found and found[name].is_open(fit.sides),
                name == "lambda",
                stem(name) in ("beta", "sigma"),
            )

        if self._names:
            self.setFocus()
            self.setCurrentIndex(self.results.index(*max(self._names, key=priority)))
            self.edit(self.currentIndex())

    def _hold(self, name: str, text: str) -> None:
        session = self._session
        try:
            if text.strip():
                session.edit_settings(
                    f"Hold {symbol(name)}", edits.holding(session.settings, {name: read_over_result(text)})
                )
            else:
                session.edit_settings(f"Release {symbol(name)}", edits.releasing(session.settings, [name]))
        except WorkbenchError as error:
            session.told.emit(str(error))

    def _rename(self, parts: int, part: int, name: str) -> None:
        try:
            self._session.edit_settings("Rename part", edits.with_part_name(self._session.settings, parts, part, name))
        except WorkbenchError as error:
            self._session.told.emit(str(error))


def _families(analysis: Analysis) -> Families:
    if analysis.compound:
        return analysis.compound.families
    if analysis.spec.by_mode:
        return analysis.spec.families_of(len(analysis.sample.data.failure_modes) if analysis.sample else 0)
    return analysis.kind.part_families(analysis.spec)


def _family_cell(family: Family) -> str:
    return f"{_SHORT_TITLES.get(family.name, family.title)} ▾"


def _by_parameter(analysis: Analysis, families: Families) -> tuple[Table, Names]:
    if analysis.result:
        table, names = parameter_table(analysis), tuple(analysis.result.model.parameters)
    else:  # holding a value is often the way to a fit
        held, names = analysis.settings.fit.held, analysis.kind.parameter_names(analysis.spec)
        rows: list[list[Cell]] = [[symbol(name), held.get(name), "held" if name in held else "", ""] for name in names]
        table = Table("Parameters", [Column("Parameter", None), *map(Column, ("Estimate", "Lower", "Upper"))], rows)
    if families:
        blanks = [""] * (len(table.columns) - 2)
        table = replace(table, rows=[["Family", _family_cell(families[0]), *blanks], *table.values()])
    return table, {(row, 1): name for row, name in enumerate(names, len(families))}


def _column(keys: Sequence[str | None], families: Families, unit: str) -> Column:
    """For a parameter of each part, where it has one."""
    own = [(key, family) for key, family in zip(keys, families, strict=True) if key]
    are_times = all(carries_time(family, key) for key, family in own)
    symbols = dict.fromkeys(symbol(key) for key, _ in own)
    if len(symbols) > 1 and are_times:  # each cell then has its symbol
        return Column(f"In {unit}" if unit else "Time")
    return Column(in_unit(", ".join(symbols), unit if are_times else ""))


def _by_part(analysis: Analysis, families: Families) -> tuple[Table, Names]:
    """Two rows a part: its name and values, and under them its family and their bounds."""
    model, segments, kind, by_mode = analysis.compound, analysis.segments, analysis.kind, analysis.spec.by_mode
    if by_mode:
        titles = model.part_names if model else analysis.sample.data.failure_modes if analysis.sample else ()
    else:
        titles = part_names(len(families), analysis.spec.part_names)
    sized = bool(segments) and kind.has_graphical_method and not analysis.method.by_likelihood
    values = model.parameters if model else _values_without_fit(analysis, sized)
    sized = sized and not (analysis.sample and analysis.sample.data.late_units)  # ranks then count no real units
    keys: list[list[str | None]] = [[each.sigma_name for each in families], [each.location_name for each in families]]
    keys = [own for own in (keys if WEIBULL in families else keys[::-1]) if any(own)]  # β before η, but μ before σ
    columns = [_column(own, families, analysis.dataset.unit) for own in keys]
    if kind.structure and kind.structure.has_weights:
        keys, columns = [["weight"] * len(families), *keys], [Column("N" if sized else "Weight"), *columns]
    if any(stem(name) == "gamma" for name in values):
        keys, columns = [*keys, ["gamma" if each.offers_gamma else None for each in families]], [*columns, Column("γ")]
    editable = kind.parameter_names(replace(analysis.spec, cuts=(), parts=len(families)))
    rows: list[list[Cell]] = []
    names: Names = {}
    prefixes = {}
    for part, (title, family) in enumerate(zip(titles, families, strict=True)):
        estimates: list[Cell] = [title]
        bounds: list[Cell] = [_family_cell(family)]
        for place, own in enumerate(keys, 1):
            key, name = own[part], f"{own[part]}{part + 1}"
            if not key:
                estimates, bounds = [*estimates, ""], [*bounds, ""]
            elif sized and key == "weight":
                estimates.append(segments[part].size)
                bounds.append(_sizes_text(analysis, name))
            else:
                estimates.append(values.get(name))
                bounds.append(_bounds_text(analysis, name))
                if name in editable:
                    names[len(rows), place] = name
                if len(set(own) - {None}) > 1:
                    prefixes[len(rows), place] = f"{symbol(key)} "
        rows += [estimates, bounds]
    styles = {2 * part: part_style(part, len(titles), by_mode) for part in range(len(titles))}
    return Table("Parameters", [Column("Part", None), *columns], rows, styles=styles, prefixes=prefixes), names


def _sizes_text(analysis: Analysis, name: str) -> str:
    """The bounds of a weight, as numbers of units."""
    return _bounds_text(analysis, name, analysis.sample.data.units if analysis.sample else 1)


def _bounds_text(analysis: Analysis, name: str, scale: float = 1) -> str:
    if name in analysis.settings.fit.held:
        return "held"
    if analysis.result and name in analysis.result.estimate.fixed:
        return "kept"
    low, high = bound_cells(analysis, (analysis.get(PARAMETER_BOUNDS) or {}).get(name))
    if OPEN in (low, high) and not any(isinstance(end, float) for end in (low, high)):
        return OPEN
    ends = [number(end * scale, 2 if name.startswith("weight") else 3) for end in (low, high) if isinstance(end, float)]
    between = " to " if any(isinstance(end, float) and end < 0 for end in (low, high)) else "–"
    return between.join(ends) if len(ends) != 1 else f"{'≥' if isinstance(low, float) else '≤'} {ends[0]}"


def _values_without_fit(analysis: Analysis, with_segments: bool) -> dict[str, float]:
    """What is held, and the parameters of the segments that do have a line."""
    values = dict(analysis.settings.fit.held)
    for part, segment in enumerate(analysis.segments, 1):
        if with_segments and segment.model:
            values |= {f"{key}{part}": value for key, value in segment.model.parameters.items()}
    return values
