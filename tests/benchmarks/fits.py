"""A censored Weibull by maximum likelihood, from plain arrays to its parameters and their Fisher bounds.

Each fitter gives β with its two-sided 90% bounds, and then η with its own.
"""

import shutil
import subprocess
import tempfile
import warnings
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from statistics import NormalDist

import numpy as np

import workbench
from tests.benchmarks.timing import in_turns, seconds
from tests.samples import censored_weibull

Z = NormalDist().inv_cdf(0.95)
# For each line that it is sent, R fits once, and answers with its own time and the six numbers.
SURVREG = """
library(survival)
columns <- matrix(readBin(commandArgs(TRUE)[1], "double", 1e7), ncol = 2)
time <- columns[, 1]
failed <- columns[, 2]
requests <- file("stdin", "r")
while (length(readLines(requests, 1))) {
  began <- Sys.time()
  fit <- survreg(Surv(time, failed) ~ 1, dist = "weibull")
  reach <- outer(c(0, -1, 1), qnorm(0.95) * sqrt(diag(fit$var)))
  found <- c(exp(reach[, 2]) / fit$scale, exp(coef(fit) + reach[, 1]))
  took <- Sys.time() - began
  cat(format(c(as.numeric(took, units = "secs"), found), digits = 12), "\\n")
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
    """Gives a function that times one fit inside R, so that neither R's start nor the transfer of the data counts."""
    with tempfile.TemporaryDirectory() as folder:
        script, columns = Path(folder, "fit.R"), Path(folder, "columns")
        script.write_text(SURVREG)
        np.concatenate((time, ~suspended)).tofile(columns)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        with subprocess.Popen(["Rscript", script, columns], **pipes) as r:

            def fit_once():
                print(file=r.stdin, flush=True)
                took, *found = map(float, r.stdout.readline().split())
                return took, found

            yield fit_once


def timed(fitter, *columns):
    found = []
    return seconds(lambda: found.extend(fitter(*columns))), found


def compare(rows, rounds, fitters, with_r):
    data = censored_weibull(rows)
    columns = data.time, data.state == 1
    answer = ours(*columns)

    def checked(name, fit_once):
        took, found = fit_once()
        assert np.allclose(found, answer, rtol=1e-3), f"{name} gives {found}, not {answer}"
        return took

    with ExitStack() as stack:
        each = {fitter.__name__: partial(timed, fitter, *columns) for fitter in fitters}
        if with_r:
            each["survreg"] = stack.enter_context(survreg(*columns))
        # Several short fits run in a row, as in a user's loop. A single one would find the processor's caches cold.
        repeats = int(np.clip(50_000 / rows, 1, 20))
        times = in_turns({name: partial(checked, name, once) for name, once in each.items()}, rounds, repeats)
    listed = ", ".join(f"{name} {1000 * took:,.2f} ({took / times['ours']:.1f})" for name, took in times.items())
    print(f"{rows:,} rows, ms (and times ours): {listed}. All agree to 0.1%.", flush=True)


def run():
    warnings.simplefilter("ignore")
    if not (with_r := has_survreg()):
        print("survreg is left out: it needs Rscript, with the survival package.")
    for rows, rounds in ((50, 9), (10_000, 7), (1_000_000, 3)):
        compare(rows, rounds, (ours, ours_as_dict, surpyval, reliability, lifelines), with_r)
