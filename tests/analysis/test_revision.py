"""After any run of edits, an analysis that kept what still held equals one made afresh."""

import random
from collections import Counter
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest

from tests.analysis.test_forecast import chart_of
from tests.samples import changed
from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import Analysis
from workbench.analysis.pipeline import STAGES, finish, next_stage
from workbench.project import edits
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_columns import changing_stress
from workbench.project.data.stress_role import StressRole
from workbench.project.data.text_column import TextColumn
from workbench.project.project import DataSet
from workbench.project.settings import Settings
from workbench.stats.estimation.graphical.drawn_lines import Line

TIMES = [2, 5, 9, 9, 16, 27, 44, 150, 210, 250, 250, 290, 320, 360, 410]
SHEET = Sheet.blank().with_texts(
    (row, column, text)
    for row, time in enumerate(TIMES)
    for column, text in (("time", str(time)), ("mode", "A" if time < 100 or row == 9 else "B"))
)
LINES = [
    (Line(2, 0.05, 44, 0.43), Line(150, 0.5, 410, 0.95)),
    (Line(2, 0.05, 9, 0.24), Line(27, 0.3, 410, 0.8)),
]


def on_settings(change, *values):
    """An edit that takes the next of its values each time."""
    return lambda dataset, turn: replace(dataset, settings=change(dataset.settings, values[turn % len(values)]))


def option(name, *values):
    return on_settings(lambda settings, value: changed(settings, **{name: value}), *values)


def question(name, *values):
    return on_settings(lambda settings, value: settings.with_questions(**{name: value}), *values)


def cell(row, column, *texts):
    return lambda dataset, turn: replace(
        dataset, sheet=dataset.sheet.with_texts([(row, column, texts[turn % len(texts)])])
    )


COMMON = {
    "time": cell(4, "time", "19", "16"),
    "state": cell(12, "state", "S", "F"),
    "entry": cell(9, "entry", "30", ""),
    "ranks": option("ranks", "mean", "benard"),
    "ties": option("ties", "highest", "each"),
    "resamples": option("resamples", 7, 5),
    "confidence": option("confidence", 0.6, 0.5),
    "sides": option("sides", "lower", "two"),
    "mission": question("mission", 35.0, None),
    "retirement": question("retirement", 1e5, None),
    "ages": question("ages", (20.0, 300.0), (50.0,)),
    "percents": question("percents", (1.0, 50.0), (10.0,)),
}
SINGLE = {
    "label": cell(0, "mode", "B", "A"),
    "early entry": cell(2, "entry", "4", "0"),
    "grouped": option("grouped", True, False),
    "mode": option("mode", "A", None),
    "method": on_settings(edits.with_method, "rrx", "mle"),
    "model": on_settings(edits.with_model, "lognormal", "weibull"),
    "held": on_settings(lambda settings, held: settings.with_fit(held=held), {"beta": 1.5}, {}),
    "bounds": option("bounds", "likelihood", "bootstrap", "none"),
    "bootstrap": option("bootstrap", "off", "auto"),
    "show modes": option("show_modes", False, True),
}
SEGMENTED = {
    "cuts": on_settings(lambda settings, cuts: edits.with_cuts(settings, cuts, 2), (44.0,), (16.0,)),
    "lines": on_settings(lambda settings, lines: edits.with_lines(settings, lines, 2), *LINES),
    "paper": on_settings(edits.with_paper, "normal", "weibull"),
    "method": on_settings(edits.with_method, "rrx", "rry"),
    "held": option("held", {"beta2": 2.0}, {}),
    "limit on β": option("max_shape", 2.0, 30.0),
}


def start(**options):
    settings = Settings().with_questions(ages=(50.0,))
    return DataSet(sheet=SHEET, settings=changed(settings, resamples=5, confidence=0.5, show_modes=True, **options))


def stress(name, *values):
    return lambda dataset, turn: replace(
        dataset, sheet=changing_stress(dataset.sheet, 0, **{name: values[turn % len(values)]})
    )


HEAT = replace(TextColumn.of("heat", ["150"] * 5 + ["120"] * 5 + ["90"] * 5), stress=StressRole("arrhenius", "°C"))
STRESSED = {name: (COMMON | SINGLE)[name] for name in ("time", "confidence", "sides", "model", "held", "ranks")} | {
    "use": stress("use", 40.0, None),
    "unit": stress("unit", "°F", "°C"),
    "coefficient": stress("coefficient", 0.7, None),
    "level": cell(5, 0, "150", "120"),
}


def shipping(dataset):
    return forecast("shipments", (50.0,))(dataset, 0)


def some(*names):
    return {name: (COMMON | SEGMENTED)[name] for name in names}


def forecast(name, *values):
    return on_settings(lambda settings, value: settings.with_forecast(**{name: value}), *values)


