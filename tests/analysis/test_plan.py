"""The options and the recommendation, over seeded models of every kind, against curves computed with SciPy."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from tests.analysis.test_findings import Curves, analysed, each_case, with_questions
from tests.samples import analysis_of, censored_weibull, example
from workbench.analysis.pipeline import finish
from workbench.analysis.plan.mission_bounds import MISSION_BOUNDS
from workbench.analysis.plan.options import plan_of
from workbench.analysis.plan.recommendation import choose, recommend
from workbench.analysis.questions import replacement_optimum
from workbench.analysis.uncertainty import ANSWERS, BOUNDS, SHAPE_EVIDENCE
from workbench.project.questions import Questions
from workbench.reports import planning
from workbench.reports.studies.plan import omissions, options_table
from workbench.stats.data.life_data import LifeData
from workbench.stats.planning.decisions import last_age

COSTS = {"cost_failure": 500, "cost_planned": 60, "cost_per_test_time": 0.02, "cost_per_test_loss": 15}


class Reference:
    """Every plan on a fine grid of ages, by the trapezoid rule."""

    def __init__(self, analysis):
        self.curves, self.mission = Curves(analysis.model), analysis.settings.questions.mission
        self.last = last_age(analysis.model)
        self.ages = np.unique(np.append(np.linspace(0, self.last, 6000), np.geomspace(1e-7, self.last, 6000)))
        self.surviving = self.curves.reliability(self.ages)
        self.missions = self.curves.mission(self.ages, self.mission)
        self.worked = integrate.cumulative_trapezoid(self.surviving, self.ages, initial=0)

    def worst(self, start, end):
        ages = np.clip(np.append(self.ages, end or start), start, end or max(self.last, start))
        return self.curves.mission(ages, self.mission).min()

    def per_unit(self, start):
        alive, tested = self.curves.reliability(start), np.interp(start, self.ages, self.worked)
        return (0.02 * tested + 15 * (1 - alive)) / alive + 500 * (1 - self.curves.mission(start, self.mission))

    def rate(self, start, end):
        lost = self.surviving[0] - self.curves.reliability(start)
        tested, retired = np.interp(start, self.ages, self.worked), self.curves.reliability(end)
        spent = 0.02 * tested + 15 * lost + 60 * retired + 500 * (1 - retired - lost)
        return spent / (np.interp(end, self.ages, self.worked) - tested)


def advice_on(analysis, **questions):
    analysis = finish(with_questions(analysis, **questions), [MISSION_BOUNDS, SHAPE_EVIDENCE])
    plan = plan_of(analysis)
    return analysis, plan, recommend(analysis, plan)


def held_weibull(beta, eta):
    return analysis_of(LifeData.of([500, 900, 1400]), held={"beta": beta, "eta": eta}, bootstrap="off")


@each_case
def test_each_options_figures_and_the_choice_among_them(model, method, seed):
    analysis = analysed(model, method, seed, "two")
    truth = Reference(analysis)
    required = float(np.clip(0.97 * truth.missions.max(), 0.01, 0.999))
    own = {"burn_in": truth.mission / 2, "retirement": 2 * truth.mission}
    plan = plan_of(with_questions(analysis, required=required, **own, **COSTS))
    for option in plan.options:
        start, end = option.ages
        assert option.service.worst_mission == approx(truth.worst(start, end), abs=1e-5)
        assert option.cost_per_unit == approx(truth.per_unit(start), rel=2e-3, abs=1e-6)
        if end and end < truth.last:
            assert option.cost_rate == approx(truth.rate(start, end), rel=2e-3)
    chosen, reason = choose(plan)
    assert reason == "cheapest-that-meets" and truth.worst(*chosen.ages) >= required - 1e-9

    window = plan.requirement.windows[0]
    inside = truth.ages[(truth.ages >= window.burn_in) & (truth.ages <= (window.retirement or truth.last))]
    inside = inside[:: max(inside.size // 300, 1)]
    if plan.goal.ranks_by_rate:
        first, second = np.triu_indices(inside.size, 1)
        least = truth.rate(inside[first], inside[second]).min()
    else:
        least = truth.per_unit(inside).min()
    assert plan.goal.cost_of(chosen) <= 1.015 * least + 1e-9
    assert "nan" not in str(options_table(analysis, plan).texts()) + planning.reason(analysis, plan)


@each_case
def test_no_plan_is_recommended_just_when_no_age_meets_the_requirement(model, method, seed):
    analysis = analysed(model, method, seed, "two")
    best = Reference(analysis).missions.max()
    assert choose(plan_of(with_questions(analysis, required=best * 0.999)))[1] == "meets"
    if best < 0.998:
        analysis = with_questions(analysis, required=best + 0.001, burn_in=1.0, **COSTS)
        plan = plan_of(analysis)
        assert choose(plan) == (None, "unmet") and plan.requirement.best_reliability == approx(best, abs=5e-4)
        assert "No plan meets" in (said := planning.plan_recommendation(analysis)) and "own plan fails" in said


def test_the_published_klystron_plan():
    analysis, plan, advice = advice_on(example("klystron", published=True, bootstrap="off", bounds="none"))
    assert advice.option.ages == approx((170, 8942), abs=1) and advice.cautions == ("no-bound",)
    assert (advice.option.service.lost, advice.option.service.retired) == approx((0.102, 0.072), abs=6e-4)
    typed = with_questions(analysis, burn_in=advice.option.ages[0], retirement=advice.option.ages[1])
    assert choose(plan_of(typed))[0].kind == "own" and not plan.goal.is_met_by(plan.options[0])


def test_the_published_replacement_age_is_the_same_in_the_table_and_the_json():
    analysis, plan, advice = advice_on(held_weibull(2.5, 1000), cost_planned=1, cost_failure=5)
    assert (advice.option.kind, advice.reason, advice.option.ages) == ("replacement", "cheapest", (0, 493.0))
    assert advice.option.cost_rate == approx(0.003462, abs=5e-7) == replacement_optimum(analysis).cost
    assert plan.options[0].cost_rate == approx(5 / stats.weibull_min(2.5, scale=1000).mean())


def test_the_requirement_overrules_the_cheapest_replacement():
    questions = {"cost_planned": 1, "cost_failure": 5, "mission": 100, "required": 0.97}
    _, plan, advice = advice_on(held_weibull(2.5, 1000), **questions)
    life, age = stats.weibull_min(2.5, scale=1000), advice.option.ages[1]
    assert not plan.goal.is_met_by(plan.option("replacement")) and age < 493
    assert life.sf(age + 100) / life.sf(age) == approx(0.97, abs=5e-5)


def test_a_plan_that_fails_by_a_hair_does_not_read_as_meeting():
    analysis = with_questions(held_weibull(1, 1000), mission=105.4, required=0.9, retirement=50)
    assert (
        "fails the requirement of 90%" in (said := planning.own_verdict(analysis, plan_of(analysis)))
        and "89.996%" in said
    )


def test_nothing_is_advised_at_a_constant_rate_and_an_unpaired_cost_is_explained():
    analysis, plan, advice = advice_on(held_weibull(1, 1000), **COSTS)
    assert advice.option.kind == "run-to-failure" and "No burn-in cuts" in omissions(analysis, plan)
    analysis, plan, advice = advice_on(held_weibull(2, 1000), cost_planned=3)
    assert advice.reason == "no-goal" and "cost of a failure too" in omissions(analysis, plan)


@pytest.mark.parametrize("sides", ["two", "lower"])
@pytest.mark.parametrize("bounds", ["fisher", "likelihood", "bootstrap"])
def test_the_lower_bound_is_the_calculators(bounds, sides):
    analysis = analysis_of(
        censored_weibull(80), method="mle", bounds=bounds, sides=sides, resamples=99, bootstrap="off"
    )
    analysis, plan, advice = advice_on(analysis, mission=50, required=0.85)
    assured, retired = plan.option("assured"), advice.option.ages[1]
    assert "bound-fails" in advice.cautions and assured.ages[1] < retired and assured.lower >= 0.85
    lows = finish(with_questions(analysis, ages=(assured.ages[1], retired))).get(ANSWERS).mission.low
    assert lows == approx([0.85, advice.option.lower], abs=2e-4)
    assert "bound-fails" not in advice_on(analysis, retirement=assured.ages[1])[2].cautions


def test_lives_that_lie_close_together_keep_their_digits_and_their_bound():
    lives = LifeData.of(1e6 + 10 * np.random.default_rng(1).normal(size=40))
    analysis, plan, advice = advice_on(analysis_of(lives, method="mle", bootstrap="off"), mission=5e4, required=0.9)
    assert analysis.model.reliability(advice.option.ages[1] + 5e4) == approx(0.9, abs=1e-3)
    assured = finish(with_questions(analysis, ages=plan.option("assured").ages[1:]))
    assert assured.get(ANSWERS).mission.low == approx([0.9], abs=2e-3)


def test_the_calculator_confirms_the_ages_that_a_compound_models_bound_assures():
    analysis, plan, _ = advice_on(example("klystron", bootstrap="off"))
    ages = tuple(np.linspace(*plan.option("assured").ages, 6))
    assert finish(with_questions(analysis, ages=ages)).get(ANSWERS).mission.low.min() > 0.8 - 0.003


def test_fisher_bounds_on_an_exponential_mission_by_hand():
    data = LifeData.of([100.0] * 4 + [300.0] * 12)
    analysis = analysis_of(data, model="exponential", method="mle", bootstrap="off")
    _, plan, _ = advice_on(analysis, mission=10, required=0.5)
    assert plan.options[0].lower == approx(np.exp(-10 / 250 * np.exp(stats.norm.ppf(0.95) / 4)), rel=1e-5)


def test_an_upper_bound_alone_confirms_nothing():
    analysis = analysis_of(censored_weibull(80), method="mle", sides="upper", bootstrap="off")
    analysis, _, advice = advice_on(analysis, mission=50, required=0.85)
    assert analysis.get(BOUNDS) and "no-bound" in advice.cautions


def test_what_stands_against_the_advice_is_said():
    few = LifeData.of([120, 340, 410, 560, 600], list("FFFFS"), [1, 1, 1, 1, 30])
    analysis, _, advice = advice_on(analysis_of(few, method="mle", bootstrap="off"), cost_planned=1, cost_failure=4)
    assert advice.option.ages[1] > 600 and {"beyond-data", "trend-unclear"} <= set(advice.cautions)
    assert "The data end at 600 hours" in planning.plan_recommendation(analysis)
    ample = analysis_of(censored_weibull(300, beta=3), method="mle", bootstrap="off")
    assert advice_on(ample, cost_planned=1, cost_failure=4)[2].cautions == ()

    analysis, _, advice = advice_on(example("mortality", model="weibull", bootstrap="off"), required=0.9)
    assert advice.doubts[0].code == "ks-rejected" and "model is in doubt" in planning.plan_recommendation(analysis)
    falling = advice_on(held_weibull(0.5, 1000), mission=100, required=0.96, cost_planned=1, cost_failure=4)[2]
    assert {"heavy-loss", "burn-in-unpriced"} <= set(falling.cautions)
    unfailed = LifeData.of([600], ["S"], [30])
    bound = analysis_of(unfailed, method="weibayes", held={"beta": 2.0})
    assert "weibayes" in advice_on(bound, mission=100, required=0.9)[2].cautions


def test_dragging_an_age_keeps_the_bounds_but_one_far_out_extends_them():
    questions = Questions(mission=50, required=0.85)
    analysis = analysis_of(censored_weibull(80), method="mle", bootstrap="off", questions=questions)
    analysis = finish(analysis, [MISSION_BOUNDS])
    assert with_questions(analysis, retirement=300).get(MISSION_BOUNDS) is analysis.get(MISSION_BOUNDS)
    far = finish(with_questions(analysis, retirement=9000), [MISSION_BOUNDS])
    assert far.get(MISSION_BOUNDS).ages[-1] == 9000
