"""The model's parameters in a compact table. Typing over a value holds it."""

from collections.abc import Callable
from functools import partial

from workbench.analysis.analysis import Analysis
from workbench.analysis.uncertainty import PARAMETER_BOUNDS
from workbench.errors import WorkbenchError
from workbench.formatting import in_unit, number
from workbench.plotting.toolkit.theme import part_style
from workbench.project import edits
from workbench.reports.model_tables import UNKNOWN, bound_cells, parameter_table
from workbench.reports.table import Cell, Column, Table
from workbench.stats.models.compound import COMPOUND_TITLES, part_names
from workbench.stats.models.parameters import parameter_names, part_count, symbol
from workbench.ui.session import Session
from workbench.ui.widgets.fields import read_number
from workbench.ui.widgets.result_table import ResultTable

Names = dict[tuple[int, int], str]
"""The parameter in each (row, column)."""


class ParameterTable(ResultTable):
    def __init__(self, session: Session) -> None:
        super().__init__("Parameters", "Type over a value to hold it. Delete releases it.", whole=True)
        self._session = session
        session.committing.connect(self.commit)

    def show_analysis(self, analysis: Analysis, measure: bool = True) -> None:
        model = analysis.settings.model
        several = model in COMPOUND_TITLES and model != "defective"
        table, names = _by_part(analysis) if several else _by_parameter(analysis)
        editors: dict[tuple[int, int], Callable[[str], None]] = {
            cell: partial(self._hold, name) for cell, name in names.items()
        }
        self.results.editors = editors
        self.results.muted = frozenset(range(1, len(table.rows), 2)) if several else frozenset()
        self.results.emphasised = frozenset(cell for cell, name in names.items() if name in analysis.settings.held)
        self.show_table(table, measure)

    def _hold(self, name: str, text: str) -> None:
        session = self._session
        try:
            if text.strip():
                session.edit_settings(
                    f"Hold {symbol(name)}", edits.holding(session.settings, {name: read_number(text)})
                )
            else:
                session.edit_settings(f"Release {symbol(name)}", edits.releasing(session.settings, [name]))
        except WorkbenchError as error:
            session.told.emit(str(error))


def _by_parameter(analysis: Analysis) -> tuple[Table, Names]:
    if analysis.result:
        return parameter_table(analysis), {(row, 1): name for row, name in enumerate(analysis.result.model.parameters)}
    # With no fit, holding a value is often the way to one.
    held, names = analysis.settings.held, parameter_names(analysis.spec)
    rows: list[list[Cell]] = [[symbol(name), held.get(name), "held" if name in held else "", ""] for name in names]
    columns = [Column("Parameter", None), *map(Column, ("Estimate", "Lower", "Upper"))]
    return Table("Parameters", columns, rows), {(row, 1): name for row, name in enumerate(names)}


def _by_part(analysis: Analysis) -> tuple[Table, Names]:
    """Two rows a part: the values, and under them their bounds."""
    model, segments, settings = analysis.compound, analysis.segments, analysis.settings
    titles = model.part_names if model else part_names(part_count(analysis.spec))
    values = dict(settings.held)
    for part, segment in enumerate(segments if settings.method != "mle" and settings.model == "summation" else (), 1):
        values |= {f"{key}{part}": value for key, value in (segment.model.parameters if segment.model else {}).items()}
    values = model.parameters if model else values
    sized = bool(segments) and settings.model == "summation" and settings.method != "mle"
    keys = (
        ["weight"] * (settings.model != "competing")
        + ["beta", "eta"]
        + ["gamma"] * any(n.startswith("gamma") for n in values)
    )
    heads = {
        "weight": "N" if sized else "Weight",
        "beta": "β",
        "eta": in_unit("η", analysis.dataset.unit),
        "gamma": "γ",
    }
    rows: list[list[Cell]] = []
    names: Names = {}
    allowed = parameter_names(analysis.spec) if not (model and model.labels) else tuple(values)
    for part, title in enumerate(titles):
        own = [f"{key}{part + 1}" for key in keys]
        names |= {(len(rows), place): name for place, name in enumerate(own, 1) if name in allowed}
        rows += [[title, *map(values.get, own)], ["", *(_bounds_text(analysis, name) for name in own)]]
        if sized:
            rows[-2][1], rows[-1][1] = segments[part].size, _sizes_text(analysis, own[0])
            del names[len(rows) - 2, 1]
    styles = {2 * part: part_style(part, len(titles), bool(model and model.labels)) for part in range(len(titles))}
    return Table(
        "Parameters", [Column("Part", None), *(Column(heads[key]) for key in keys)], rows, styles=styles
    ), names


def _sizes_text(analysis: Analysis, name: str) -> str:
    """The bounds of a weight, as numbers of units."""
    return _bounds_text(analysis, name, analysis.sample.data.units if analysis.sample else 1)


def _bounds_text(analysis: Analysis, name: str, scale: float = 1) -> str:
    if name in analysis.settings.held:
        return "held"
    if analysis.result and name in analysis.result.estimate.fixed:
        return "kept"
    low, high = bound_cells(analysis, (analysis.get(PARAMETER_BOUNDS) or {}).get(name))
    if UNKNOWN in (low, high):
        return UNKNOWN
    ends = [number(end * scale, 2 if name.startswith("weight") else 3) for end in (low, high) if isinstance(end, float)]
    return "–".join(ends) if len(ends) != 1 else f"{'≥' if high is None else '≤'} {ends[0]}"
