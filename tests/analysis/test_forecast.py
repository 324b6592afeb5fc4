from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.benchmarks.forecast_calibration import field_data
from tests.benchmarks.truths import MODELS, simulated
from tests.samples import changed
from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import analyse
from workbench.analysis.checks import LIKELIHOOD_CHECK
from workbench.analysis.forecast.back_test import BACK_TEST
from workbench.analysis.forecast.bounds import PLAUSIBLE_MODELS, PREDICTION, Prediction, with_prediction
from workbench.analysis.forecast.cautions import cautions, differs
from workbench.analysis.forecast.expected import FORECAST, has_working_units
from workbench.analysis.forecast.rivals import RIVALS, next_best
from workbench.analysis.forecast.stages import WHOLE_FORECAST
from workbench.analysis.forecast.timeline import Timeline
from workbench.analysis.pipeline import wanted_stages
from workbench.analysis.uncertainty import RESAMPLES
from workbench.errors import WorkbenchError
from workbench.examples import open_example
from workbench.plotting.forecast.past import past_failures
from workbench.project.data.sheet import Sheet
from workbench.project.forecast_inputs import ForecastInputs
from workbench.project.project import DataSet
from workbench.project.settings import Settings
from workbench.project.warranty.chart import Chart, Lot
from workbench.project.warranty.periods import Calendar
from workbench.reports.forecast import tables, words
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.ranking import rank_models
from workbench.stats.planning.forecast import Horizon
from workbench.tables import Options, Source, read_strictly

FLEET = LifeData.of([30, 45, 60, 70, 85, 95, 20, 50, 100], list("FFFFFFSSS"), [1] * 6 + [300, 200, 40])


def forecast_of(data, inputs=(10.0, 3), unit="hours", **fit):
    given = inputs if isinstance(inputs, ForecastInputs) else ForecastInputs(*inputs)
    settings = replace(changed(Settings(), **{"method": "mle", "resamples": 39, **fit}), forecast=given)
    dataset = DataSet(unit=unit, settings=settings)
    dataset = dataset.with_chart(data) if isinstance(data, Chart) else replace(dataset, sheet=Sheet.of(data))
    return with_prediction(analyse(dataset))


def asking(analysis, **changes):
    return analysis.revised(replace(analysis.dataset, settings=analysis.settings.with_forecast(**changes)))


def codes(analysis):
    return [caution.code for caution in cautions(analysis)]


def life_of(analysis):
    return stats.weibull_min(analysis.model.parameters["beta"], scale=analysis.model.parameters["eta"])


def chart_of(surge=1, **options):
    """Eight monthly lots from January 2024, of which 1% come back each month."""

    def returns(lot, period):
        return None if period <= lot else (10 + lot) * (surge if period > 6 else 1)

    lots = tuple(Lot(lot, 1000 + 100 * lot, tuple(returns(lot, period) for period in range(9))) for lot in range(8))
    return Chart(Calendar.monthly(2024, 1), 9, lots, **options)


def test_the_total_and_the_rows_at_risk_follow_from_conditional_survival():
    analysis = forecast_of(FLEET)
    life, ages, forecast = life_of(analysis), np.array([20, 50, 100]), analysis.need(FORECAST)
    expected = [300, 200, 40] * (1 - life.sf(ages + 30) / life.sf(ages))
    assert forecast.total == approx(expected.sum())
    assert forecast.at_risk.rows.tolist() == (6 + np.argsort(-expected)).tolist()
    assert [row[-1] for row in tables.risk_table(analysis).rows] == approx(sorted(expected, reverse=True))


def test_a_new_horizon_keeps_the_bootstrap_which_is_the_fits_own():
    analysis = forecast_of(FLEET)
    assert analysis.need(PLAUSIBLE_MODELS).models is analysis.need(RESAMPLES).models
    for start in (analysis, forecast_of(FLEET, bootstrap="off")):
        longer = asking(start, periods=5)
        assert longer.get(PLAUSIBLE_MODELS) is start.need(PLAUSIBLE_MODELS) and not longer.get(PREDICTION)
        assert with_prediction(longer).need(PREDICTION).high[2] == analysis.need(PREDICTION).high[2]
        assert asking(start, cost=5.0).get(PREDICTION) is start.need(PREDICTION)
    order = wanted_stages(WHOLE_FORECAST)
    assert order.index(RESAMPLES) < order.index(RANKING)


