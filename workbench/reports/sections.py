"""The sections of the report, and what each one says."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import FIT
from workbench.analysis.captions import bounds_title, caption, counts_of, model_title
from workbench.analysis.notes import notes_on
from workbench.analysis.pipeline import Stages
from workbench.analysis.uncertainty import CURVE_BOUNDS, SHAPE_EVIDENCE
from workbench.formatting import without_flags
from workbench.plotting.observed import draw_ks
from workbench.plotting.paper import draw_paper
from workbench.plotting.replots import draw_replots
from workbench.reports import data_tables, model_tables, verdicts
from workbench.reports.document import Block, Plot, Text
from workbench.reports.equation import equation
from workbench.reports.findings import findings
from workbench.reports.long_tables import LONGEST_TABLE, SUMMARY_ROWS, shortened
from workbench.reports.methods import methods_used
from workbench.reports.ranking_table import ranking_table, unranked_models
from workbench.reports.studies.comparison import comparison_blocks
from workbench.reports.studies.plan import plan_blocks
from workbench.reports.studies.rate import rate_blocks
from workbench.reports.studies.system import system_blocks
from workbench.reports.subject import Subject
from workbench.reports.table import Table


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
        yield from shortened(model_tables.ks_table(subject.analysis))


def _models(subject: Subject) -> Iterator[Block]:
    if subject.analysis.get(RANKING):
        yield Text(verdicts.ranking_verdict(subject.analysis))
        table = ranking_table(subject.analysis)
        fitted = [place for place, row in enumerate(table.rows) if row[1] is not None]
        marked = fitted.index(table.marked) if table.marked is not None else None
        yield Table(table.title, table.columns[:-1], [list(table.rows[place])[:-1] for place in fitted], marked)
        yield from (Text(reason, "small") for reason in unranked_models(subject.analysis))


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
    Section("rate", "Failure rate", rate_blocks, [CURVE_BOUNDS]),
    Section("plan", "Burn-in and retirement", plan_blocks, [CURVE_BOUNDS]),
    Section("comparison", "Data sets compared", comparison_blocks),
    Section("system", "Series system", system_blocks, needs_model=False),
    Section("ks", "KS table", _ks_table),
    Section("data", "Data", _data),
    Section("methods", "Methods", _methods),
)
