"""A comparison shows each set's own results, and says where its test differs from them."""

from dataclasses import replace

from tests.samples import analysis_of, censored_weibull, example
from workbench.analysis.analysis import Analysis
from workbench.analysis.comparison import compare
from workbench.analysis.pipeline import finish
from workbench.project.project import Project
from workbench.reports.model.tables import prediction_table
from workbench.reports.studies.comparison import (
    comparison_basis,
    comparison_cautions,
    comparison_verdict,
    lives_table,
)
from workbench.stats.data.life_data import LifeData


def compared(*analyses, current=1):
    datasets = tuple(replace(each.dataset, key=key, name="ABCD"[key - 1]) for key, each in enumerate(analyses, 1))
    return compare(Project(datasets, current), {dataset.key: Analysis(dataset) for dataset in datasets})


def large(seed, eta=500, **settings):
    return analysis_of(censored_weibull(120, seed, eta=eta), **{"method": "mle", "resamples": 39, **settings})


def test_the_b_life_and_its_bounds_are_those_of_the_result_panel():
    sets = large(1), large(2, method="rry"), large(3, model="lognormal", bounds="likelihood", sides="lower")
    comparison = compared(*sets)
    for row, analysis in zip(lives_table(comparison).rows, sets, strict=True):
        assert row[3:6] == prediction_table(finish(analysis)).rows[0][1:]
    assert "Weibull distribution" in comparison_basis(comparison) and "fit B and C" in comparison_basis(comparison)


def test_the_test_takes_a_family_that_the_sets_share_whichever_is_current():
    sets = large(1, model="lognormal"), large(2, eta=1500, model="lognormal", paper="normal", alpha=0.01)
    first, second = compared(*sets), compared(*sets, current=2)
    assert "a Lognormal distribution" in comparison_basis(first) and "which is not" not in comparison_basis(first)
    assert comparison_verdict(first) == comparison_verdict(second)
    assert "B has the longer estimated B10 life" in comparison_verdict(first)


def test_a_set_with_no_failures_is_shown_but_neither_tested_nor_ranked():
    bound = analysis_of(LifeData.of([9000], ["S"], [30]), method="weibayes", held={"beta": 2.0})
    comparison = compared(large(1), large(2, eta=1500), bound)
    assert comparison_cautions(comparison)[0].startswith("The test leaves out C.")
    assert "Weibayes lower bound" in lives_table(comparison).rows[2][-1]
    assert "significant" in comparison_verdict(comparison) and "long" not in comparison_verdict(comparison)


def test_a_compound_model_keeps_its_own_life_and_casts_doubt_on_the_test():
    klystrons = example("klystron", bounds="none")
    comparison = compared(klystrons, large(1))
    assert lives_table(comparison).rows[0][3] == klystrons.model.quantile(0.1)
    assert "One distribution may suit A poorly" in " ".join(comparison_cautions(comparison))


def test_no_set_is_said_to_be_left_out_of_a_test_that_the_units_rule_out():
    bound = analysis_of(LifeData.of([9000], ["S"], [30]), method="weibayes", held={"beta": 2.0})
    comparison = compared(large(1), Analysis(replace(large(2).dataset, unit="miles")), bound)
    assert "The units differ" in comparison_verdict(comparison)
    assert "leaves out" not in " ".join(comparison_cautions(comparison))