@pytest.mark.parametrize(("sides", "chances"), [("two", (0.05, 0.95)), ("lower", (0, 0.9)), ("upper", (0.1, 0))])
def test_held_parameters_give_binomial_bounds_on_the_pessimistic_side(sides, chances):
    data, inputs = LifeData.of([5, 9], ["F", "S"], [1, 800]), ForecastInputs(10.0, 1, spares_confidence=0.99)
    analysis = forecast_of(data, inputs, held={"beta": 1, "eta": 100}, sides=sides)
    count, found = stats.binom(800, -np.expm1(-0.1)), analysis.need(PREDICTION)
    assert [side if side is None else side[0] for side in (found.low, found.high)] == [
        count.ppf(chance) if chance else None for chance in chances
    ]
    assert found.spares[0] == count.ppf(0.99) and "scatter alone" in words.answer(analysis)[0]


def test_billions_of_units_get_the_normal_approximation_with_its_known_width():
    failed, working = 4e8, 6e9
    analysis = forecast_of(
        LifeData.of([5, 10], ["F", "S"], [failed, working]), (10.0, 1), model="exponential", resamples=999
    )
    rate, found = failed / (5 * failed + 10 * working), analysis.need(PREDICTION)
    chance = -np.expm1(-10 * rate)
    variance = working * chance * (1 - chance) + (working * (1 - chance) * 10 * rate) ** 2 / failed
    assert found.high[0] - found.low[0] == approx(2 * 1.645 * np.sqrt(variance), rel=0.05)
    assert "large-sample" in words.answer(analysis)[0]


def test_a_large_fit_at_the_edge_of_its_parameters_gets_no_approximation():
    model = MODELS["Two apart"]
    data = field_data(model, float(model.quantile(0.6)), 80, np.random.default_rng(1))
    analysis = forecast_of(replace(data, count=500 * data.count), model="defective")
    assert analysis.model.parameters["fraction"] == approx(1, abs=1e-3) and "too irregular" in words.answer(analysis)[0]


def test_other_modes_failures_are_not_working_units():
    data = LifeData.of([10, 20, 30, 40, 50, 60], list("FFFFFS"), [1] * 5 + [7], modes=[*"ABABA", ""])
    analysis = forecast_of(data, mode="A")
    assert analysis.need(FORECAST).fleet.units == 7 and "mode A alone" in words.assumptions(analysis)
    none_left = forecast_of(LifeData.of([10, 20, 30, 40, 50], modes=[*"ABABA"]), mode="A")
    assert not has_working_units(none_left) and "no working units" in none_left.why_not(FORECAST)
    assert with_prediction(asking(none_left, shipments=(10.0,))).need(FORECAST).shipped_units == 30


@pytest.mark.parametrize(
    ("fit", "reason"),
    [
        ({"method": "weibayes", "held": {"beta": 2}}, "Weibayes"),
        ({"model": "summation", "parts": 2, "cuts": (60.0,), "method": "rry"}, "fewer than two failures"),
        ({"bounds": "none"}, "switched off"),
        ({"confidence": 0.999}, "cannot resolve"),
    ],
)
def test_missing_bounds_are_explained(fit, reason):
    analysis = forecast_of(FLEET, **fit)
    assert analysis.get(FORECAST) and not analysis.get(PREDICTION) and reason in words.answer(analysis)[0]


def test_a_warranty_that_every_unit_has_passed():
    analysis = forecast_of(FLEET, (10.0, 3, 15.0))
    assert analysis.need(FORECAST).total == 0 and not codes(analysis)
    assert "every working unit has passed 15 hours" in words.headline(analysis)


def test_no_warranty_is_blamed_where_the_chart_itself_stops_at_an_age():
    lots = tuple(Lot(lot, 1000, tuple(10 if 0 < at - lot <= 3 else None for at in range(9))) for lot in range(3))
    chart = Chart(Calendar.monthly(2024, 1), 9, lots, age_limit=3)
    analysis = forecast_of(chart, ForecastInputs(), "months", bounds="none")
    assert "passed 3 months" in words.headline(analysis) and "records no returns" in words.answer(analysis)[0]


