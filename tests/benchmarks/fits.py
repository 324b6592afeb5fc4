"""A censored Weibull by maximum likelihood, from plain arrays to its parameters and their Fisher bounds.

Each fitter gives β with its two-sided 90% bounds, and then η with its own. The times are the processor's, which
other work on the machine disturbs least.
"""

import math
import shutil
import subprocess
import tempfile
import warnings
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from statistics import NormalDist
from time import process_time

import numpy as np

import workbench
from tests.benchmarks.timing import in_turns
from tests.samples import censored_weibull

TURN = 0.15  # seconds; R's clock counts milliseconds
Z = NormalDist().inv_cdf(0.95)
# R is sent a number of fits to make, and answers with the time of one and the six numbers.
SURVREG = """
library(survival)
columns <- matrix(readBin(commandArgs(TRUE)[1], "double", 1e7), ncol = 2)
time <- columns[, 1]
failed <- columns[, 2]
requests <- file("stdin", "r")
while (length(repeats <- readLines(requests, 1))) {
  began <- proc.time()
  for (turn in seq_len(as.integer(repeats))) {
    fit <- survreg(Surv(time, failed) ~ 1, dist = "weibull")
    reach <- outer(c(0, -1, 1), qnorm(0.95) * sqrt(diag(fit$var)))
    found <- c(exp(reach[, 2]) / fit$scale, exp(coef(fit) + reach[, 1]))
  }
  took <- sum((proc.time() - began)[1:2]) / as.integer(repeats)
  cat(format(c(took, found), digits = 12), "\\n")
  flush(stdout())
}
"""


def _fitted(time, suspended):
    return workbench.fit(workbench.life_data(time, suspended=suspended), method="mle", bounds="fisher")


def ours(time, suspended):
    result = _fitted(time, suspended)
    values, bounds = result.parameters, result.parameter_bounds()
    return values["beta"], *bounds["beta"], values["eta"], *bounds["eta"]


def ours_as_dict(time, suspended):
    """This adds the ranks, the KS distance, the scores, the B10 life with its bounds, and the notes."""
    found = _fitted(time, suspended).to_dict()
    values, bounds = found["parameters"], found["bounds"]
    return values["beta"], *bounds["beta"], values["eta"], *bounds["eta"]


def _with_bounds(value, variance):
    return value * np.exp(np.array([0, -Z, Z]) * np.sqrt(variance) / value)


def surpyval(time, suspended):
    from surpyval import Weibull

    fit = Weibull.fit(time, c=suspended.astype(int))
    return *_with_bounds(fit.beta, fit.hess_inv[1, 1]), *_with_bounds(fit.alpha, fit.hess_inv[0, 0])


def reliability(time, suspended):
    from reliability.Fitters import Fit_Weibull_2P

    fit = Fit_Weibull_2P(time[~suspended], time[suspended], CI=0.9, show_probability_plot=False, print_results=False)
    return fit.beta, fit.beta_lower, fit.beta_upper, fit.alpha, fit.alpha_lower, fit.alpha_upper


def lifelines(time, suspended):
    from lifelines import WeibullFitter

    fit = WeibullFitter().fit(time, ~suspended)
    variances = np.diag(fit.variance_matrix_)
    return *_with_bounds(fit.rho_, variances[1]), *_with_bounds(fit.lambda_, variances[0])


def has_survreg():
    command = ["Rscript", "-e", "library(survival)"]
    return bool(shutil.which("Rscript")) and subprocess.run(command, capture_output=True, check=False).returncode == 0


@contextmanager
def survreg(time, suspended):
    """Gives a function that times fits inside R, so that neither R's start nor the transfer of the data counts."""
    with tempfile.TemporaryDirectory() as folder:
        script, columns = Path(folder, "fit.R"), Path(folder, "columns")
        script.write_text(SURVREG)
        np.concatenate((time, ~suspended)).tofile(columns)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        with subprocess.Popen(["Rscript", script, columns], **pipes) as r:

            def timed_in_r(repeats):
                print(repeats, file=r.stdin, flush=True)
                took, *found = map(float, r.stdout.readline().split())
                return took, found

            yield timed_in_r


def timed(fitter, columns, repeats):
    began = process_time()
    for _ in range(repeats):
        found = fitter(*columns)
    return (process_time() - began) / repeats, found


def compare(rows, rounds, fitters, with_r):
    data = censored_weibull(rows)
    columns = data.time, data.state == 1
    answer = ours(*columns)
    with ExitStack() as stack:
        timers = {fitter.__name__: partial(timed, fitter, columns) for fitter in fitters}
        if with_r:
            timers["survreg"] = stack.enter_context(survreg(*columns))
        turns = {}
        for name, timer in timers.items():
            took, found = timer(1)
            assert np.allclose(found, answer, rtol=1e-3), f"{name} gives {found}, not {answer}"
            took = timer(3)[0] if rows < 100_000 else took  # the first call loads the library
            repeats = math.ceil(TURN / max(took, 1e-3))
            turns[name] = lambda timer=timer, repeats=repeats: timer(repeats)[0]
        times = in_turns(turns, rounds)
    listed = ", ".join(f"{name} {1000 * took:,.2f} ({took / times['ours']:.1f})" for name, took in times.items())
    print(f"{rows:,} rows, ms (and times ours): {listed}. All agree to 0.1%.", flush=True)


def run():
    warnings.simplefilter("ignore")
    if not (with_r := has_survreg()):
        print("survreg is left out: it needs Rscript, with the survival package.")
    for rows, rounds in ((50, 9), (10_000, 7), (1_000_000, 3)):
        compare(rows, rounds, (ours, ours_as_dict, surpyval, reliability, lifelines), with_r)
