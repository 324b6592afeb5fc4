"""A censored Weibull with two stresses, from plain arrays to coefficients and their bounds, beside lifelines."""

import warnings

import numpy as np

import workbench
from tests.benchmarks.timing import median_seconds
from tests.stressed import true_location
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.stress.data import StressData
from workbench.stats.estimation.stress.fit import StressSpec, fit_stress
from workbench.stats.inference.confidence.stress_bounds import standard_error
from workbench.stats.models.families import WEIBULL
from workbench.stats.models.life_stress import LAWS, Stress
from workbench.stats.nonparametric.sample import Sample


def the_fit(time, failed, celsius, volts):
    data = LifeData.unchecked(time, (~failed).astype(np.int8), np.ones(time.size), np.full(time.size, np.nan))
    stresses = Stress("celsius", LAWS["arrhenius"], "°C"), Stress("volts", LAWS["power"])
    columns = StressData(Sample(data), stresses, np.column_stack((celsius, volts)))
    fit = fit_stress(columns, StressSpec(WEIBULL, {}, (None, None)))
    return *fit.model.coefficients, 1 / fit.model.sigma, standard_error(fit, fit.likelihood.ratio(np.eye(3)[1]))


def whole_analysis(time, failed, celsius, volts):
    """With the plotting positions, KS, both tests, the levels' own fits and all the bounds."""
    data = workbench.life_data(time, np.where(failed, "F", "S").tolist(), stresses={"celsius": celsius, "volts": volts})
    laws, use = {"celsius": "arrhenius", "volts": "power"}, {"celsius": 40, "volts": 5}
    result = workbench.fit(data, stress=laws, use=use, bounds="fisher")
    low, high = result.to_dict()["stress"]["coefficient_bounds"]["celsius"]
    return *result.coefficients.values(), result.parameters["beta"], (high - low) / 2 / 1.644854


def lifelines(time, failed, celsius, volts):
    import pandas as pd
    from lifelines import WeibullAFTFitter

    frame = pd.DataFrame({"t": time, "failed": failed, "x": 11604.518 / (celsius + 273.15), "v": np.log(volts)})
    fit = WeibullAFTFitter().fit(frame, "t", "failed")
    scale, error = fit.params_["lambda_"], fit.standard_errors_["lambda_"]["x"]
    return scale["x"], scale["v"], np.exp(fit.params_["rho_"]["Intercept"]), error


def run():
    warnings.simplefilter("ignore")
    for rows in (200, 100_000):
        random = np.random.default_rng(1)
        celsius, volts = random.choice([80.0, 100, 120], rows), random.choice([8.0, 10, 12], rows)
        life = np.exp(true_location(celsius) - 2 * np.log(volts / 10)) * random.weibull(2, rows)
        columns, times = (np.minimum(life, 1200), life < 1200, celsius, volts), {}
        answer = the_fit(*columns)
        for peer in (the_fit, whole_analysis, lifelines):
            found = peer(*columns)
            assert np.allclose(found, answer, rtol=2e-3), f"{peer.__name__} gives {found}, not {answer}"
            times[peer.__name__] = median_seconds(lambda p=peer, c=columns: p(*c))
        listed = ", ".join(
            f"{name} {1000 * took:,.1f} ({times['lifelines'] / took:.1f}x)" for name, took in times.items()
        )
        print(f"{rows:,} rows, ms: {listed}. All agree to 0.2%.", flush=True)
