"""Each finding, over seeded models of every kind, against the curve that it speaks of as SciPy computes it."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from tests.samples import analysis_of, example
from workbench.analysis.analysis import Analysis
from workbench.analysis.checks import SUPPORT
from workbench.analysis.findings import (
    BLife,
    BurnIn,
    FirstPart,
    HazardCourse,
    LeadingCauses,
    ShapeTrend,
    ThinPart,
    findings_of,
)
from workbench.analysis.pipeline import finish
from workbench.analysis.plan.mission_bounds import MISSION_BOUNDS
from workbench.analysis.questions import burn_in_optimum, mission_length, replacement_optimum
from workbench.analysis.uncertainty import ANSWERS, SHAPE_EVIDENCE
from workbench.project.questions import Questions
from workbench.reports.model.findings import findings
from workbench.stats.data.life_data import LifeData
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import weibull
from workbench.stats.models.structures import DEFECTIVE
from workbench.stats.planning.decisions import cheapest_burn_in, last_age, meet_requirement

SIDES = ("two", "lower", "upper")
SINGLES = ["weibull", "weibull3", "exponential", "normal", "lognormal", "sev", "lev", "logistic", "loglogistic", "ntic"]
CASES = [(name, "mle", seed) for name in SINGLES for seed in range(2)]
CASES += [(name, "mle", seed) for name in ("summation", "competing", "combined", "defective") for seed in range(3)]
CASES += [(name, "rry", seed) for name in ("weibull", "summation") for seed in range(3)]
each_case = pytest.mark.parametrize(("model", "method", "seed"), CASES)


def twin(part):
    location, sigma, scale = part.location, part.sigma, part.scale
    return {
        "weibull": lambda: stats.weibull_min(1 / sigma, part.gamma, scale),
        "exponential": lambda: stats.expon(0, scale),
        "normal": lambda: stats.norm(location, sigma),
        "lognormal": lambda: stats.lognorm(sigma, part.gamma, scale),
        "sev": lambda: stats.gumbel_l(location, sigma),
        "lev": lambda: stats.gumbel_r(location, sigma),
        "logistic": lambda: stats.logistic(location, sigma),
        "loglogistic": lambda: stats.fisk(1 / sigma, 0, scale),
        "ntic": lambda: stats.powerlaw(1 / sigma, 0, scale),
    }[part.family.paper]()


class Curves:
    def __init__(self, model):
        compound = isinstance(model, Compound)
        self.parts = [twin(part) for part in (model.parts if compound else [model])]
        self.groups = list(zip(model.weights, model.groups, strict=True)) if compound else [(1, (0,))]

    def _surviving(self, time, parts):
        return np.prod([np.ones(np.shape(time)), *(self.parts[part].sf(time) for part in parts)], axis=0)

    def reliability(self, time):
        return sum(weight * self._surviving(time, group) for weight, group in self.groups)

    def causes(self, time):
        return np.array(
            [
                weight * self.parts[part].pdf(time) * self._surviving(time, set(group) - {part})
                for weight, group in self.groups
                for part in group
            ]
        )

    def hazard(self, time):
        return self.causes(time).sum(axis=0) / self.reliability(time)

    def mission(self, age, length):
        return self.reliability(age + length) / self.reliability(age)


def seeded_data(model, seed):
    random = np.random.default_rng([seed, len(model)])
    shape, steep = (0.6, 1.05, 2.5)[(seed + len(model)) % 3], random.uniform(3, 6)
    first, second, third = (
        scale * random.weibull(beta, 150) for scale, beta in ((15, shape), (700, 1.2), (600, steep))
    )
    early = random.random(150) < 0.3
    life = {
        "summation": np.where(early, first, third),
        "competing": np.minimum(60 * first, third),
        "combined": np.where(early, first, np.minimum(second, third)),
        "defective": np.where(early, first, np.inf),
        "weibull3": 40 + 100 * random.weibull(2, 150),
    }.get(model, first[:60])
    end = min(np.quantile(life, 0.9, method="lower") if seed % 2 else np.inf, 900)
    return LifeData.of(np.minimum(life, end), np.where(life <= end, "F", "S").tolist())


@cache
def analysed(model, method, seed, sides):
    data = seeded_data(model, seed)
    dataset = analysis_of(data, model=model, method=method, parts=2, bootstrap="off", resamples=39).dataset
    mission = float(np.quantile(data.time[data.failed], 0.3))
    settings = dataset.settings.with_fit(sides=sides).with_questions(mission=mission)
    two_sided = Analysis(dataset) if sides == "two" else analysed(model, method, seed, "two")
    analysis = finish(two_sided.revised(replace(dataset, settings=settings)), [SHAPE_EVIDENCE], [SUPPORT])
    assert analysis.result
    return analysis


def found(analysis, kind):
    return [finding for finding in findings_of(analysis) if isinstance(finding, kind)]


def with_questions(analysis, **questions):
    return analysis.revised(replace(analysis.dataset, settings=analysis.settings.with_questions(**questions)))


@each_case
def test_the_b_life_the_first_part_and_the_leading_causes(model, method, seed):
    analysis = analysed(model, method, seed, "two")
    curves, (life,) = Curves(analysis.model), found(analysis, BLife)
    assert curves.reliability(life.life) == approx(0.9)
    for first in found(analysis, FirstPart):
        assert curves.parts[0].cdf(first.spent) == approx(0.95)
    for causes in found(analysis, LeadingCauses):
        for period in causes.periods:
            ages = np.geomspace(period.start, period.end, 200)[1:-1]
            assert (curves.causes(ages).argmax(axis=0) == period.part).all()


@each_case
def test_the_failure_rate_runs_as_it_is_said_to(model, method, seed):
    analysis = analysed(model, method, seed, "two")
    curves, courses = Curves(analysis.model), found(analysis, HazardCourse)
    assert bool(courses) == (model not in ("weibull", "weibull3", "exponential"))
    for course in courses:
        for stretch in course.stretches:
            rates = np.maximum(curves.hazard(np.geomspace(stretch.start, stretch.end, 500)), 1e-300)
            rates = rates if stretch.rising else 1 / rates
            assert rates[-1] > rates[0] and (rates > np.maximum.accumulate(rates) / 1.11).all()
        if not course.stretches:
            rates = curves.hazard(np.geomspace(course.start, course.end, 500))
            assert rates.max() < 1.1 * rates.min()


@pytest.mark.parametrize("sides", SIDES)
@each_case
def test_a_trend_is_claimed_only_where_the_bounds_show_it_whatever_the_sides(model, method, seed, sides):
    analysis, two_sided = analysed(model, method, seed, sides), analysed(model, method, seed, "two")
    trends, said = found(analysis, ShapeTrend), " ".join(findings(analysis))
    assert repr(trends) == repr(found(two_sided, ShapeTrend))
    for trend in (trend for trend in trends if trend.bounds):
        low, high = trend.bounds
        assert (trend.trend == "unclear") == (not (low > 1 or high < 1))
        assert trend.trend != "rising" or min(low, trend.beta) > 1
        assert trend.trend != "falling" or max(high, trend.beta) < 1
    assert ("do not show" in said) == any(trend.trend == "unclear" for trend in trends)
    assert not re.search(r"\bnan\b|–|None", said)


@each_case
def test_the_suggested_burn_in_does_what_is_said_and_none_is_missed(model, method, seed):
    analysis = analysed(model, method, seed, "two")
    curves, mission = Curves(analysis.model), mission_length(analysis)
    for burn_in in found(analysis, BurnIn):
        ages = np.append(0, np.geomspace(1e-4, 1e4, 3000))
        tried = (curves.reliability(ages) >= 0.5) & (ages <= analysis.sample.data.last_time)
        risks = 1 - curves.mission(ages[tried], mission)
        assert burn_in.reliability_when_new == approx(1 - risks[0])
        assert (burn_in.service is None) == (risks.min() >= 0.95 * risks[0])
        if service := burn_in.service:
            assert service.lost == approx(1 - curves.reliability(service.burn_in))
            assert service.first_mission == approx(curves.mission(service.burn_in, mission))
            assert risks[0] - (1 - service.first_mission) == approx(0.9 * (risks[0] - risks.min()), rel=0.01)


@each_case
def test_a_requirement_is_met_exactly_where_it_is_said_to_be(model, method, seed):
    analysis = analysed(model, method, seed, "two")
    curves, mission = Curves(analysis.model), mission_length(analysis)
    ages = np.geomspace(1e-3, last_age(analysis.model), 2000)
    missions = curves.mission(ages, mission)
    for required in {round(float(np.quantile(missions, share)), 2) + 0.0037 for share in (0.3, 0.8, 1)} - {1.0037}:
        met = meet_requirement(analysis.model, mission, required)
        said = np.zeros(ages.size, bool)
        for window in met.windows:
            said |= (ages >= window.burn_in) & (ages <= (window.retirement or np.inf))
        assert (said == (missions >= required)).all() and met.best_reliability >= missions.max() - 1e-6


@each_case
def test_no_age_is_cheaper_than_the_cheapest(model, method, seed):
    analysis = analysed(model, method, seed, "two")
    curves, mission = Curves(analysis.model), mission_length(analysis)
    costs = {"cost_per_test_time": 0.02, "cost_per_test_loss": 1, "cost_failure": 1000, "cost_planned": 100}
    analysis = with_questions(analysis, **costs)
    ages = np.append(0, np.geomspace(1e-5, last_age(analysis.model), 6000))
    working = curves.reliability(ages)
    served = integrate.cumulative_trapezoid(working, ages, initial=0)
    burn_in = (0.02 * served + 1 - working) / working + 1000 * (1 - curves.mission(ages, mission))
    assert burn_in_optimum(analysis).cost == approx(burn_in.min(), rel=0.006)
    replacement = (100 * working + 1000 * (1 - working))[1:] / served[1:]
    best = replacement_optimum(analysis)
    assert best.cost == approx(replacement.min(), rel=1e-3) if best.age else best.cost < 1.006 * replacement.min()


def test_the_cheapest_burn_in_of_defectives_may_lie_past_nearly_all_of_them():
    model = Compound(DEFECTIVE, (0.1, 0.9), (weibull(1, 10),))

    def cost(age):
        working = 0.9 + 0.1 * np.exp(-age / 10)
        on_test = 0.02 * (0.9 * age + 1 - np.exp(-age / 10)) + 1 - working
        return on_test / working + 10_000 * (1 - (0.9 + 0.1 * np.exp(-(age + 300) / 10)) / working)

    expected = optimize.minimize_scalar(cost, bounds=(1, 300)).x
    assert expected > model.parts[0].quantile(0.999)
    assert cheapest_burn_in(model, 300, 0.02, 1, 10_000).age == approx(expected, rel=1e-3)


@pytest.mark.parametrize("sides", ["two", "lower"])
@pytest.mark.parametrize("bounds", ["likelihood", "bootstrap"])
@pytest.mark.parametrize("required", [0.7, 0.85])
def test_the_lower_bound_meets_the_requirement_where_it_is_said_to(required, bounds, sides):
    questions = Questions(mission=100, required=required, ages=tuple(np.arange(50.0, 2400, 100)))
    analysis = finish(
        example("magnetron", questions=questions, bounds=bounds, sides=sides, bootstrap="off", resamples=199),
        [MISSION_BOUNDS],
    )
    windows = analysis.need(MISSION_BOUNDS).windows(required)
    for age, low in zip(questions.ages, np.nan_to_num(analysis.get(ANSWERS).mission.low), strict=True):
        if abs(low - required) > 0.015:
            assert any(start - 10 <= age <= end + 10 for start, end in windows) == (low > required), age


def test_one_sided_bounds_still_show_a_falling_rate():
    data = LifeData.of(100 * np.random.default_rng(1).weibull(0.48, 1000))
    for sides in SIDES:
        analysis = finish(analysis_of(data, method="mle", bootstrap="off", sides=sides), [SHAPE_EVIDENCE])
        assert "the data show that the failure rate falls with age" in " ".join(findings(analysis))


def test_competing_modes_that_both_wear_out_are_both_said_to():
    random = np.random.default_rng(1)
    lives = np.array([300 * random.weibull(3.4, 60), 380 * random.weibull(2.8, 60)])
    data = LifeData.of(lives.min(axis=0), modes=np.array(["Seal", "Rod"])[lives.argmin(axis=0)].tolist())
    analysis = finish(
        analysis_of(data, model="competing", by_mode=True, method="mle", bootstrap="off"), [SHAPE_EVIDENCE]
    )
    assert {trend.part: trend.trend for trend in found(analysis, ShapeTrend)} == {"Seal": "rising", "Rod": "rising"}
    assert [stretch.rising for stretch in found(analysis, HazardCourse)[0].stretches] == [True]


def said_of(analysis):
    return " ".join(findings(finish(analysis, [SHAPE_EVIDENCE])))


@pytest.mark.parametrize("bounds", ["fisher", "likelihood"])
def test_the_bounds_of_another_reading_of_the_parts_make_no_claim_about_the_lines(bounds):
    said = said_of(example("magnetron", bounds=bounds, bootstrap="off"))
    assert "do not show whether the failure rate of the Early part" in said and "mark of wearout" not in said


def test_findings_on_one_mode_say_so_first():
    assert said_of(example("diesel_engines", mode="A", bounds="none")).startswith("These results are for mode A alone")


def test_a_mode_with_one_failure_supports_no_claim():
    data = LifeData.of([10, 22, 31, 40, 52, 60, 71, 80, 90, 89], modes=["A"] * 9 + ["B"])
    analysis = finish(
        analysis_of(data, model="competing", by_mode=True, method="mle", bootstrap="off"), [SHAPE_EVIDENCE]
    )
    assert {trend.part: trend.trend for trend in found(analysis, ShapeTrend)}["B"] == "disputed"
    assert [(thin.part, thin.failures) for thin in found(analysis, ThinPart)] == [("B", 1)]


def test_a_model_with_negative_lives_gives_no_negative_b_life():
    said = said_of(example("klystron", model="logistic", cuts=(), method="mle", bootstrap="off"))
    assert "failed before time 0, so it gives no B10 life" in said and " is -" not in said