def test_lines_get_the_bounds_of_the_likelihoods_fit_and_a_warning_of_few_failures():
    model = MODELS["Two apart"]
    data = field_data(model, float(model.quantile(0.6)), 30, np.random.default_rng(1))
    cut = float(np.median(data.time[data.failed]))
    analysis = forecast_of(data, ForecastInputs(), model="summation", parts=2, cuts=(cut,), method="rry")
    assert analysis.need(PLAUSIBLE_MODELS).other is analysis.need(LIKELIHOOD_CHECK).best.model
    assert "maximum-likelihood fit" in words.method(analysis) and "forecast-few" in codes(analysis)
    far_off = replace(analysis.need(PREDICTION), other_total=10 * analysis.need(FORECAST).total + 10)
    assert "forecast-off-centre" in codes(analysis.with_outcome(PREDICTION, far_off))


def test_the_warning_of_ages_far_past_the_data():
    assert codes(forecast_of(FLEET, ForecastInputs())) == []
    analysis = forecast_of(FLEET, (50.0, 4))
    life, ages = life_of(analysis), np.array([20, 50, 100])
    beyond = [300, 200, 40] @ ((life.sf(150) - life.sf(ages + 200)) / life.sf(ages))
    assert analysis.need(FORECAST).far_past == approx(beyond) and codes(analysis) == ["forecast-far"]
    assert codes(forecast_of(FLEET, (50.0, 4, 140.0))) == []


def test_a_rival_differs_if_twofold_or_outside_the_bounds_and_beyond_the_scatter():
    bounds = Prediction(np.array([950.0]), np.array([1050.0]), None)
    assert differs(100, 45, None) and not differs(100, 60, None) and not differs(0.2, 0.9, None)
    assert differs(1000, 1100, bounds) and not differs(1000, 1040, bounds)


def test_only_a_rival_that_ranks_as_well_is_warned_of():
    def ranked(data):
        analysis = forecast_of(data, (50.0, 2))
        rows = rank_models(analysis.sample, [FitSpec(name, MLE) for name in ("weibull", "exponential")])
        return analysis.with_outcome(RANKING, rows).run([RIVALS])

    few = ranked(LifeData.of([30, 60, 70, 85, 95, 100], list("FFFFFS"), [1] * 5 + [5000]))
    rate = 5 / (340 + 5000 * 100)
    assert next_best(few).total == approx(5000 * -np.expm1(-100 * rate)) and "forecast-rival" in codes(few)
    assert tables.period_table(few).headers[-1] == "Exponential"
    many = ranked(LifeData.of([30, 60, 70, 85, 95, 100], list("FFFFFS"), [20] * 5 + [5000]))
    assert next_best(many).title == "Exponential" and "forecast-rival" not in codes(many)


def test_the_rival_of_a_model_with_other_families_is_not_the_model_itself():
    data = simulated(MODELS["Lognormal and normal"], 150, "stopped", 1)
    own = FitSpec("summation", MLE, parts=2, families=("lognormal", "normal"))
    analysis = forecast_of(data, model="summation", parts=2, families=own.families, bounds="none")
    rows = rank_models(analysis.sample, [own, replace(own, families=())])
    rivals = analysis.with_outcome(RANKING, rows).run([RIVALS]).need(RIVALS)
    assert [(rival.title, rival.own_form) for rival in rivals] == [("Summation, 2 parts", False)]


def test_a_held_value_and_not_the_method_is_blamed_where_the_free_fit_differs():
    analysis = forecast_of(FLEET, method="rry", held={"beta": 12.0}, bounds="none")
    analysis = analysis.with_outcome(RANKING, rank_models(analysis.sample, [FitSpec("weibull", MLE)])).run([RIVALS])
    assert "with no value held" in words.warnings(analysis)[0].text


