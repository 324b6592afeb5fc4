"""The report's sections on the plan, the comparison and the system."""

from dataclasses import replace

import pytest

from tests.samples import analysis_of, censored_weibull
from workbench.analysis.pipeline import next_stage
from workbench.project.project import Part, Project, ReportOptions, System
from workbench.project.questions import Questions
from workbench.reports.composition import compose, finished
from workbench.reports.document import Plot, Text
from workbench.reports.sections import SECTIONS
from workbench.reports.studies.comparison import comparison_blocks
from workbench.reports.studies.plan import plan_blocks
from workbench.reports.studies.system import system_blocks
from workbench.reports.subject import Subject
from workbench.reports.table import Table
from workbench.reports.writers.html import as_html


def fitted(seed=1, eta=500, **questions):
    return analysis_of(
        censored_weibull(120, seed, eta=eta), method="mle", bootstrap="off", questions=Questions(**questions)
    )


@pytest.mark.parametrize(
    ("blocks", "words"),
    [(plan_blocks, "there is no plan"), (comparison_blocks, "needs two data sets"), (system_blocks, "no parts")],
)
def test_an_empty_section_says_why(blocks, words):
    analysis = fitted()
    assert words in next(blocks(Subject(Project((analysis.dataset,)), {1: analysis}))).text


def test_the_plan_leads_with_its_advice_and_warns_of_the_users_own():
    analysis = fitted(mission=50, required=0.9, retirement=900, cost_failure=9, cost_planned=1)
    blocks = list(plan_blocks(Subject(Project((analysis.dataset,)), {1: analysis})))
    assert blocks[0].kind == "lead" and blocks[0].text.startswith("Retire at")
    assert any(isinstance(b, Text) and b.kind == "warning" and "Your plan fails" in b.text for b in blocks)
    options = next(block for block in blocks if isinstance(block, Table))
    assert options.text(options.marked, 2) in blocks[0].text
    assert [block.name for block in blocks if isinstance(block, Plot)] == ["Cost of replacement"]


def test_the_studies_are_printed_with_their_bounds_and_the_users_names():
    second = replace(fitted(2, eta=1500).dataset, key=2, name="<b>$B$")
    left_out = tuple(section.key for section in SECTIONS if section.key not in ("plan", "comparison", "system"))
    system = System((Part(eta=1000, quantity=4),))
    project = Project((fitted(mission=50, required=0.9).dataset, second), system=system)
    page = as_html(compose(replace(project, report=ReportOptions(left_out=left_out)), {})).decode()
    wanted = ("On the bound?", "&lt;b&gt;$B$ has the longer", "B10 life: 26.34 hours", "Mean life: 250 hours")
    assert [words for words in wanted if words not in page] == []


@pytest.mark.parametrize(("left_out", "is_checked"), [("system", True), ("comparison", True), ("both", False)])
def test_the_checks_behind_a_study_are_kept_for_the_next_draft(left_out, is_checked):
    kept = {"comparison", "system"} - {left_out} if is_checked else set()
    options = ReportOptions(left_out=tuple(section.key for section in SECTIONS if section.key not in kept))
    sets = fitted().dataset, replace(fitted(2).dataset, key=2, name="Second")
    analyses = finished(Project(sets, system=System((Part(source=2),)), report=options), {})
    assert (next_stage(analyses[2]) is None) == is_checked
