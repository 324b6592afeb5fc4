"""The report's section on burn-in and retirement."""

from collections.abc import Iterator

from workbench.plotting.curves import draw_curve
from workbench.reports import model_tables
from workbench.reports.document import Block, Plot, Text
from workbench.reports.planning import plan_sentences, plan_table
from workbench.reports.subject import Subject


def plan_blocks(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    general = (
        f"The curve gives the chance that a unit of each age survives {model_tables.mission_words(analysis)}. "
        "No requirement or costs were set."
    )
    yield from map(Text, plan_sentences(analysis) or [general])
    if plan_sentences(analysis):
        yield plan_table(analysis)
    yield Plot("Mission reliability", lambda figure, theme: draw_curve(figure, analysis, theme, "mission"), 3.6)
