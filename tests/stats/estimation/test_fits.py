import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from tests.samples import analysis_of, censored_weibull, every_kind_of_row, example, fitted
from workbench.analysis.notes import notes_on
from workbench.errors import WorkbenchError
from workbench.stats.data.life_data import FAILED, SUSPENDED, LifeData
from workbench.stats.estimation.location_scale_likelihood import LocationScaleLikelihood
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.models.families import FAMILIES
from workbench.stats.models.universal import Universal
from workbench.stats.nonparametric.sample import Sample

PLAIN = [name for name, family in FAMILIES.items() if not family.has_gamma]


def codes(analysis):
    return {note.code for note in notes_on(analysis)}


def test_weibull_likelihood_agrees_with_scipy():
    data = censored_weibull(200)
    observations = stats.CensoredData(
        uncensored=data.time[data.state == FAILED], right=data.time[data.state == SUSPENDED]
    )
    beta, _, eta = stats.weibull_min.fit(observations, 2, floc=0, scale=400)
    assert fitted(data).model.parameters == approx({"beta": beta, "eta": eta}, rel=1e-4)


def test_the_likelihood_has_a_term_for_each_kind_of_row():
    twin, model = stats.weibull_min(2, scale=50), FAMILIES["weibull"].model({"beta": 2, "eta": 50})
    expected = twin.logpdf([14, 22, 31, 38, 47, 60]) @ [1, 2, 1, 1, 3, 1] + twin.logsf([25, 52]) @ [2, 4]
    expected += np.log(twin.cdf([20, 45, 70]) - twin.cdf([0, 30, 40])) @ [2, 3, 1]
    assert model.log_likelihood(Sample(every_kind_of_row()).positive) == approx(expected)


@pytest.mark.parametrize("name", PLAIN)
def test_analytic_derivatives_match_differences(name):
    likelihood = LocationScaleLikelihood(MODEL_KINDS[name].observations(Sample(every_kind_of_row())), FAMILIES[name])
    a, b, h = 1.5, 0.7, 1e-5
    here = likelihood.value(a, b)
    by_a = np.subtract(likelihood.value(a + h, b), likelihood.value(a - h, b)) / (2 * h)
    by_b = np.subtract(likelihood.value(a, b + h), likelihood.value(a, b - h)) / (2 * h)
    assert here[1:] == approx((by_a[0], by_b[0], by_a[1], by_a[2], by_b[2]), rel=1e-5)


@pytest.mark.parametrize("hold", [None, 0, -1])
@pytest.mark.parametrize("name", PLAIN)
def test_no_general_optimiser_finds_a_likelier_model(name, hold):
    data, family = every_kind_of_row(), FAMILIES[name]
    observations, free = MODEL_KINDS[name].observations(Sample(data)), fitted(data, name).model.parameters
    held = {} if hold is None or len(free) == 1 else {[*free][hold]: 1.2 * [*free.values()][hold]}
    ours = fitted(data, name, held=held).model

    def cost(factors):
        values = {key: value * np.exp(factor) for (key, value), factor in zip(free.items(), factors, strict=True)}
        return min(-family.model(values | held).log_likelihood(observations), 1e9)

    best = optimize.minimize(
        cost, np.full(len(free), 0.1), method="Nelder-Mead", options={"fatol": 1e-9, "xatol": 1e-7}
    )
    assert ours.log_likelihood(observations) == approx(-best.fun, abs=1e-5)
    assert {key: ours.parameters[key] for key in held} == approx(held)


def test_the_ntic_limit_rests_on_the_last_failure():
    times = np.array([2.0, 5, 6, 9])
    fit = fitted(LifeData.of(times), "ntic")
    assert fit.model.parameters == approx({"shape": 4 / np.log(9 / times).sum(), "limit": 9})
    assert fit.surface is None


@pytest.mark.parametrize("method", ["rry", "rrx"])
def test_regression_agrees_with_polyfit(method):
    times = np.sort(censored_weibull(25).time)
    x, y = np.log(times), np.log(-np.log1p(-(np.arange(1, 26) - 0.3) / 25.4))
    fit = fitted(LifeData.of(times), method=method)
    assert fit.model.slope == approx(np.polyfit(x, y, 1)[0] if method == "rry" else 1 / np.polyfit(y, x, 1)[0])
    assert fit.r == approx(np.corrcoef(x, y)[0, 1])


@pytest.mark.parametrize("gamma", [-30, 25])
@pytest.mark.parametrize("name", ["weibull3", "lognormal3", "ntic3", "ultimate3"])
def test_regression_recovers_the_gamma_of_points_that_lie_on_the_model(name, gamma):
    values = {"beta": 2, "eta": 300, "mu": 5, "sigma": 0.5, "shape": 1.5, "limit": 700, "gamma": gamma}
    true = FAMILIES[name].model(values)
    data = LifeData.of(true.quantile((np.arange(1, 21) - 0.3) / 20.4))
    assert fitted(data, name, "rry").model.parameters == approx(true.parameters, rel=1e-4)


