"""Page 1 of the report, which must stand alone, and what it leaves to the section on the model."""

import math
from collections.abc import Iterator
from datetime import date

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.captions import bounds_title, counts_of, method_title, model_title
from workbench.analysis.findings import (
    BLife,
    BurnIn,
    Doubt,
    FamilyTrend,
    Finding,
    LeadingCauses,
    ShapeTrend,
    ThinPart,
    findings_of,
)
from workbench.analysis.ks_test import ks_test
from workbench.analysis.notes import SCOPE, with_reading_notes
from workbench.analysis.plan.options import plan_of
from workbench.analysis.plan.recommendation import choose
from workbench.analysis.stress.reach import at_use, use_label
from workbench.formatting import in_unit, percent, uncapitalised, with_unit, without_flags
from workbench.notes import Note
from workbench.plotting.paper import paper_picture
from workbench.reports import planning
from workbench.reports.document import Beside, Block, Fields, Text
from workbench.reports.model.findings import in_words
from workbench.reports.model.tables import OPEN, PredictionRow, parameter_table, prediction_columns, predictions
from workbench.reports.subject import Subject
from workbench.reports.table import Cell, Column, Table

MOST_FINDINGS = 5
_MOST_LETTERS = 700
_NOT_FOR_PAGE_1 = 4
_MOST_RESULTS, _MOST_ROWS = 7, 11
_UNDER_THE_TITLE = ("columns", *SCOPE)


def title_fields(subject: Subject) -> tuple[Fields, ...]:
    options, dataset, result = subject.project.report, subject.analysis.dataset, subject.analysis.result
    rows = [
        {
            "Company": options.company,
            "Part number": dataset.part_number,
            "Analyst": options.analyst,
            "Date": options.date or date.today().isoformat(),
        }
    ]
    if result:
        rows.append(
            {
                "Data set": dataset.name,
                "Data": counts_of(result.sample.data),
                "Model": model_title(result.model),
                "Use level": use_label(subject.analysis) if subject.analysis.has_stress else "",
                "Method": method_title(subject.analysis),
            }
        )
    filled = [tuple(entry for entry in row.items() if entry[1]) for row in rows]
    return (sum(filled, ()),) if len(filled[0]) == 1 else tuple(filled)


def _notes(subject: Subject) -> list[Note]:
    return with_reading_notes(subject.analysis, subject.reading_notes)


def scope(subject: Subject) -> Text:
    """Which columns were read and which rows were left out, whichever sections are ticked."""
    notes = _notes(subject)
    said = [note.text for note in notes if note.code in _UNDER_THE_TITLE and note.level != "warning"]
    if not any(note.code == "excluded" for note in notes):
        said.append("No row was excluded.")
    return Text(without_flags(" ".join(said)), "small")


def warnings(subject: Subject) -> list[Text]:
    """All of them, whichever sections are ticked."""
    notes = [note for note in _notes(subject) if note.level == "warning"]
    said = [note.text for note in notes]
    noted = " ".join(note.text for note in notes if note.code in ("thin-part", "empty-part", "collapsed"))
    for finding in findings_of(subject.analysis):
        if isinstance(finding, ThinPart) and finding.part not in noted:
            said.append(in_words(finding, subject.analysis))
    return [Text(without_flags(text), "warning") for text in dict.fromkeys(said)]


def other_notes(subject: Subject) -> list[str]:
    return [without_flags(n.text) for n in _notes(subject) if n.level != "warning" and n.code not in _UNDER_THE_TITLE]


def paper(subject: Subject) -> Iterator[Block]:
    yield subject.plot("Probability paper", paper_picture(subject.analysis), 4.9)


def _is_in_a_table_or_box(finding: Finding) -> bool:
    if isinstance(finding, BLife):
        return math.isfinite(finding.life) and finding.life >= 0
    return isinstance(finding, Doubt | ThinPart)


def _fit_finding(analysis: Analysis) -> list[str]:
    """A rejection is among the warnings."""
    test = ks_test(analysis)
    if not test or test.rejected:
        return []
    if test.rejected is None:
        return ["The KS test gives no verdict on this fit."]
    return [f"The KS test does not reject this model at the {percent(test.alpha)} level."]


