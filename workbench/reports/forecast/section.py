"""The forecast's section of the report."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.analysis.forecast.back_test import BACK_TEST
from workbench.analysis.forecast.expected import FORECAST
from workbench.formatting import number
from workbench.plotting.forecast.plots import back_test_picture, each_period_picture, total_picture
from workbench.project.data.stress_columns import stress_roles
from workbench.project.project import Project
from workbench.reports.document import Beside, Block, Text
from workbench.reports.forecast import tables, words
from workbench.reports.subject import Subject
from workbench.stats.data.life_data import SUSPENDED

_MOST_AT_RISK = 10


def nothing_to_forecast(project: Project) -> str:
    dataset = project.dataset
    if stress_roles(dataset.sheet):
        return "" if any(dataset.settings.forecast.shipments) else "With a stress, it needs units to be shipped."
    has_units = any(dataset.settings.forecast.shipments) or (dataset.sheet.state == SUSPENDED).any()
    return "" if has_units else "It needs working units, entered as suspensions."


def asks_for_forecast(project: Project) -> bool:
    return project.dataset.settings.forecast.is_asked


def asking_for_forecast(project: Project) -> Project:
    return project.with_dataset(replace(project.dataset, settings=project.dataset.settings.with_forecast(wanted=True)))


def forecast_summary(subject: Subject) -> Iterator[Block]:
    if subject.analysis.get(FORECAST):
        yield Text("Forecast", "heading")
        yield Text(" ".join([words.headline(subject.analysis), *words.answer(subject.analysis)]))


def forecast_blocks(subject: Subject) -> Iterator[Block]:
    analysis = subject.analysis
    forecast, cost = analysis.get(FORECAST), analysis.settings.forecast.cost
    if not forecast:
        yield Text(analysis.why_not(FORECAST))
        return
    yield Text(words.headline(analysis), "lead")
    yield from (Text(line, "bullet") for line in words.answer(analysis))
    yield from (Text(note.text, "warning") for note in words.warnings(analysis))
    priced = f" One failure costs {number(cost, 10)}." if cost else ""
    yield Text(f"{words.assumptions(analysis)}{priced} {words.method(analysis)}".strip(), "small")
    if not forecast.has_units:
        return
    yield subject.plot("Forecast", total_picture(analysis))
    yield tables.period_table(analysis)
    if key := tables.period_key(analysis):
        yield Text(key, "small")
    if forecast.horizon.periods > 1:
        yield subject.plot("Forecast by period", each_period_picture(analysis), height=2.6)
    if forecast.at_risk.rows.size > 1:
        yield tables.risk_table(analysis, _MOST_AT_RISK)
        yield Text(tables.risk_key(analysis), "small")
    if verdict := words.back_test_verdict(analysis):
        yield Text("Back-test", "heading")
        yield Text(verdict)
    if analysis.get(BACK_TEST):
        plot = subject.plot("Back-test", back_test_picture(analysis), height=2.6)
        yield Beside((replace(tables.back_test_table(analysis), title=""),), (plot,), share=0.42)