def test_the_back_test_forecasts_the_hidden_returns_with_the_real_shipments():
    inputs = ForecastInputs(hidden=2)
    steady, surging = (
        forecast_of(chart_of(surge), inputs, "months", model="exponential").run([BACK_TEST]) for surge in (1, 3)
    )
    test = steady.need(BACK_TEST)
    assert test.actual.tolist() == [91, 199] and test.expected == approx(test.actual, rel=0.04) and test.held
    assert surging.need(BACK_TEST).expected == approx(test.expected)  # the hidden returns did not leak into the fit
    assert "forecast-missed" in codes(surging) and "outside" in words.back_test_verdict(surging)
    assert "Hide at most 6" in asking(steady, hidden=7).run([BACK_TEST]).why_not(BACK_TEST)


def test_a_chart_names_its_periods_and_lots_and_places_its_returns():
    analysis = forecast_of(chart_of(), ForecastInputs(), "months", bounds="none")
    assert [row[0] for row in tables.period_table(analysis).rows] == ["Oct 2024", "Nov 2024", "Dec 2024", "Jan 2025"]
    assert tables.risk_table(analysis).rows[0][0] == "Aug 2024"
    past = past_failures(analysis, analysis.need(FORECAST))
    assert (past.start, past.counts.tolist()) == (-8, np.cumsum(range(10, 18)).tolist())


@pytest.mark.parametrize(
    ("unit", "today", "length", "names"),
    [
        ("months", date(2024, 1, 31), 1, ["Feb 2024", "Mar 2024"]),
        ("months", date(2024, 1, 30), 1, ["2024-02-29", "2024-03-30"]),
        ("weeks", date(2024, 12, 20), 2, ["2025-01-03", "2025-01-17"]),
        ("hours", date(2024, 1, 1), 100, ["100", "200"]),
        ("years", date(2024, 1, 1), 1e6, ["1,000,000", "2,000,000"]),
    ],
)
def test_a_typed_date_names_the_periods_of_a_calendar_unit(unit, today, length, names):
    dataset, horizon = DataSet(unit=unit, settings=Settings().with_forecast(as_of=today)), Horizon(length, 2)
    assert Timeline.of(dataset, horizon).names(horizon) == names


def test_dated_failures_are_placed_on_the_calendar_until_one_loses_its_date():
    dataset = open_example("pump_fleet").dataset
    analysis = analyse(dataset).run([FORECAST])
    failed = sorted(filter(None, dataset.sheet.extras[2].texts(np.arange(400))))
    past = past_failures(analysis, analysis.need(FORECAST))
    assert np.repeat(past.times, past.counts.astype(int)).tolist() == [
        (date.fromisoformat(day) - date(2025, 6, 30)).days for day in failed
    ]
    added = analyse(replace(dataset, sheet=dataset.sheet.with_texts([(400, "time", "50")]))).run([FORECAST])
    assert past_failures(added, added.need(FORECAST)) is None


def test_undated_failures_are_placed_only_when_the_units_share_an_age():
    staggered, together = (forecast_of(d, bounds="none") for d in (FLEET, LifeData.of([3, 7, 9], list("FFS"))))
    assert past_failures(staggered, staggered.need(FORECAST)) is None
    assert past_failures(together, together.need(FORECAST)).age == 9


@pytest.mark.parametrize(("seen", "as_of"), [("06/30/2024", date(2024, 6, 30)), ("06/29/2024", None)])
def test_the_reader_takes_one_last_seen_date_as_the_as_of_date(seen, as_of):
    text = f"installed,ended,state\n01/02/2024,03/25/2024,F\n02/03/2024,06/30/2024,S\n03/04/2024,{seen},S\n"
    (table,) = read_strictly(Source.from_text(text), Options())
    assert (table.sheet.dating and (table.sheet.dating.as_of, table.sheet.dating.order)) == (as_of and (as_of, "mdy"))


@pytest.mark.parametrize(
    "nonsense",
    [
        {"length": 0},
        {"length": np.nan},
        {"periods": 1201},
        {"periods": 2.5},
        {"warranty": -1},
        {"shipments": (1.5,)},
        {"shipments": (np.inf,)},
        {"spares_confidence": 1},
        {"hidden": 0},
    ],
)
def test_nonsense_is_refused(nonsense):
    with pytest.raises(WorkbenchError):
        ForecastInputs(**nonsense)
