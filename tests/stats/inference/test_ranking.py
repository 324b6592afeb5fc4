import numpy as np
import pytest
from pytest import approx

from tests.benchmarks.truths import MODELS, simulated
from tests.samples import analysis_of, example
from workbench.analysis.alternatives import RANKING, spec_title
from workbench.stats.data.life_data import LifeData


def ranking_of(data, **settings):
    return analysis_of(data, **settings).run([RANKING]).get(RANKING)


def scores(ranking):
    return {spec_title(row.outcome.spec): row.outcome.result.log_likelihood for row in ranking if row.outcome.result}


def test_it_finds_the_distribution_that_made_the_data_and_survives_those_that_fail():
    ranking = ranking_of(LifeData.of(np.random.default_rng(5).gumbel(-3, 2, 400)))
    assert ranking[0].outcome.spec.model == "lev"
    assert "negative time" in ranking[-1].outcome.problem


@pytest.mark.parametrize(
    ("truth", "best"),
    [("Lognormal", "Lognormal"), ("Two apart", "Summation, 2 parts"), ("Three apart", "Summation, 3 parts")],
)
def test_single_distributions_and_compound_forms_stand_in_one_order(truth, best):
    ranked = [row for row in ranking_of(simulated(MODELS[truth], 600, "complete", 1)) if row.standing == "ranked"]
    assert spec_title(ranked[0].outcome.spec) == best
    bics = [
        row.outcome.result.estimate.free_count * np.log(600) - 2 * row.outcome.result.log_likelihood for row in ranked
    ]
    assert [row.bic for row in ranked] == approx(sorted(bics))


def test_models_that_peak_on_a_boundary_come_last_and_get_no_score():
    ranking = [row for row in example("magnetron").run([RANKING]).get(RANKING) if row.outcome.result]
    assert {row.outcome.spec.model for row in ranking[:2]} == {"weibull", "gamma"}
    last = {row.outcome.spec.model: (row.bic, row.aicc) for row in ranking[-4:]}
    assert last == dict.fromkeys(("ntic", "ultimate", "exponential2", "gengamma"), (None, None))


def test_it_does_not_depend_on_the_lines_or_the_method():
    data = simulated(MODELS["Two overlapping"], 80, "suspended", 3)
    drawn = ranking_of(data, model="summation", cuts=(60, 300), method="mle")
    assert scores(drawn) == scores(ranking_of(data, model="lognormal", method="rrx"))


NESTED = [
    ("Weibull", "Defective subpopulation"),
    ("Weibull", "Competing risks, 2 parts"),
    ("Defective subpopulation", "Summation, 2 parts"),
    ("Summation, 2 parts", "Summation, 3 parts"),
    ("Summation, 3 parts", "Summation, 4 parts"),
    ("Summation, 2 parts", "Combined"),
    ("Competing risks, 2 parts", "Combined"),
    ("Competing risks, 2 parts", "Competing risks, 3 parts"),
]


@pytest.mark.parametrize("kind", ["complete", "stopped"])
@pytest.mark.parametrize("truth", ["Weibull", "Lognormal", "Two overlapping", "Small early part"])
def test_no_model_is_less_likely_than_one_that_it_contains(truth, kind):
    loglik = scores(row for row in ranking_of(simulated(MODELS[truth], 90, kind, 7)) if row.standing == "ranked")
    pairs = [(loglik[small], loglik[large]) for small, large in NESTED if {small, large} <= loglik.keys()]
    assert len(pairs) >= 5 and all(large > small - 1e-4 for small, large in pairs)