def test_three_parameter_likelihood_agrees_with_scipy():
    times = 100 + 50 * np.random.default_rng(4).weibull(2.5, 80)
    beta, gamma, eta = stats.weibull_min.fit(times, 2.5, loc=95, scale=50)
    assert fitted(LifeData.of(times), "weibull3").model.parameters == approx(
        {"beta": beta, "eta": eta, "gamma": gamma}, rel=1e-3
    )


def test_gamma_stays_below_a_failure_at_time_zero():
    assert example("magnetron", model="lognormal3", method="mle").model.gamma < 0
    assert "before γ" in example("magnetron", model="weibull3", held={"gamma": 0.5}).problem


def test_a_failure_at_zero_lies_before_the_smallest_positive_time():
    as_interval = LifeData.of([3, 3, 8, 20], list("IFFF"), starts=[0, np.nan, np.nan, np.nan])
    assert fitted(LifeData.of([0, 3, 8, 20])).model.parameters == approx(fitted(as_interval).model.parameters)
    assert "zero-time" in codes(analysis_of(LifeData.of([0, 3, 8, 20])))


@pytest.mark.parametrize("freed", [(), ("phi",)])
def test_universal_likelihood_beats_the_model_that_made_the_data(freed):
    true = Universal(2.5, 100)
    data = LifeData.of(true.quantile(np.random.default_rng(2).uniform(size=400)))
    model, observations = fitted(data, "universal", freed=freed).model, Sample(data).positive
    assert 0 <= model.log_likelihood(observations) - true.log_likelihood(observations) < 6
    assert (model.phi != 0) == bool(freed)


def test_the_early_slope_reads_as_healthy_or_not():
    assert "healthy" in codes(example("ten_machines"))
    assert {"unhealthy", "limit-below-data"} <= codes(
        analysis_of(LifeData.of(np.geomspace(1e-3, 1e3, 30) + np.r_[np.zeros(29), 1e6]), model="universal")
    )


def test_weibayes_with_no_failures_meets_the_success_run_formula():
    fit = fitted(LifeData.of([500], ["S"], [12]), method="weibayes", held={"beta": 2})
    assert fit.model.reliability(500) == approx(0.1 ** (1 / 12))
    assert fitted(LifeData.of([500], ["S"], [12]), held={"beta": 2}).method.name == "weibayes"


def test_weibayes_with_failures_uses_chi_square():
    fit = fitted(LifeData.of([300, 500], ["F", "S"], [2, 5]), method="weibayes", held={"beta": 3}, confidence=0.95)
    assert fit.model.scale**3 == approx(2 * (2 * 300**3 + 5 * 500**3) / stats.chi2.ppf(0.95, 6))


def test_a_huge_count_is_never_expanded():
    data = LifeData.of([10, 20, 40, 50], list("FFFS"), [1e11, 3e11, 2e11, 1e12])
    small = LifeData.of(data.time, list("FFFS"), data.count / 1e8)
    for method in ("mle", "rry"):
        assert fitted(data, method=method).model.parameters == approx(
            fitted(small, method=method).model.parameters, rel=5e-3
        )


@pytest.mark.parametrize(
    ("data", "spec", "cause"),
    [
        (LifeData.of([5], ["S"], [9]), {}, "no failures.*Weibayes"),
        (LifeData.of([5], counts=[4]), {}, "same time.*hold beta"),
        (LifeData.of([5], counts=[4]), {"method": "rry"}, "same time.*hold the slope"),
        (LifeData.of([4, 9], ["S", "F"]), {}, "one distinct failure time"),
        (LifeData.of([4, 9], ["I", "I"], starts=[0, 0]), {}, "no finite maximum"),
        (LifeData.of([2, 2, 9, 9], list("ISIS"), [8, 2, 2, 8], [0, 0, 0, 0]), {}, "does not rise with age"),
        (LifeData.of([4, -3, 9]), {}, "row 2.*-3.*linear axis"),
        (LifeData.of([1, 90, 95, 98, 99, 100]), {"model": "weibull3", "method": "rry"}, "No γ.*straightens"),
        (LifeData.of([10, 10.1, 11, 20, 400]), {"model": "weibull3"}, "no interior maximum"),
        (LifeData.of([1, 2, 3]), {"held": {"mu": 1}}, "no parameter.*beta, eta"),
        (LifeData.of([1, 2, 3]), {"held": {"beta": -1}}, "above 0"),
        (LifeData.of([1, 2, 3]), {"model": "ntic", "held": {"limit": 2}}, "limit is below"),
        (LifeData.of([1, 2, 3, 9]), {"model": "summation", "method": "rry", "cuts": (3,)}, "Late segment has too few"),
    ],
)
def test_data_that_cannot_support_a_fit_get_the_cause(data, spec, cause):
    with pytest.raises(WorkbenchError, match=cause):
        fitted(data, **spec)


def test_a_segment_of_one_point_can_have_a_line_with_beta_held():
    fit = fitted(LifeData.of([1, 2, 3, 9]), "summation", "rry", cuts=(3,), held={"beta2": 4})
    assert fit.model.parts[1].fraction_failed(9) == approx(0.5)


def test_heavy_censoring_recommends_likelihood():
    data = LifeData.of([2, 5, 7, 9], list("FFFS"), [1, 1, 1, 50])
    assert "prefer-likelihood" in codes(analysis_of(data)) - codes(analysis_of(data, method="mle"))
