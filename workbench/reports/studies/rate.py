"""The report's section on the failure rate."""

from collections.abc import Iterator

from workbench.plotting.curves import draw_curve
from workbench.reports import model_tables
from workbench.reports.document import Block, Plot, Text
from workbench.reports.subject import Subject


def rate_blocks(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    yield Plot("Failure rate", lambda figure, theme: draw_curve(figure, analysis, theme, "hazard"))
    yield model_tables.life_table(analysis)
    shares = " A part's share is of the failures in that interval." if analysis.compound else ""
    yield Text(
        f"The interval rate is the fraction of the units working at the previous age that fail by this one.{shares}",
        "small",
    )
