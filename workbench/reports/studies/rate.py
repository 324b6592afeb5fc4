"""The failure rate in a sentence, and its section of the report."""

from collections.abc import Iterator

from workbench.analysis.analysis import Analysis
from workbench.analysis.findings import ConstantHazard, HazardCourse, ShapeTrend, findings_of
from workbench.analysis.pipeline import Stages, curve_stages
from workbench.plotting.curves import CURVE_TITLES, curve_picture
from workbench.reports.document import Appendix, Block, Text
from workbench.reports.model.findings import in_words
from workbench.reports.model.tables import life_table
from workbench.reports.subject import Subject

INTERVAL_RATE = "The interval rate is the fraction of the units working at the previous age that fail by this one."


def rate_summary(analysis: Analysis) -> str:
    """The finding on the failure rate of the whole model, if it has one."""
    for finding in findings_of(analysis):
        if isinstance(finding, HazardCourse | ConstantHazard) or (isinstance(finding, ShapeTrend) and not finding.part):
            return in_words(finding, analysis)
    return ""


def chosen_curve_stages(analysis: Analysis) -> Stages:
    return curve_stages(analysis.settings.style.curve)


def rate_blocks(subject: Subject) -> Iterator[Block | Appendix]:
    """The curve chosen in the window follows the failure rate. The plan's section has the mission curve."""
    analysis = subject.analysis
    for kind in dict.fromkeys(("hazard", analysis.settings.style.curve)):
        if kind != "mission":
            yield subject.plot(CURVE_TITLES[kind], curve_picture(analysis, kind))
    has_parts = analysis.compound and len(analysis.compound.parts) > 1
    shares = " A part's share is of the failures in that interval." if has_parts else ""
    yield Appendix("Life table", (life_table(analysis), Text(INTERVAL_RATE + shares, "small")))
