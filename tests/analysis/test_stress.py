"""A stress in the sheet, and everything that reads the fit."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import workbench
from tests.stressed import ENERGY, finished, oven_test, stressed
from workbench.analysis.alternatives import RANKING, suggestions
from workbench.analysis.analysis import STRESS_DATA, STRESS_FIT, analyse
from workbench.analysis.captions import caption
from workbench.analysis.comparison import compare
from workbench.analysis.demonstration.fitted_shape import demonstration_of
from workbench.analysis.forecast.bounds import PLAUSIBLE_MODELS, with_prediction
from workbench.analysis.forecast.expected import FORECAST
from workbench.analysis.notes import notes_on
from workbench.analysis.pipeline import finish
from workbench.analysis.questions import far_beyond_data
from workbench.analysis.stress.stages import EFFECTS, LEVEL_CHECKS
from workbench.analysis.system import system_of
from workbench.analysis.uncertainty import ANSWERS, PARAMETER_BOUNDS, RESAMPLES, STRESS_RESAMPLES, bounds_kind
from workbench.cli import main
from workbench.errors import WorkbenchError
from workbench.progress import no_progress
from workbench.project.data import blocks, columns
from workbench.project.data.stress_columns import changing_stress, stress_roles, with_stress, without_stress
from workbench.project.data.stress_role import StressRole, temperature_unit
from workbench.project.data.text_column import TextColumn
from workbench.project.demonstration import Demonstration
from workbench.project.project import Part, Project, System
from workbench.reports.forecast.words import forecast_notes
from workbench.reports.model.verdicts import ks_headline, ks_summary
from workbench.reports.writers.console import as_json, as_text
from workbench.stats.data.life_data import LifeData
from workbench.storage.project_file import load_project, save_project

DATA, CELSIUS = oven_test(seed=2, stop=2500)
OVEN = stressed(DATA, CELSIUS)


def notes(analysis):
    return {note.code: note.text for note in notes_on(analysis)}


def with_cell(text):
    return replace(OVEN, sheet=OVEN.sheet.with_texts([(2, 0, text)]))


def test_the_role_survives_edits_and_saving(tmp_path):
    sheet = replace(OVEN.sheet, extras=(TextColumn.blank("serial", 60), *OVEN.sheet.extras))
    sheet = columns.renamed(changing_stress(sheet, 1, coefficient=0.7), 1, "Oven").sorted_by("time")
    sheet = blocks.with_table(sheet, 60, without_stress(sheet.take(np.arange(3)), 1), ["time", "state"])
    sheet = columns.without_column(sheet.inserted(2, 1).with_texts([(0, 1, "100")]).compacted(), 0)
    save_project(Project((replace(OVEN, sheet=sheet),)), tmp_path / "oven.ppw")
    opened = load_project(tmp_path / "oven.ppw").dataset.sheet
    assert stress_roles(opened) == {0: StressRole("arrhenius", "°C", 40, 0.7)}
    assert opened == sheet != changing_stress(sheet, 0, use=41) and opened.extras[0].sizes[-1]


@pytest.mark.parametrize(
    ("unit", "headers"),
    [
        ("K", ["kelvin", "Temp (K)", "temp_K", "TempK", "Oven [K]", "deg K"]),
        ("°F", ["Fahrenheit", "Temp°F", "temp_f", "degF", "Oven (F)"]),
        ("°C", ["celsius", "T (°C)", "TempC"]),
        ("", ["temperature", "kV", "Load (kN)", "Force F", "tank"]),
    ],
)
def test_the_unit_that_a_header_names(unit, headers):
    assert [temperature_unit(header) for header in headers] == [unit] * len(headers)


def test_a_unit_in_the_cells_is_read():
    column = TextColumn.of("oven", [f"{value + 273.15:.2f} K" for value in CELSIUS])
    sheet = changing_stress(with_stress(replace(OVEN.sheet, extras=(column,)), 0), 0, use=313.15)
    assert analyse(replace(OVEN, sheet=sheet)).model.parameters == approx(analyse(OVEN).model.parameters)
    assert "say K, not °C" in analyse(replace(OVEN, sheet=changing_stress(sheet, 0, unit="°C"))).problem
    assert "mixes the units" in analyse(replace(OVEN, sheet=sheet.with_texts([(0, 0, "80 °C")]))).problem


TWO = {"celsius": "arrhenius", "volts": "power"}
ON_THE_LAW = LifeData.of([100, 10])
REFUSED = {
    "Row 3, “celsius”: The stress is missing": with_cell(""),
    "“hot” is not a plain number": with_cell("hot"),
    "-300 °C is not above absolute zero": with_cell("-300"),
    "use level of “celsius”: -274 °C is not above": stressed(DATA, CELSIUS, use={"celsius": -274}),
    "which means nothing": stressed(DATA, CELSIUS, use={"celsius": -270}),
    "A power law needs a stress above 0": stressed(DATA, {"volts": CELSIUS - 80}, {"volts": "power"}),
    "Every unit ran at 80 °C": stressed(*oven_test((80,))),
    "Every failure is at 120 °C": stressed(*oven_test((20, 120), stop=500)),
    "There are no failures": stressed(*oven_test(stop=1)),
    "move together": stressed(DATA, {"celsius": CELSIUS, "volts": CELSIUS / 10}, TWO),
    "several parts cannot take a stress": stressed(DATA, CELSIUS, model="summation"),
    "“Normal” cannot take a stress": stressed(DATA, CELSIUS, model="normal"),
    "eta follows from the law": stressed(DATA, CELSIUS, held={"eta": 5.0}),
    "no finite maximum: the failures could all lie": stressed(ON_THE_LAW, [80, 120]),
    "had failed by the first inspection": stressed(
        LifeData.of([50, 80, 90, 10], list("FFFI"), [1, 1, 1, 9], [0, 0, 0, 0]), [80, 80, 80, 120]
    ),
}


@pytest.mark.parametrize("sentence", REFUSED)
def test_what_cannot_be_fitted_says_why_and_pools_nothing(sentence):
    analysis = finish(analyse(REFUSED[sentence]))
    assert sentence in analysis.problem and analysis.sample is None and analysis.result is None


def test_the_ways_out_work():
    missing = with_cell("")
    assert analyse(replace(missing, sheet=missing.sheet.with_excluded(np.array([2]), True))).result
    assert analyse(stressed(*oven_test((80,)), coefficients={"celsius": ENERGY})).result
    assert analyse(stressed(ON_THE_LAW, [80, 120], held={"beta": 2.0})).result
    together = {"celsius": CELSIUS, "volts": CELSIUS / 10}
    assert analyse(stressed(DATA, together, TWO, coefficients={"volts": -2})).result


def test_each_warning_comes_only_with_its_cause():
    cases = {
        None: finished(*oven_test(seed=2)),
        "no-use-level": finished(*oven_test(seed=2), use={}),
        "law-rejected": finished(*oven_test(seed=2, shift=(0, 1, 0))),
        "shapes-differ": finished(*oven_test(seed=2, beta=(1, 2, 5))),
        "unphysical-sign": finished(DATA, 200 - CELSIUS),
        "stresses-together": finished(
            DATA, {"celsius": CELSIUS, "volts": CELSIUS + np.arange(60) % 2}, TWO, {"celsius": 80, "volts": 80}
        ),
    }
    for code, analysis in cases.items():
        warned = {note.code for note in notes_on(analysis) if note.level == "warning"}
        assert code in warned if code else not warned


@pytest.mark.parametrize(
    ("use", "words"),
    [
        (0, "at 0 °C (20 °C below the tested range)"),
        (40, "at 40 °C (40 °C below any failure)"),
        (90, "at 90 °C (within the tested range)"),
        (125, "at 125 °C (5 °C above the tested range)"),
    ],
)
def test_results_say_how_far_the_use_level_lies(use, words):
    dataset = stressed(*oven_test((20, 80, 120), stop=2500), use={"celsius": use})
    analysis = analyse(dataset)
    system = system_of(Project((dataset,), system=System((Part(source=1),))), {1: analysis})
    assert words in caption(analysis) and words in system.remarks[0]
    assert system.b_life == approx(analysis.model.quantile(0.1))


def test_far_beyond_the_data_is_judged_at_the_use_level():
    analysis = analyse(OVEN)
    life = float(analysis.model.quantile(0.5))
    assert life > 10 * DATA.last_time and not far_beyond_data(analysis, life) and far_beyond_data(analysis, 500)


def test_moving_the_use_level_keeps_the_fit_the_tests_and_the_bootstrap():
    analysis = finished(DATA, CELSIUS, bootstrap="on", resamples=9)
    moved = analysis.revised(replace(analysis.dataset, sheet=changing_stress(OVEN.sheet, 0, use=55)))
    assert set(moved.outcomes) == {STRESS_DATA, STRESS_FIT, LEVEL_CHECKS}
    again = moved.run([stage for stage in analysis.outcomes if stage.title in ("Ranking the data", "Fitting")])
    assert again.borrowing(analysis).get(STRESS_RESAMPLES) is analysis.get(STRESS_RESAMPLES)
    assert again.result.ks[0] == approx(analysis.result.ks[0])


def test_a_continuous_stress_has_a_fit_but_no_level_tests():
    analysis = finished(*oven_test(np.linspace(80, 120, 300), 1), bounds="bootstrap", bootstrap="on")
    energy, checks = analysis.need(EFFECTS).coefficients[0], analysis.need(LEVEL_CHECKS)
    assert energy.bounds.low < ENERGY < energy.bounds.high and bounds_kind(analysis) == "likelihood"
    assert not (checks.own or checks.law or checks.common_shape or analysis.get(RESAMPLES))
    assert "needs levels" in ks_headline(analysis) and {"law-untested", "likelihood-used"} <= notes(analysis).keys()
    assert [each["level"]["celsius"] for each in as_json(analysis)["stress"]["acceleration"]] == [80, 120]
    assert "Acceleration" in as_text(analysis)


def test_grouped_times_follow_each_levels_own_inspections():
    data = LifeData.of([100, 200, 300, 10, 20, 150], counts=[2, 5, 3, 3, 4, 2])
    dataset = stressed(data, [80, 80, 80, 120, 120, 120], grouped=True)
    assert analyse(dataset).need(STRESS_DATA).data.start.tolist() == [0, 100, 200, 0, 10, 20]


def test_the_ranking_refits_the_law_with_each_family():
    rows = {row.outcome.spec.model: row for row in finished(DATA, CELSIUS, requested=[RANKING]).need(RANKING)}
    assert "summation" not in rows and "normal" not in rows
    own = finished(DATA, CELSIUS, model="lognormal").result
    assert rows["lognormal"].bic == approx(3 * np.log(60) - 2 * own.log_likelihood)


def test_what_would_take_the_law_as_known_is_withheld():
    with pytest.raises(WorkbenchError, match="with a stress"):
        suggestions(analyse(OVEN), 2, no_progress)
    project = Project((OVEN, replace(OVEN, key=2, name="Other")))
    comparison = compare(project, {each.key: analyse(each) for each in project.datasets})
    assert comparison.test is None and "without a stress" in comparison.problem
    assert comparison.compared_sets[0].b_life(10)[1].low == approx(finished(DATA, CELSIUS).need(ANSWERS).b_lives.low)


def test_a_split_by_the_stress_gives_plain_data_sets():
    parts = columns.split_by(Project((OVEN,)), 0).datasets[1:]
    assert len(parts) == 3 and all(analyse(part).result for part in parts)


@pytest.mark.parametrize("bounds", ["fisher", "bootstrap"])
def test_the_forecast_is_for_new_units_at_the_use_level(bounds):
    dataset = stressed(DATA, CELSIUS, bounds=bounds, resamples=99)
    assert "units to be shipped" in with_prediction(analyse(dataset)).why_not(FORECAST)
    inputs = replace(dataset.settings.forecast, length=8760.0, periods=2, shipments=(1000.0, 0.0))
    analysis = with_prediction(analyse(replace(dataset, settings=replace(dataset.settings, forecast=inputs))))
    assert analysis.need(FORECAST).total == approx(1000 * analysis.model.fraction_failed(2 * 8760))
    lives = np.log([model.quantile(0.1) for model in analysis.need(PLAUSIBLE_MODELS).models])
    fisher = finished(DATA, CELSIUS).need(ANSWERS).b_lives
    assert lives.std() == approx(np.log(fisher.high / fisher.low)[0] / 3.29, rel=0.25)


def test_a_test_plan_takes_the_bounds_and_the_warnings_of_a_shape_under_stress():
    def shape(source):
        return demonstration_of(Demonstration(reliability=0.9, life=100.0, source=1), {1: source}).shape

    common = analyse(stressed(*oven_test(seed=2), bounds="bootstrap", resamples=39))
    shown = finish(common).need(PARAMETER_BOUNDS)["beta"]
    assert shape(common).bounds == (shown.low[0], shown.high[0]) and not shape(common).doubted
    assert shape(analyse(stressed(*oven_test(seed=2, beta=(1, 2, 5))))).doubted


def test_an_equivalent_age_is_called_one():
    entered = LifeData.of(DATA.time, ["FS"[state] for state in DATA.state], entries=DATA.time / 4)
    analysis = analyse(stressed(entered, CELSIUS))
    assert "equivalent ages at 40 °C" in notes(analysis)["conditional"]
    assert "at an equivalent age of" in ks_summary(analysis)[1]
    short = stressed(*oven_test(stop=200), coefficients={"celsius": ENERGY})
    settings = short.settings.with_forecast(length=1e7, shipments=(10.0,), warranty=1e7)
    said = " ".join(note.text for note in forecast_notes(analyse(replace(short, settings=settings)).run([FORECAST])))
    assert "oldest equivalent age" in said and "0 working units" not in said


def test_the_columns_read_include_the_stresses():
    dataset = replace(OVEN, sheet=replace(OVEN.sheet, headers={"time": "hours"}))
    assert notes(analyse(dataset))["columns"] == "Columns read: time from “hours”; stress from “celsius”."


def test_one_use_level_of_two_is_not_called_none():
    both = {"celsius": CELSIUS, "volts": 5.0 + np.arange(60) % 2}
    assert "(a stress has no use level)" in caption(analyse(stressed(DATA, both, TWO, {"celsius": 40})))


def test_the_command_and_the_api_agree(tmp_path, capsys):
    path, saved = tmp_path / "oven.csv", tmp_path / "oven.ppw"
    rows = zip(CELSIUS, DATA.time, DATA.state, strict=True)
    path.write_text("Group,hours,state\n" + "".join(f"{c + 273.15},{t},{'FS'[s]}\n" for c, t, s in rows))

    def run(*words):
        status = main(["fit", *map(str, words), "--json"])
        out, err = capsys.readouterr()
        return err if status else json.loads(out)

    stress = ("--stress", "group=arrhenius", "--stress-unit", "group=K")
    printed = run(path, *stress, "--use", "group=313.15", "--save", saved)
    data = workbench.life_data(DATA.time, ["FS"[state] for state in DATA.state], stresses={"oven": CELSIUS})
    result = workbench.fit(data, stress={"oven": "arrhenius"}, use={"oven": 60}).at_level({"oven": 40})
    assert printed["parameters"] == approx(result.parameters) == run(saved)["parameters"]
    assert printed["stress"]["coefficients"]["Group"] == approx(result.coefficients["oven"])
    assert printed["stress"]["beyond_tested"] == approx({"Group": -40}) and printed["method"] == "mle"
    assert not {"pooled", "unused-columns"} & {note["code"] for note in printed["notes"]}
    assert run(path, *stress, "--set", "group=0.5,beta=2")["stress"]["coefficients"] == {"Group": 0.5}
    assert "There is no law “hot”" in run(path, "--stress", "group=hot")
    assert "no spare column “volts”" in run(saved, "--use", "volts=5")


@pytest.mark.parametrize("longest", ["1234567", "a longer text"])
def test_distinct_cells_are_listed_as_they_first_appear(longest):
    texts = ["85", "", "8", "85\0", "é", longest, "85", "", "8"]
    labels, codes = TextColumn.of("", texts).distinct()
    assert labels == list(dict.fromkeys(texts)) and [labels[code] for code in codes] == texts


def test_a_life_far_beyond_the_time_on_test_is_said_to_rest_on_the_law():
    data, celsius = oven_test(stop=2000)
    cool, hot = (analyse(stressed(data, celsius, use={"celsius": level})) for level in (20, 120))
    times = cool.model.quantile(0.1) / 2000
    assert (
        times > 100 and f"B10 is {times:.0f} times the longest time on test (2,000 hours)" in notes(cool)["use-level"]
    )
    assert "time on test" not in notes(hot)["use-level"]