FORECASTING = {
    "returns": lambda dataset, turn: dataset.with_chart(chart_of(surge=2 + turn)),
    "length": forecast("length", 2.0, None),
    "warranty": forecast("warranty", 6.0, None),
    "shipments": forecast("shipments", (500.0,), ()),
    "spares": forecast("spares_confidence", 0.8, None),
    "hidden": forecast("hidden", 1, None),
    "bootstrap": option("bootstrap", "off", "auto"),
}


# Each run has a start, its edits, and the stages it skips. Those that fit many models are kept to a short run.
SLOW = (RANKING,)
RUNS = {
    "stress": (replace(start(), sheet=replace(SHEET, extras=(HEAT,))), STRESSED, SLOW),
    "likelihood": (start(method="mle"), COMMON | SINGLE, SLOW),
    "weibayes": (start(method="weibayes", held={"beta": 2.0}), some("time", "confidence"), SLOW),
    "chart": (start(method="mle").with_chart(chart_of()), FORECASTING | some("resamples", "confidence", "sides"), SLOW),
    "cuts": (start(model="summation", parts=2, cuts=(16.0,)), COMMON | SEGMENTED, SLOW),
    "lines": (start(model="summation", parts=2, lines=LINES[1]), some("time", "lines", "paper", "ties"), SLOW),
    "suggested": (start(model="summation", parts=2), some("time") | {"parts": option("parts", 3, 2)}, SLOW),
    "refined": (
        shipping(start(model="summation", parts=2, cuts=(16.0,), method="mle")),
        some("time", "cuts", "limit on β"),
        (),
    ),
}


def contents(value):
    """A value as plain data that == can compare. Functions are left out, and NaN equals NaN."""
    if is_dataclass(value) and not isinstance(value, type):
        return {field.name: contents(getattr(value, field.name)) for field in fields(value)}
    if callable(value):
        return None
    if isinstance(value, np.ndarray | np.generic):
        return contents(value.tolist())
    if isinstance(value, Mapping):
        return {key: contents(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [contents(each) for each in value]
    if isinstance(value, float) and np.isnan(value):
        return "NaN"
    if hasattr(value, "__dict__"):  # a name that the class has too is a cached property
        return {name: contents(each) for name, each in vars(value).items() if not hasattr(type(value), name)}
    return value


def outcome(analysis, stage):
    return stage in analysis.outcomes, analysis.why_not(stage), contents(analysis.get(stage))


def revise_and_compare(analysis, dataset, skipped, done):
    revised = analysis.revised(dataset)
    while stage := next_stage(revised, STAGES, skipped):
        # As in the window, an old outcome may hold again once an earlier stage has been redone.
        revised = revised.run([stage]).borrowing(analysis)
    fresh = finish(Analysis(dataset), STAGES, skipped)
    stale = [stage.title for stage in STAGES if outcome(revised, stage) != outcome(fresh, stage)]
    assert not stale, f"stale after {done}"
    return revised


@pytest.mark.parametrize("run", RUNS)
def test_each_edit_alone(run):
    """In a run of edits, one can hide another: with no bounds, the confidence changes nothing."""
    dataset, offered, skipped = RUNS[run]
    analysis = finish(Analysis(dataset), STAGES, skipped)
    for name, edit in offered.items():
        assert edit(dataset, 0) != dataset
        revise_and_compare(analysis, edit(dataset, 0), skipped, name)


@pytest.mark.parametrize(("run", "seed"), [(run, seed) for run in RUNS for seed in range(2 if RUNS[run][2] else 1)])
def test_a_random_run_of_edits(run, seed):
    dataset, offered, skipped = RUNS[run]
    analysis, done, turns = finish(Analysis(dataset), STAGES, skipped), [], Counter()
    names = list(offered) * 2
    random.Random(seed).shuffle(names)
    for name in names:
        dataset = offered[name](dataset, turns[name] + seed)
        turns[name] += 1
        done.append(name)
        analysis = revise_and_compare(analysis, dataset, skipped, done)


def test_the_runs_reach_every_stage():
    """A new stage that needs other data or settings needs a run of its own."""
    analyses = [finish(Analysis(dataset), STAGES, skipped) for dataset, _, skipped in RUNS.values()]
    assert [stage.title for stage in STAGES if all(each.get(stage) is None for each in analyses)] == []


def test_a_lazy_analysis_ranks_the_data_only_when_the_ranks_are_read():
    dataset = DataSet(sheet=SHEET, settings=changed(Settings(), method="mle", bootstrap="off"))
    eager, lazy = finish(Analysis(dataset)), finish(Analysis(DataSet(), is_lazy=True).revised(dataset))
    assert "points" in vars(eager.sample) and "ks" in vars(eager.result)
    assert "steps" not in vars(lazy.sample)
    assert lazy.result.ks == eager.result.ks