def _plan_finding(subject: Subject) -> list[str]:
    """Short if the plan's own section follows with the reasons and the cautions, which page 1 then points to."""
    analysis = subject.analysis
    if analysis.need(FIT).estimate.method.gives_bound or not (whole := planning.plan_recommendation(analysis)):
        return []
    plan = plan_of(analysis)
    if not subject.includes("plan") or choose(plan)[1] == "no-goal":
        return [f"Plan: {uncapitalised(whole)}"]
    own = " Your own plan fails the requirement." if planning.own_fails(plan) else ""
    return [f"Plan: {uncapitalised(planning.headline(analysis, plan))}{own}"]


def _priority(finding: Finding) -> int:
    """What holds for the whole unit comes first, and what the data leave open of one part comes last."""
    if isinstance(finding, ShapeTrend) and finding.part:
        return 1 if finding.bounds and finding.trend in ("rising", "falling") else _NOT_FOR_PAGE_1
    if isinstance(finding, FamilyTrend):  # an assumption, and no result
        return _NOT_FOR_PAGE_1
    if isinstance(finding, LeadingCauses):
        return 2
    return 3 if isinstance(finding, BurnIn) and not finding.service else 0


def divided_findings(subject: Subject) -> tuple[list[str], list[str]]:
    """Those for page 1, and the others."""
    if not subject.includes("findings"):
        return [], []
    analysis, planned = subject.analysis, _plan_finding(subject)
    last = [*planned, *_fit_finding(analysis)]
    first: list[str] = []
    others: list[str] = []
    for finding in sorted(findings_of(analysis), key=_priority):
        if _is_in_a_table_or_box(finding) or (planned and isinstance(finding, BurnIn)):
            continue
        said = without_flags(in_words(finding, analysis))
        page = [*first, said, *last]
        fits = len(page) <= MOST_FINDINGS and (not first or sum(map(len, page)) <= _MOST_LETTERS)
        (first if fits and _priority(finding) < _NOT_FOR_PAGE_1 else others).append(said)
    return [*first, *last], others


def divided_predictions(subject: Subject) -> tuple[list[PredictionRow], list[PredictionRow]]:
    found = predictions(subject.analysis)
    key = [each for each in found if each.is_key][:_MOST_RESULTS] if subject.includes("findings") else []
    return key, [each for each in found if not any(each is shown for shown in key)]


def has_key_parameters(subject: Subject) -> bool:
    """The parameters stand among the key results if there is room, and else in the section on the model."""
    rows = len(subject.analysis.need(FIT).model.parameters) + len(divided_predictions(subject)[0])
    return subject.includes("findings") and rows <= _MOST_ROWS


def bounds_line(analysis: Analysis) -> str:
    article = "" if analysis.settings.fit.sides == "two" else "the "
    return f"With {article}{bounds_title(analysis)}." if bounds_title(analysis) else ""


def _row(found: PredictionRow, unit: str) -> list[Cell]:
    name = in_unit(found.name, unit, per=found.unit_power < 0) if found.unit_power else found.name
    if found.age is not None:
        name += f" at {with_unit(found.age, unit, 10)}"
    return [f"{name} *" if found.is_far else name, *found.cells]


def results(
    subject: Subject, title: str, shown: list[PredictionRow], with_parameters: bool = False, marked: int | None = None
) -> list[Block]:
    """A table of predictions, and the line that says what its bounds are."""
    analysis = subject.analysis
    rows = [_row(found, analysis.dataset.unit) for found in shown]
    styles = {}
    if with_parameters:
        parameters = parameter_table(analysis)
        styles = {len(rows) + row: style for row, style in parameters.styles.items()}
        rows += parameters.values()
    table = Table(title, [Column("Result", None), *prediction_columns(analysis)], rows, marked, styles)
    table = table.without_empty_columns() if bounds_line(analysis) else table.with_columns([0, 1])
    table = subject.keyed(table, paper_picture(subject.analysis))
    said = [line] if (line := bounds_line(analysis)) and len(table.columns) > 2 else []
    if any(OPEN in row[1:] for row in rows):
        said.append("“Open” means that the data give no limit.")
    if any(found.is_far for found in shown):
        said.append("* Far beyond the data.")
    return [table, Text(" ".join(said), "small")] if said else [table]


def results_and_findings(subject: Subject) -> Iterator[Block]:
    table = results(subject, "", divided_predictions(subject)[0], has_key_parameters(subject), marked=0)
    left = (Text(f"Key results{at_use(subject.analysis)}", "heading"), *table)
    if found := divided_findings(subject)[0]:
        yield Beside(left, (Text("Findings", "heading"), *(Text(each, "bullet") for each in found)), 0.47)
    else:
        yield from left
