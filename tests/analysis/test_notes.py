"""When each warning is given, and when it is not."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.stats import chi2

from tests.benchmarks.truths import MODELS, simulated
from tests.samples import analysis_of
from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import analyse
from workbench.analysis.checks import SUPPORT, with_likelier_fit
from workbench.analysis.notes import notes_on
from workbench.analysis.notes.headlines import headline
from workbench.analysis.pipeline import finish
from workbench.analysis.uncertainty import ANSWERS, PARAMETER_BOUNDS
from workbench.notes import warning
from workbench.reports.data_tables import description_table
from workbench.reports.model.verdicts import ks_headline, ranking_verdict
from workbench.stats.data.life_data import LifeData


def finished(truth, units, kind="complete", seed=1, **settings):
    return finish(analysis_of(simulated(MODELS[truth], units, kind, seed), **{"bootstrap": "off", **settings}))


def warnings_on(analysis):
    return {note.code: note.text for note in notes_on(analysis) if note.level == "warning"}


def holds(analysis, name, value):
    found = analysis.get(PARAMETER_BOUNDS)[name]
    return found.low[0] < value < found.high[0]


def test_overlapping_lines_are_called_biased_and_get_the_likelihoods_bounds():
    lines = finished("Two overlapping", 4000, model="summation", parts=2)
    likelihood = finished("Two overlapping", 4000, model="summation", parts=2, method="mle")
    assert warnings_on(lines).keys() >= {"lines-biased"} and not warnings_on(likelihood)
    assert lines.result.estimate.graphical and holds(lines, "eta1", 100) and holds(lines, "weight1", 0.3)
    assert lines.get(ANSWERS).b_lives.low == approx(likelihood.get(ANSWERS).b_lives.low, rel=1e-3)
    taken = analyse(replace(lines.dataset, settings=with_likelier_fit(lines)))
    assert taken.model.parameters == approx(likelihood.model.parameters, rel=1e-3)


def test_lines_that_refine_to_a_lesser_optimum_are_offered_the_search():
    analysis = finished("Three apart", 400, model="summation", cuts=(1800, 2200), method="mle")
    assert "A search" in warnings_on(analysis)["lines-biased"]
    taken = analyse(replace(analysis.dataset, settings=with_likelier_fit(analysis)))
    assert not taken.cuts and taken.model.weights == approx((0.2, 0.3, 0.5), abs=0.06)


@pytest.mark.parametrize("method", ["rry", "mle"])
@pytest.mark.parametrize(("truth", "parts"), [("Two apart", 2), ("Three apart", 3)])
def test_separate_parts_draw_no_warning(truth, parts, method):
    assert warnings_on(finished(truth, 300, model="summation", parts=parts, method=method)) == {}


@pytest.mark.parametrize("method", ["rry", "mle"])
@pytest.mark.parametrize(
    ("truth", "parts", "simpler"), [("Lognormal", 2, "Lognormal"), ("Two apart", 3, "Summation, 2 parts")]
)
def test_too_many_parts_are_not_supported(truth, parts, simpler, method):
    assert simpler in warnings_on(finished(truth, 400, model="summation", parts=parts, method=method))["not-supported"]


def test_a_real_mixture_is_supported_however_badly_its_lines_are_drawn():
    analysis = finished("Two overlapping", 4000, "stopped", model="summation", cuts=(5,))
    assert "not-supported" not in warnings_on(analysis) and "lines-biased" in warnings_on(analysis)


@pytest.mark.parametrize("bounds", ["auto", "fisher", "likelihood", "bootstrap"])
@pytest.mark.parametrize("method", ["rry", "mle"])
def test_a_compound_model_needs_two_failures_for_each_parameter_to_get_bounds(method, bounds):
    times = [1, 2, 3, 5, 300, 340, 390, 450, 480, 520]
    same = {"model": "summation", "cuts": (5,), "method": method, "bounds": bounds, "resamples": 39}
    enough, too_few = (finish(analysis_of(LifeData.of(times[:count]), **same)) for count in (10, 9))
    assert enough.get(ANSWERS) and too_few.get(ANSWERS) is None
    assert "no bounds are given" in warnings_on(too_few)["few-failures"]


def test_a_name_that_contradicts_its_shape_is_pointed_out_until_the_part_is_renamed():
    random = np.random.default_rng(1)
    data = LifeData.of(np.append(10 * random.weibull(3.6, 60), 900 * random.weibull(4, 60)))
    (note,) = (
        n for n in notes_on(analysis_of(data, model="summation", cuts=(50,))) if n.code == "name-contradicts-shape"
    )
    assert "called Early" in note.text and "rises" in note.text
    renamed = analysis_of(data, model="summation", cuts=(50,), part_names=("Seal", ""))
    assert renamed.compound.part_names == ("Seal", "Late")
    assert "name-contradicts-shape" not in {note.code for note in notes_on(renamed)}


@pytest.mark.parametrize(
    ("settings", "verdict"),
    [
        ({"bootstrap": "off"}, "No verdict"),
        ({"bootstrap": "on", "resamples": 9}, "9 resamples cannot reject"),
        ({"bootstrap": "on", "resamples": 199}, "Rejected at 5%"),
    ],
)
def test_the_table_alone_passes_no_model(settings, verdict):
    analysis = finished("Two overlapping", 100, seed=2, **settings)
    assert analysis.result.ks[0] < analysis.ks_critical
    assert verdict in ks_headline(analysis) and "Not rejected" not in ks_headline(analysis)
    assert ("ks-rejected" in warnings_on(analysis)) == ("Rejected" in verdict)


@pytest.mark.parametrize(("kind", "method"), [("complete", "rry"), ("suspended", "mle"), ("grouped", "mle")])
def test_the_automatic_method_follows_the_data(kind, method):
    analysis = finished("Weibull", 40, kind, method="auto", bounds="none")
    assert analysis.model == finished("Weibull", 40, kind, method=method, bounds="none").model


def test_explore_blames_suspensions_only_where_there_are_some():
    def mean_of(kind):
        rows = description_table(analysis_of(simulated(MODELS["Weibull"], 40, kind, 1))).rows
        return next(value for name, value in rows if name == "Mean")

    assert (mean_of("grouped"), mean_of("stopped")) == ("needs exact times", "hidden by suspensions")


def test_a_simpler_form_that_the_likelihood_ratio_rejects_does_not_make_a_mixture_unsupported():
    analysis = finish(
        finished("Two overlapping", 2000, "stopped", 4, model="summation", parts=2, method="mle"), [RANKING]
    )
    support = analysis.get(SUPPORT)
    simpler = support.simpler.outcome.result
    assert simpler.bic < support.own.bic
    assert chi2.sf(2 * (support.own.log_likelihood - simpler.log_likelihood), 4) < 0.002
    notes = {note.code: note.text for note in notes_on(analysis)}
    assert "not-supported" not in notes and "Exponential" in notes["criteria-disagree"]
    assert "do not settle it: AICc prefers another (Summation, 2 parts)" in ranking_verdict(analysis)


def test_a_headline_does_not_end_inside_a_columns_name():
    first = "Units that differ in “Temp. 1” are pooled."
    assert headline(None, warning("pooled", f"{first} Split the data.")) == first


def test_a_tie_by_bic_is_not_called_a_tie_in_the_data():
    """Among 7,500 units BIC ties the exponential with a Weibull that a likelihood-ratio test clearly prefers."""
    ages, returned, working = np.arange(1.0, 7), [11, 12, 18, 5, 11, 5], [1498, 1398, 1292, 1189, 1085, 976]
    data = LifeData.of([*ages, *ages], ["I"] * 6 + ["S"] * 6, returned + working, [*(ages - 1), *[np.nan] * 6])
    analysis = finish(analysis_of(data, method="mle", bootstrap="off"), [RANKING])
    exponential, weibull = (row.outcome.result.log_likelihood for row in analysis.get(RANKING)[:2])
    statistic, verdict = 2 * (weibull - exponential), ranking_verdict(analysis)
    assert chi2.sf(statistic, 1) < 0.005
    assert "Exponential. BIC cannot tell it from: Weibull" in verdict
    assert f"AICc prefers Weibull to it by {statistic - 2:.1f}." in verdict
