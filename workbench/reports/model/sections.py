"""The report's sections on the model, its fit and its data."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import FIT
from workbench.analysis.ks_test import ks_test
from workbench.analysis.stress.reach import use_label
from workbench.formatting import without_flags
from workbench.plotting.observed import ks_picture
from workbench.plotting.paper import paper_picture
from workbench.plotting.replots import replots_picture
from workbench.reports import data_tables, summary
from workbench.reports.document import Beside, Block, Text
from workbench.reports.long_tables import LONGEST_TABLE, SUMMARY_ROWS
from workbench.reports.model import tables as model_tables
from workbench.reports.model import verdicts
from workbench.reports.model.equation import equation
from workbench.reports.model.ranking_table import ranking_table, unranked_models
from workbench.reports.subject import Subject
from workbench.reports.table import Table

_STATES = {"F": "failed", "S": "suspended", "I": "failed in an interval"}


def subpopulation_blocks(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    if analysis.segments:
        yield Text("Each segment of the paper on page 1 is ranked anew and shown with its own line.")
        picture = replots_picture(analysis)
        yield subject.plot("Subpopulations", picture, 4.6 if len(analysis.segments) == 4 else 2.7)


def _parameters(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    if not summary.has_key_parameters(subject):
        table = model_tables.parameter_table(analysis).without_empty_columns()
        yield subject.keyed(table, paper_picture(analysis))
        if line := summary.bounds_line(analysis):
            yield Text(line, "small")
    if both := model_tables.refinement_table(analysis):
        yield replace(both, rows=both.rows[:-1])  # the log-likelihoods are under Goodness of fit


def model_blocks(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    level = f"At {use_label(analysis)}, the" if analysis.has_stress else "The"
    yield Text(f"{level} reliability at age t, which is the fraction of new units that last until then, is")
    yield equation(analysis.need(FIT).model, model_tables.digits_for(analysis))
    if any(name.startswith("gamma") and value > 0 for name, value in analysis.need(FIT).model.parameters.items()):
        yield Text("A term that has a location γ counts as 1 at ages up to that γ.", "small")
    tables = list(_parameters(subject))
    if rest := summary.divided_predictions(subject)[1]:
        title = "Further predictions" if subject.includes("findings") else "Predictions"
        if any(found.age is not None for found in rest):
            title += f", with {model_tables.mission_words(analysis)}"
        tables += summary.results(subject, title, rest)
    findings = [Text(finding, "bullet") for finding in summary.divided_findings(subject)[1]]
    if findings:
        findings.insert(0, Text("Further findings", "heading"))
    if tables and findings:
        yield Beside(tuple(tables), tuple(findings), 0.5)
    else:
        yield from (*tables, *findings)
    if notes := summary.other_notes(subject):
        yield Text("Notes on the data and the fit", "heading")
        yield from (Text(note, "bullet") for note in notes)


def fit_blocks(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    verdict = tuple(Text(without_flags(said)) for said in verdicts.ks_verdict(analysis))
    if not ks_test(analysis):
        yield from verdict
        return
    picture = ks_picture(analysis)
    yield Beside(verdict, (subject.plot("Observed and expected", picture, 3.0),), 0.32)
    yield replace(model_tables.score_table(analysis), title="")


def rival_blocks(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    if not analysis.get(RANKING):
        yield Text(without_flags(analysis.why_not(RANKING)) or "No model could be ranked on these data.")
        return
    yield Text(verdicts.ranking_verdict(analysis))
    table = ranking_table(analysis)
    fitted = [place for place, row in enumerate(table.rows) if row[1] is not None]
    marked = fitted.index(table.marked) if table.marked is not None else None
    rows = [list(table.rows[place])[:-1] for place in fitted]
    yield Table(table.title, table.columns[:-1], rows, marked).without_empty_columns()
    if reasons := unranked_models(analysis):
        yield Text(" ".join(reasons), "small")


def ks_blocks(subject: Subject) -> Iterator[Block]:
    if ks_test(subject.analysis):
        table = model_tables.ks_table(subject.analysis)
        yield replace(table, title="Fraction failed, with the largest gap marked")
    else:
        yield Text("There is no table, since a Weibayes bound is not a fit to the failures.")


def data_blocks(subject: Subject) -> Iterator[Block]:
    dataset = subject.analysis.dataset
    if dataset.notes:
        yield Text(dataset.notes)
    rows = int(dataset.sheet.filled.sum())
    table = data_tables.data_table(dataset, rows if rows <= LONGEST_TABLE else SUMMARY_ROWS)
    states = {row[table.headers.index("State")] for row in table.rows}
    title = ", ".join(f"{letter} = {meaning}" for letter, meaning in _STATES.items() if letter in states)
    if rows > LONGEST_TABLE:
        yield data_tables.description_table(subject.analysis)
        title = f"The first {SUMMARY_ROWS} of {rows:,} rows. {title}"
    yield replace(table, title=title)
