import numpy as np
from pytest import approx
from scipy import stats

from tests.benchmarks.truths import MODELS, simulated
from workbench.analysis.analysis import analyse
from workbench.analysis.comparison import compare
from workbench.analysis.system import system_of
from workbench.project.data.sheet import Sheet
from workbench.project.project import DataSet, Part, Project, System
from workbench.stats.data.life_data import LifeData
from workbench.stats.inference.comparison import same_distribution
from workbench.stats.models.families import FAMILIES, WEIBULL
from workbench.stats.nonparametric.sample import Sample


def test_two_small_exponential_sets_get_the_exact_p_value():
    first, second = np.array([3.0, 9, 14, 30]), np.array([40.0, 55, 120])
    test = same_distribution([Sample(LifeData.of(times)) for times in (first, second)], FAMILIES["exponential"], 1999)

    def statistic(ratio):
        return 2 * (7 * np.log((4 * ratio + 3) / 7) - 4 * np.log(ratio))

    # The ratio of the means is F(8, 6).
    ratios = stats.f(8, 6).ppf(np.linspace(0, 1, 100_001)[1:-1])
    assert test.statistic == approx(statistic(first.mean() / second.mean()))
    assert test.p == approx(np.mean(statistic(ratios) >= test.statistic), abs=0.012)


def test_large_sets_take_chi_square():
    sets = [Sample(simulated(MODELS["Weibull"], 80, "complete", seed)) for seed in (1, 2)]
    test = same_distribution(sets, WEIBULL)
    assert (test.p, test.resamples) == (approx(stats.chi2.sf(test.statistic, 2)), 0)


def test_equal_sets_of_five_get_uniform_p_values_where_chi_square_does_not():
    tests = [
        same_distribution(
            [Sample(simulated(MODELS["Weibull"], 5, "complete", 2 * seed + k)) for k in (0, 1)], WEIBULL, 19, seed=seed
        )
        for seed in range(300)
    ]
    assert np.mean([test.p <= 0.1 for test in tests]) == approx(0.1, abs=0.04)
    assert np.mean([stats.chi2.sf(test.statistic, 2) <= 0.1 for test in tests]) > 0.15


def test_units_are_checked_when_the_first_set_has_none():
    sheet = Sheet.of(simulated(MODELS["Weibull"], 60, "complete", 1))
    datasets = tuple(DataSet(key, f"Set {key}", unit, sheet=sheet) for key, unit in enumerate(("", "hours", "days"), 1))
    analyses = {dataset.key: analyse(dataset) for dataset in datasets}
    comparison = compare(Project(datasets), analyses)
    assert comparison.test is None and "Set 2 is in hours; Set 3 is in days" in comparison.problem
    system = System(tuple(Part(source=key) for key in (1, 2, 3)), unit="")
    assert "units differ" in system_of(Project(datasets, system=system), analyses).problem
