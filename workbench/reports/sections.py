"""The sections of the report, and what each one says."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.captions import bounds_title, caption, counts_of, model_title
from workbench.analysis.comparison import compare
from workbench.analysis.notes import notes_on
from workbench.analysis.pipeline import Stages
from workbench.analysis.system import system_of
from workbench.analysis.uncertainty import CURVE_BOUNDS, SHAPE_EVIDENCE
from workbench.formatting import without_flags
from workbench.notes import Note
from workbench.plotting.comparison import draw_comparison
from workbench.plotting.curves import draw_curve
from workbench.plotting.observed import draw_ks
from workbench.plotting.paper import draw_paper
from workbench.plotting.replots import draw_replots
from workbench.plotting.system import draw_system
from workbench.project.project import Project
from workbench.reports import data_tables, model_tables, verdicts
from workbench.reports.document import Block, Plot, Text
from workbench.reports.equation import equation
from workbench.reports.findings import findings
from workbench.reports.methods import methods_used
from workbench.reports.planning import plan_sentences, plan_table
from workbench.reports.ranking_table import ranking_table, unranked_models
from workbench.reports.table import Table

LONGEST_TABLE = 300


SUMMARY_ROWS = 60


@dataclass(frozen=True, eq=False)
class Subject:
    """A project with the fitted analysis of every data set that its report draws on."""

    project: Project
    analyses: Mapping[int, Analysis]
    reading_notes: Sequence[Note] = ()

    @property
    def analysis(self) -> Analysis:
        return self.analyses[self.project.current]


def _shortened(table: Table) -> Iterator[Block]:
    """A huge table of numbers becomes evenly spaced rows, with the marked one among them."""
    total = len(table.rows)
    if total <= LONGEST_TABLE:
        yield table
        return
    kept = np.unique(np.append(np.linspace(0, total - 1, SUMMARY_ROWS).round().astype(int), table.marked or 0))
    marked = None if table.marked is None else int(np.searchsorted(kept, table.marked))
    yield replace(
        table,
        title=f"{table.title}: {kept.size} of its {total:,} rows, evenly spaced",
        rows=np.asarray(table.rows)[kept],
        marked=marked,
    )


def _findings(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    yield Text(
        f"{analysis.dataset.name}: {counts_of(analysis.need(FIT).sample.data)}. Model: "
        f"{model_title(analysis.need(FIT).model)}."
    )
    doubts = (note for note in subject.reading_notes if note.level == "warning")
    yield from (Text(without_flags(note.labelled), "bullet") for note in doubts)
    yield from (
        Text(finding, "bullet") for finding in [*findings(analysis), without_flags(verdicts.ks_headline(analysis))]
    )


def _paper(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    yield Plot("Probability paper", lambda figure, theme: draw_paper(figure, analysis, theme), 4.8)
    if analysis.segments:
        yield Plot(
            "Subpopulations",
            lambda figure, theme: draw_replots(figure, analysis, theme),
            5.5 if len(analysis.segments) == 4 else 3.3,
        )


def _parameters(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    yield Text(equation(analysis.need(FIT).model, model_tables.digits_for(analysis)), "equation")
    yield Text(" · ".join(filter(None, (caption(analysis), bounds_title(analysis)))), "small")
    yield model_tables.parameter_table(analysis)
    yield (predictions := model_tables.prediction_table(analysis))
    if any(row[0].endswith("*") for row in predictions.texts()):
        yield Text("* Far beyond the data.", "small")
    if refinement := model_tables.refinement_table(analysis):
        yield refinement
    yield from (Text(without_flags(note.labelled), "bullet") for note in (*subject.reading_notes, *notes_on(analysis)))


def _fit(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    yield from (Text(without_flags(said)) for said in verdicts.ks_verdict(analysis))
    if analysis.need(FIT).ks:
        yield Plot("Observed and expected", lambda figure, theme: draw_ks(figure, analysis, theme), 3.6)
        yield model_tables.score_table(analysis)


def _ks_table(subject: Subject) -> Iterator[Block]:
    if subject.analysis.need(FIT).ks:
        yield from _shortened(model_tables.ks_table(subject.analysis))


def _models(subject: Subject) -> Iterator[Block]:
    if subject.analysis.get(RANKING):
        yield Text(verdicts.ranking_verdict(subject.analysis))
        table = ranking_table(subject.analysis)
        fitted = [place for place, row in enumerate(table.rows) if row[1] is not None]
        marked = fitted.index(table.marked) if table.marked is not None else None
        yield Table(table.title, table.columns[:-1], [list(table.rows[place])[:-1] for place in fitted], marked)
        yield from (Text(reason, "small") for reason in unranked_models(subject.analysis))


def _failure_rate(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    yield Plot("Failure rate", lambda figure, theme: draw_curve(figure, analysis, theme, "hazard"))
    yield from _shortened(model_tables.life_table(analysis))
    shares = " A part's share is of the failures in that interval." if analysis.compound else ""
    yield Text(
        f"The interval rate is the fraction of the units working at the previous age that fail by this one.{shares}",
        "small",
    )


def _plan(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    general = (
        f"The curve gives the chance that a unit of each age survives {model_tables.mission_words(analysis)}. "
        "No requirement or costs were set."
    )
    yield from map(Text, plan_sentences(analysis) or [general])
    if plan_sentences(analysis):
        yield plan_table(analysis)
    yield Plot("Mission reliability", lambda figure, theme: draw_curve(figure, analysis, theme, "mission"), 3.6)


def _comparison(subject: Subject) -> Iterator[Block]:
    comparison, own = compare(subject.project, subject.analyses), subject.project.labels.get("compare")
    if comparison.test:
        yield from map(Text, verdicts.comparison_verdict(comparison))
        yield Plot("Data sets compared", lambda figure, theme: draw_comparison(figure, comparison, theme, own))
        yield data_tables.comparison_table(comparison)


def _system(subject: Subject) -> Iterator[Block]:
    if subject.project.system.parts:
        result, own = system_of(subject.project, subject.analyses), subject.project.labels.get("system")
        yield from map(Text, verdicts.system_verdict(result))
        if result.series:
            yield data_tables.system_table(result)
            yield Plot("Series system", lambda figure, theme: draw_system(figure, result, theme, own), 3.6)


def _data(subject: Subject) -> Iterator[Block]:
    dataset = subject.analysis.dataset
    if dataset.notes:
        yield Text(dataset.notes)
    rows = int(dataset.sheet.filled.sum())
    table = data_tables.data_table(dataset, rows if rows <= LONGEST_TABLE else SUMMARY_ROWS)
    title = "F failed, S suspended, I failed in an interval"
    if rows > LONGEST_TABLE:
        yield data_tables.description_table(subject.analysis)
        title = f"The first {SUMMARY_ROWS} of {rows:,} rows. {title}"
    yield replace(table, title=title).folded(max(math.ceil(len(table.rows) / max(9 // len(table.columns), 1)), 8))


def _methods(subject: Subject) -> Iterator[Block]:
    yield from (Text(method, "bullet") for method in methods_used(subject.analysis))


@dataclass(frozen=True)
class Section:
    """`key` is saved in projects. `stages` are those that it shows beyond the routine ones."""

    key: str
    title: str
    blocks: Callable[[Subject], Iterator[Block]]
    stages: Stages = ()
    needs_model: bool = True


SECTIONS = (
    Section("findings", "Findings", _findings, [CURVE_BOUNDS, SHAPE_EVIDENCE]),
    Section("paper", "Probability paper", _paper),
    Section("parameters", "Model and parameters", _parameters),
    Section("fit", "Goodness of fit", _fit),
    Section("rivals", "Models ranked", _models, [RANKING]),
    Section("rate", "Failure rate", _failure_rate, [CURVE_BOUNDS]),
    Section("plan", "Burn-in and retirement", _plan, [CURVE_BOUNDS]),
    Section("comparison", "Data sets compared", _comparison),
    Section("system", "Series system", _system, needs_model=False),
    Section("ks", "KS table", _ks_table),
    Section("data", "Data", _data),
    Section("methods", "Methods", _methods),
)
