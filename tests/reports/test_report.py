import io
import math
import re
from dataclasses import replace

import pypdf
import pytest

from tests.reports.printed import document_of
from tests.samples import analysis_of, censored_weibull, example
from workbench.analysis.uncertainty import CURVE_BOUNDS
from workbench.cli import main
from workbench.errors import WorkbenchError
from workbench.examples import open_example
from workbench.plotting.formula import typeset
from workbench.plotting.pictures import Picture
from workbench.plotting.toolkit.fonts import fallback_fonts
from workbench.project.plot_edits import Look
from workbench.project.project import DataSet, Project, ReportOptions
from workbench.project.questions import Questions
from workbench.reports.composition import compose, finished, leaves
from workbench.reports.document import Text
from workbench.reports.long_tables import LONGEST_TABLE
from workbench.reports.model.equation import equation
from workbench.reports.model.findings import findings
from workbench.reports.sections import SECTIONS, Section
from workbench.reports.table import Column, Table
from workbench.reports.writers.html import as_html
from workbench.reports.writers.pdf import as_pdf
from workbench.stats.models.families import FAMILIES
from workbench.storage.project_file import save_project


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
    assert {source[:5] for source in re.findall(r'(?:src|href)="([^"#][^"]*)"', page)} == {"data:"}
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
    plan = next(finding for finding in findings if finding.startswith("Plan: "))
    assert len(plan) < 150 and not any("would cost" in finding for finding in findings)
    assert "lower bound" in document.summary[-1].text and document.summary[-1].kind == "warning"
    alone = " ".join(b.text for b in leaves(document_of(analysis, ["findings"]).summary) if isinstance(b, Text))
    assert plan in alone and "lower bound" in alone


def test_a_rejected_model_says_so_first():
    assert "rejects this model" in findings(example("mortality", model="weibull"))[0]


def value_of(formula, t):
    text = formula.plain.translate(str.maketrans({"−": "-", "·": "*", "×": "*", "^": "**", ",": ""}))
    names = {"t": t, "exp": math.exp, "ln": math.log, "Φ": lambda z: (1 + math.erf(z / math.sqrt(2))) / 2}
    text, _, where = text.partition(" where z = ")
    return eval(text.split(" for ")[0].split(" = ")[-1], names | {"z": eval(where or "0", names)})


@pytest.mark.parametrize("name", [name for name, family in FAMILIES.items() if not family.has_gamma])
def test_each_familys_equation_is_typeset_and_gives_its_reliability(name):
    model = example("lecture_weibull_15", model=name).model
    formula, age = equation(model, 6), float(model.quantile(0.3))
    assert value_of(formula, age) == pytest.approx(0.7, abs=1e-3)
    assert all(typeset(term, 9).width > 20 for term in formula.terms)


def test_a_mixtures_equation_gives_its_reliability():
    model = example("klystron", published=True).model
    early, chance, wearout = model.parts
    model = replace(model, parts=(replace(early, gamma=-2e-5), replace(chance, gamma=20), wearout))
    assert value_of(equation(model), 3000) == pytest.approx(model.reliability(3000), rel=1e-3)


def test_a_new_section_that_needs_no_data_is_one_entry(monkeypatch):
    table = Table("Units to test", [Column("Failures"), Column("Units")], [[n, 22 + 16 * n] for n in range(40)])
    added = Section("test plan", "Test plan", lambda subject: [Text("Test 22 units."), table], needs_model=False)
    monkeypatch.setattr("workbench.reports.composition.SECTIONS", (*SECTIONS, added))
    text = pages_of(compose(Project(), {}))[0].extract_text()
    assert all(words in text for words in ("1. Test plan", "see Appendix A", "Appendix A. Units to test", "486"))


def test_a_ticked_section_with_nothing_to_show_says_why():
    analysis = example("lecture_weibull_5", method="weibayes", held={"beta": 2})
    document = document_of(analysis, ["fit", "ks"])
    chapters = dict(document.sections + document.appendices)
    assert list(chapters) == ["Goodness of fit", "KS table"]
    assert all("Weibayes" in line.text for (line,) in chapters.values())


def test_the_report_and_the_command_draw_the_plot_as_the_user_styled_it(tmp_path):
    dataset = example("lecture_weibull_5", bootstrap="off", bounds="none", look=Look(title_block=True)).dataset
    left_out = tuple(section.key for section in SECTIONS if section.key != "paper")
    project = Project((dataset,), report=ReportOptions(analyst="Okafor", left_out=left_out))
    paper = Picture("paper", print)
    save_project(paper.with_edits(project, replace(paper.edits(project), title="My own title")), tmp_path / "a.ppw")
    assert main(["fit", str(tmp_path / "a.ppw"), f"--plot={tmp_path}/plot.pdf", f"--report={tmp_path}/report.pdf"]) == 0
    for name in ("plot.pdf", "report.pdf"):
        text = pypdf.PdfReader(tmp_path / name).pages[0].extract_text()
        assert "My own title" in text and text.count("Okafor") == 1


def test_a_report_gives_each_model_one_bic_and_marks_its_warnings():
    document = document_of(example("magnetron", bootstrap="off"), ("parameters", "fit", "rivals"))
    blocks = [block for _, section in document.sections for block in section]
    (ranking,) = (block for block in blocks if isinstance(block, Table) and "BIC" in block.headers)
    assert {row[0] for row in ranking.rows[:2]} == {"Weibull", "Gamma"}
    assert ranking.rows[ranking.marked][0] == "Your model: Summation, 3 parts"
    assert any(block.kind == "warning" and "simpler model" in block.text for block in document.summary)


def test_the_costs_behind_a_plan_are_typeset_in_the_methods():
    questions = Questions(percents=(), mission=100, cost_failure=2000, cost_planned=100, cost_per_test_loss=150)
    analysis = example("magnetron", bootstrap="off", bounds="none", questions=questions)
    text = " ".join(page.extract_text() for page in pages_of(document_of(analysis, ["findings", "methods"])))
    assert all(words in text for words in ("(R(b + m))/R(b)", "C_replacement R(T)", "Mean life"))


def test_page_one_does_not_cut_a_warning_inside_a_name(monkeypatch):
    warning = Text("Acme Inc. Pumps has too few failures.", "warning")
    added = Section("audit", "Audit", lambda subject: [warning], needs_model=False)
    monkeypatch.setattr("workbench.reports.composition.SECTIONS", (*SECTIONS, added))
    document = compose(Project((DataSet(name="Acme Inc. Pumps"),)), {})
    assert document.summary[-1].text == f"Audit. {warning.text}"


@pytest.mark.parametrize("gamma", [0, 5])
def test_an_equation_with_a_location_says_what_holds_before_it(gamma):
    analysis = example("lecture_weibull_5", model="weibull3", held={"gamma": gamma}, bootstrap="off", bounds="none")
    blocks = [block for _, section in document_of(analysis, ["parameters"]).sections for block in section]
    assert any("up to that γ" in block.text for block in blocks if isinstance(block, Text)) == bool(gamma)


def test_only_the_curves_that_a_report_shows_are_bounded():
    analysis = example("ten_machines", model="weibull", method="mle", bootstrap="off", curve="density")
    done = finished(Project((analysis.dataset,)), {})[analysis.dataset.key]
    assert {kind for kind, stage in CURVE_BOUNDS.items() if done.get(stage)} == {"hazard", "density"}
