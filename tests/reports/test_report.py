import io
import re
from dataclasses import replace

import pypdf
import pytest

from tests.samples import analysis_of, censored_weibull, example
from workbench.errors import WorkbenchError
from workbench.examples import open_example
from workbench.plotting.toolkit.fonts import fallback_fonts
from workbench.project.project import Project, ReportOptions
from workbench.project.questions import Questions
from workbench.reports.composition import compose, leaves
from workbench.reports.document import Text
from workbench.reports.equation import equation
from workbench.reports.findings import findings
from workbench.reports.long_tables import LONGEST_TABLE
from workbench.reports.sections import SECTIONS
from workbench.reports.table import Table
from workbench.reports.writers.html import as_html
from workbench.reports.writers.pdf import as_pdf


def document_of(analysis, only=None, **options):
    left_out = tuple(section.key for section in SECTIONS if only and section.key not in only)
    return compose(Project((analysis.dataset,), report=ReportOptions(left_out=left_out, **options)), {})


def pages_of(document):
    return pypdf.PdfReader(io.BytesIO(as_pdf(document))).pages


def test_the_pdf_holds_the_whole_analysis_as_selectable_text_and_vector_plots():
    title = "Lot <b>$5</b> & _é {nb}" + " 批次" * bool(fallback_fonts("批次"))
    pages = pages_of(document_of(example("klystron", published=True, resamples=39), title=title, page="Letter"))
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    wanted = (
        title,
        "Klystrons: Weibull paper",
        "(t/4,390)^2.65",
        "D = 0.06",
        "Page 1 of",
        "Starsman",
        "Workbench 0.",
    )
    assert [words for words in wanted if words not in text] == []
    assert {tuple(page.mediabox[2:]) for page in pages} == {(612, 792)}
    assert not any(page.images for page in pages)


def test_a_long_table_repeats_its_header_and_a_huge_one_is_summarised():
    long = pages_of(document_of(analysis_of(censored_weibull(420), bootstrap="off", bounds="none"), ["ks"]))
    assert len(long) > 1 and all("Observed Expected Difference" in page.extract_text() for page in long)
    analysis = analysis_of(censored_weibull(50_000), method="mle")
    tables = [
        b for _, blocks in document_of(analysis, ["ks", "data"]).appendices for b in blocks if isinstance(b, Table)
    ]
    assert max(len(table.rows) for table in tables) < LONGEST_TABLE
    assert tables[0].value(tables[0].marked, 3) == analysis.result.ks[0]


def test_the_html_needs_no_other_file():
    page = as_html(document_of(example("lecture_weibull_5", method="mle"), notes="<script>x</script>")).decode()
    assert {source[:5] for source in re.findall(r'(?:src|href)="([^"]*)"', page)} == {"data:"}
    assert "<script>" not in page


def test_a_system_alone_makes_a_report_but_nothing_does_not():
    assert [title for title, _ in compose(open_example("series_system"), {}).sections] == ["Series system"]
    with pytest.raises(WorkbenchError, match="no model to report"):
        compose(Project(), {})


def test_findings_on_the_magnetrons():
    said = " ".join(findings(example("magnetron", published=True)))
    assert all(words in said for words in ("about 26% of the units", "rests on about 3 failures", "from 67.7%"))


def test_page_1_gives_the_users_plan_in_place_of_a_suggested_burn_in():
    analysis = example("magnetron", resamples=39, questions=Questions(mission=100, required=0.8))
    document = document_of(analysis, ["findings", "plan"])
    findings = [block.text for block in leaves(document.summary) if isinstance(block, Text) and block.kind == "bullet"]
    assert any("80%" in finding for finding in findings) and not any("would cost" in finding for finding in findings)


def test_a_rejected_model_says_so_first():
    assert "rejects this model" in findings(example("mortality", model="weibull"))[0]


def test_the_equation_gives_the_models_reliability():
    model = example("klystron", published=True).model
    model = replace(model, parts=(replace(model.parts[0], gamma=-20), *model.parts[1:]))
    formula = (
        equation(model).plain.removeprefix("R(t) = ").translate(str.maketrans({"−": "-", "·": "*", "^": "**", ",": ""}))
    )
    assert eval(formula, {"t": 3000, "exp": lambda x: 2.718281828459045**x}) == pytest.approx(
        model.reliability(3000), rel=1e-3
    )


def test_a_report_gives_each_model_one_bic_and_marks_its_warnings():
    document = document_of(example("magnetron", bootstrap="off"), ("parameters", "fit", "rivals"))
    blocks = [block for _, section in document.sections for block in section]
    (ranking,) = (block for block in blocks if isinstance(block, Table) and "BIC" in block.headers)
    assert ranking.rows[0][0] == "Weibull" and ranking.rows[ranking.marked][0] == "Your model: Summation, 3 parts"
    assert any(block.kind == "warning" and "simpler model" in block.text for block in document.summary)
