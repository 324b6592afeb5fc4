"""The report's section on the test plan. It is apart from the words, which the command prints without matplotlib."""

from collections.abc import Iterator

from workbench.analysis.demonstration.fitted_shape import demonstration_of
from workbench.formatting import without_flags
from workbench.plotting.demonstration import passing_picture, trade_picture, wrong_shape_picture
from workbench.project.project import Project
from workbench.reports.document import Block, Text
from workbench.reports.studies import demonstration as words
from workbench.reports.subject import Subject


def no_goal(project: Project) -> str:
    return "" if project.demonstration.has_goal else "It needs a goal, entered on the Test plan page."


def demonstration_blocks(subject: Subject) -> Iterator[Block]:
    result = demonstration_of(subject.project.demonstration, subject.analyses)
    yield Text(words.plan_headline(result), "lead") if result.plan else Text(without_flags(result.problem))
    if basis := words.plan_basis(result):
        yield Text(basis)
    if verdict := words.finished_verdict(result):
        yield Text(verdict, "lead" if result.finished else "body")
    if caution := words.plan_caution(result):
        yield Text(caution, "warning")
    if not result.plan:
        return
    yield words.options_table(result)
    yield subject.plot("Size of the test", trade_picture(result), 3.0)
    yield subject.plot("Chance of passing", passing_picture(result), 3.0)
    if table := words.wrong_shape_table(result):
        yield Text("If β is wrong", "heading")
        yield Text(words.wrong_shape_words(result))
        yield table
        yield subject.plot("If β is wrong", wrong_shape_picture(result), 3.0)
    yield Text(
        "A pass shows the goal if a design that only just meets it would pass with a binomial chance of at most one "
        "minus the confidence. Units are taken to fail independently; each runs for the whole time or until it fails, "
        "and is not replaced. Units and times are rounded up, and what is shown is rounded down.",
        "small",
    )
