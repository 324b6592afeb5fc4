"""The model's parameters in a compact table. Typing over a value holds it."""

from collections.abc import Callable
from functools import partial

from workbench.analysis.analysis import Analysis
from workbench.analysis.uncertainty import PARAMETER_BOUNDS
from workbench.errors import WorkbenchError
from workbench.formatting import in_unit, number
from workbench.plotting.toolkit.theme import part_style
from workbench.project import edits
from workbench.reports.model_tables import OPEN, bound_cells, parameter_table
from workbench.reports.table import Cell, Column, Table
from workbench.stats.models.compound import part_names
from workbench.stats.models.parameters import stem, symbol
from workbench.ui.session import Session
from workbench.ui.widgets.fields import read_over_result
from workbench.ui.widgets.result_table import ResultTable

Names = dict[tuple[int, int], str]
"""The parameter in each (row, column)."""


class ParameterTable(ResultTable):
    def __init__(self, session: Session) -> None:
        super().__init__(
            "Parameters", "Type over a value to hold it, or over a part's name. Delete takes that back.", whole=True
        )
        self._session, self._names = session, Names()
        self.edit_in(session)

    def show_analysis(self, analysis: Analysis, measure: bool = True) -> None:
        several = analysis.kind.takes_cuts
        table, names = _by_part(analysis) if several else _by_parameter(analysis)
        self._names = names
        editors: dict[tuple[int, int], Callable[[str], None]] = {
            cell: partial(self._hold, name) for cell, name in names.items()
        }
        if several and not analysis.spec.by_mode:
            parts = len(table.rows) // 2
            editors |= {(2 * part, 0): partial(self._rename, parts, part) for part in range(parts)}
        self.results.editors = editors
        self.results.muted = frozenset(range(1, len(table.rows), 2)) if several else frozenset()
        self.results.emphasised = frozenset(cell for cell, name in names.items() if name in analysis.settings.fit.held)
        self.show_look(analysis.settings.style.look)
        self.show_table(table, measure)

    def edit_loosest(self) -> None:
        """Opens the editor on a parameter whose bound is open, and if possible on a β, which experience can supply."""
        analysis = self._session.analysis
        found, fit = analysis.get(PARAMETER_BOUNDS) or {}, analysis.settings.fit

        def priority(cell: tuple[int, int]) -> tuple[bool, bool, bool]:
            name = self._names[cell]
            return name not in fit.held, name in found and found[name].is_open(fit.sides), stem(name) == "beta"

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


def _by_parameter(analysis: Analysis) -> tuple[Table, Names]:
    if analysis.result:
        return parameter_table(analysis), {(row, 1): name for row, name in enumerate(analysis.result.model.parameters)}
    # With no fit, holding a value is often the way to one.
    held, names = analysis.settings.fit.held, analysis.kind.parameter_names(analysis.spec)
    rows: list[list[Cell]] = [[symbol(name), held.get(name), "held" if name in held else "", ""] for name in names]
    columns = [Column("Parameter", None), *map(Column, ("Estimate", "Lower", "Upper"))]
    return Table("Parameters", columns, rows), {(row, 1): name for row, name in enumerate(names)}


def _by_part(analysis: Analysis) -> tuple[Table, Names]:
    """Two rows a part: the values, and under them their bounds."""
    model, segments, kind = analysis.compound, analysis.segments, analysis.kind
    titles = model.part_names if model else part_names(kind.part_count(analysis.spec), analysis.spec.part_names)
    by_mode = bool(model and model.labels)
    sized = bool(segments) and kind.has_graphical_method and not analysis.method.by_likelihood
    values = model.parameters if model else _values_without_fit(analysis, sized)
    sized = sized and not (analysis.sample and analysis.sample.data.late_units)  # ranks then count no real units
    heads = {"beta": "β", "eta": in_unit("η", analysis.dataset.unit)}
    if kind.structure and kind.structure.has_weights:
        heads = {"weight": "N" if sized else "Weight", **heads}
    if any(stem(name) == "gamma" for name in values):
        heads["gamma"] = "γ"
    editable = tuple(values) if by_mode else kind.parameter_names(analysis.spec)
    rows: list[list[Cell]] = []
    names: Names = {}
    for part, title in enumerate(titles):
        estimates: list[Cell] = [title]
        bounds: list[Cell] = [""]
        for place, key in enumerate(heads, 1):
            name = f"{key}{part + 1}"
            if sized and key == "weight":
                estimates.append(segments[part].size)
                bounds.append(_sizes_text(analysis, name))
                continue
            estimates.append(values.get(name))
            bounds.append(_bounds_text(analysis, name))
            if name in editable:
                names[len(rows), place] = name
        if any(cell not in ("", "held", "kept") for cell in bounds):
            bounds[0] = "     bounds"
        rows += [estimates, bounds]
    styles = {2 * part: part_style(part, len(titles), by_mode) for part in range(len(titles))}
    return Table("Parameters", [Column("Part", None), *map(Column, heads.values())], rows, styles=styles), names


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
    return "–".join(ends) if len(ends) != 1 else f"{'≥' if isinstance(low, float) else '≤'} {ends[0]}"


def _values_without_fit(analysis: Analysis, with_segments: bool) -> dict[str, float]:
    """What is held, and the parameters of the segments that do have a line."""
    values = dict(analysis.settings.fit.held)
    for part, segment in enumerate(analysis.segments, 1):
        if with_segments and segment.model:
            values |= {f"{key}{part}": value for key, value in segment.model.parameters.items()}
    return values
