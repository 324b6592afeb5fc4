"""A censored Weibull by maximum likelihood, from plain arrays to parameters, beside each peer."""

import warnings

import numpy as np

from tests.benchmarks.timing import median_seconds, seconds
from tests.samples import censored_weibull, fitted
from workbench.stats.data.life_data import LifeData


def ours(time, suspended):
    data = LifeData.unchecked(time, suspended.astype(np.int8), np.ones(time.size), np.full(time.size, np.nan))
    return tuple(fitted(data).model.parameters.values())


def surpyval(time, suspended):
    from surpyval import Weibull

    return tuple(Weibull.fit(time, c=suspended.astype(int)).params[::-1])


def reliability(time, suspended):
    from reliability.Fitters import Fit_Weibull_2P

    fit = Fit_Weibull_2P(time[~suspended], time[suspended], show_probability_plot=False, print_results=False)
    return fit.beta, fit.alpha


def lifelines(time, suspended):
    from lifelines import WeibullFitter

    fit = WeibullFitter().fit(time, ~suspended)
    return fit.rho_, fit.lambda_


def scipy(time, suspended):
    from scipy import stats

    return stats.weibull_min.fit(stats.CensoredData.right_censored(time, suspended), floc=0)[::2]


def run():
    warnings.simplefilter("ignore")
    for rows in (50, 10_000, 1_000_000):
        data = censored_weibull(rows)
        columns, times = (data.time, data.state == 1), {}
        answer = ours(*columns)
        for peer in (ours, surpyval, reliability, lifelines, scipy):
            found = []
            first = seconds(lambda peer=peer, found=found, columns=columns: found.extend(peer(*columns)))
            times[peer.__name__] = first if first > 5 and rows > 50 else median_seconds(lambda p=peer, c=columns: p(*c))
            assert np.allclose(found, answer, rtol=1e-3), f"{peer.__name__} gives {found}, not {answer}"
        ratio = min(list(times.values())[1:]) / times["ours"]
        listed = ", ".join(f"{name} {1000 * took:,.2f}" for name, took in times.items())
        print(f"{rows:,} rows, ms: {listed}. {ratio:.0f} times the fastest peer; all agree to 0.1%.", flush=True)
