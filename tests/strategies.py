"""Random sheets, settings and projects for the property tests."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from workbench.project.data.cell_text import COLUMNS
from workbench.project.data.sheet import Sheet
from workbench.project.data.text_column import TextColumn
from workbench.project.fit_options import FitOptions
from workbench.project.plot_edits import AxisLimits, Look, PlotEdits, PlotNote, SeriesStyle
from workbench.project.plot_style import PlotStyle
from workbench.project.project import DataSet, Part, Project, Published, ReportOptions, System, View
from workbench.project.questions import Questions
from workbench.project.settings import Settings
from workbench.stats.estimation.graphical.drawn_lines import Line
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.models.papers import PAPERS

words = st.text(max_size=8) | st.sampled_from(["$a$", "<b>&", "_x", "=1+1", "é批"])
amounts = st.floats(0.02, 1e9)
fractions = st.floats(1e-6, 0.999)
typed = st.floats(allow_nan=False).map(repr) | st.sampled_from(["", "F", "S", "I", "0", "3", "1,5"]) | words
cells = st.lists(st.tuples(st.integers(0, 9), st.sampled_from(COLUMNS), typed), max_size=12)


@st.composite
def _sheets(draw):
    sheet = Sheet.blank().with_texts(draw(cells))
    rows = len(sheet)
    extras = st.lists(st.builds(TextColumn.of, words, st.lists(words, min_size=rows, max_size=rows)), max_size=2)
    headers = st.dictionaries(st.sampled_from(COLUMNS), words, max_size=2)
    excluded = np.flatnonzero(draw(st.lists(st.booleans(), max_size=rows)))
    return replace(sheet.with_excluded(excluded, True), extras=tuple(draw(extras)), headers=draw(headers))


sheets = _sheets()
_limits = st.lists(st.builds(AxisLimits, words, st.none() | fractions, st.none() | st.floats(1, 1e9)), max_size=1).map(
    tuple
)
_places = st.tuples(amounts, fractions)
_notes = st.lists(st.builds(PlotNote, words, amounts, fractions, _places, st.booleans()), max_size=1).map(tuple)
_titles = st.dictionaries(st.sampled_from(["x", "y2"]), words)
_edits = st.builds(PlotEdits, words, _titles, _limits, _limits, st.sampled_from(["auto", "dragged"]), _places, _notes)
_plots = st.dictionaries(st.sampled_from(["paper", "ks"]), _edits)
_series = st.sampled_from([{}, {"part 1": SeriesStyle("#00aa55", "*", 4.0, 2.5, "dotted")}])
_looks = st.builds(Look, st.floats(6, 16), st.sampled_from(["fine", "none"]), st.booleans(), st.booleans(), _series)
_common = {
    "grouped": st.booleans(),
    "mode": st.none() | words,
    "model": st.sampled_from(list(MODEL_KINDS)),
    "held": st.dictionaries(st.sampled_from(["beta", "eta2", "mu"]), amounts),
    "sides": st.sampled_from(["two", "lower"]),
}
settings = st.builds(
    Settings,
    st.builds(
        FitOptions,
        lines=st.lists(st.builds(Line, amounts, fractions, amounts, fractions), max_size=4).map(tuple),
        **_common,
    )
    | st.builds(FitOptions, cuts=st.lists(amounts, max_size=3).map(sorted).map(tuple), **_common),
    st.builds(Questions, ages=st.lists(amounts, max_size=2).map(tuple), required=st.none() | fractions),
    st.builds(PlotStyle, paper=st.sampled_from(list(PAPERS)), look=_looks, plots=_plots, shared_limits=_limits),
)
datasets = st.builds(
    DataSet,
    name=words,
    unit=words,
    notes=words,
    part_number=words,
    sheet=sheets,
    settings=settings,
    published=st.none() | st.just(Published((1.5,), {"beta1": 2.0})),
)
_parts = st.builds(
    Part, words, st.integers(1, 9), st.none() | st.integers(1, 3), amounts, confidence=st.none() | fractions
)
projects = st.builds(
    lambda project, more: project.adding(*more),
    st.builds(
        Project,
        system=st.builds(System, st.lists(_parts, max_size=2).map(tuple), amounts, words),
        report=st.builds(ReportOptions, words, words, words, st.binary(max_size=9), words, words),
        looks=st.dictionaries(st.just("system"), _looks),
        plots=_plots,
        shared_limits=_limits,
        view=st.sampled_from([View(), View("fit")]),
    ),
    st.lists(datasets, min_size=1, max_size=2),
)
