"""The mixture search beside SurPyval's, and beside a far heavier search of our own.

    python tests/benchmarks/mixtures.py [CASES]       optima reached and median times, beside SurPyval
    python tests/benchmarks/mixtures.py --misses 400  how often the heavier search finds a better sound optimum
    python tests/benchmarks/mixtures.py --misses 100 --families  the same, with a family for each part

CASES is a folder with a mixtures.json and the data files that it names. Without it the sets are simulated.
"""

import argparse
import csv
import json
import time
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

from workbench.stats.data.life_data import INTERVAL, SUSPENDED, LifeData
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.mixtures.best_fit import best_fit
from workbench.stats.estimation.mixtures.likelihood import CompoundLikelihood
from workbench.stats.estimation.mixtures.multistart import by_merit, distinct
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.soundness import misplaced, spurious
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.mixtures.starts import spread_starts
from workbench.stats.estimation.optimizer import maximize
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import WEIBULL, Family, LocationScale, weibull
from workbench.stats.models.part_families import PART_FAMILIES, family_names
from workbench.stats.models.structures import COMBINED, COMPETING, DEFECTIVE, SUMMATION

KINDS = ("complete", "test stopped", "random censoring", "field", "inspections")
FORMS = (
    *[(SUMMATION, parts) for parts in (2, 2, 3, 3, 3, 4)],
    (COMPETING, 2),
    (COMPETING, 3),
    (COMBINED, 3),
    (DEFECTIVE, 1),
)
FAMILY_DRAWS = (*PART_FAMILIES, "weibull", "lognormal", "normal")  # the usual three come twice as often
MARGIN = 0.05  # of log-likelihood, within which an optimum counts as reached


class Problem(NamedTuple):
    data: LifeData
    parts: int
    bound: float
    model: str = "summation"
    families: tuple[str, ...] = ()


def observed(random: np.random.Generator, life: np.ndarray, kind: str) -> LifeData:
    if kind == "inspections":
        visits = np.geomspace(*np.quantile(life, (0.02, 0.97)), 30)
        found = np.searchsorted(visits, life)
        starts = np.where(found < 30, np.append(0, visits)[found], np.nan)
        return LifeData.of(visits[np.minimum(found, 29)], np.where(found < 30, "I", "S").tolist(), None, starts)
    units = life.size
    end = {
        "complete": np.full(units, np.inf),
        "test stopped": np.full(units, np.quantile(life, random.uniform(0.7, 0.85))),
        "random censoring": random.exponential(np.quantile(life, 0.9) * random.uniform(1, 3), units),
        "field": random.integers(1, 25, units) / 24 * np.quantile(life, 0.8),
    }[kind]
    return LifeData.of(np.minimum(life, end), np.where(life <= end, "F", "S").tolist())


def simulate(seed: int) -> tuple[LifeData, Compound]:
    """A mixture of 2 to 4 parts, observed in one of five ways, with the model that it came from."""
    random = np.random.default_rng(seed)
    kind, parts = KINDS[seed % len(KINDS)], int(random.choice((2, 3, 3, 4)))
    units = max(int(random.choice((60, 120, 250, 500, 1000))), 60 * (parts - 1)) * (4 if kind == "field" else 1)
    shapes = np.exp(random.uniform(np.log(0.6), np.log(9), parts))
    scales = 10 ** (random.uniform(-4, 4) + np.cumsum(random.uniform(0.25, 1, parts)))
    weights = 0.07 + (1 - 0.07 * parts) * random.dirichlet(np.full(parts, 2.0))
    if kind == "field":
        weights = 0.35 * weights + 0.65 * (np.arange(parts) == parts - 1)
    source = random.choice(parts, units, p=weights)
    life = scales[source] * random.weibull(shapes[source])
    truth = Compound(SUMMATION, tuple(weights), tuple(map(weibull, shapes, scales)))
    return observed(random, life, kind), truth


def part_like(family: Family, median: float, shape: float) -> LocationScale:
    """With this median, and the quartiles about as far apart as those of a Weibull of that shape."""
    low, middle, high = family.shape.quantile(np.array([0.25, 0.5, 0.75]))
    if not family.logarithmic:
        sigma = min(1.57 / shape, 0.4) * median / (high - low)
        return LocationScale(family, median - middle * sigma, sigma)
    sigma = 1.57 / shape / (high - low) if family.sigma_name else 1.0
    return LocationScale(family, np.log(median) - middle * sigma, sigma)


def simulate_families(seed: int) -> tuple[LifeData, Compound]:
    """Any form, with a family drawn for each part, observed in one of five ways. A life before time 0 ends at 0."""
    random = np.random.default_rng(seed)
    kind, (structure, parts) = KINDS[seed % len(KINDS)], FORMS[random.integers(len(FORMS))]
    units = max(int(random.choice((60, 120, 250, 500, 1000))), 60 * (parts - 1)) * (4 if kind == "field" else 1)
    families = [WEIBULL]
    while set(families) == {WEIBULL}:
        families = [PART_FAMILIES[name] for name in random.choice(FAMILY_DRAWS, parts)]
    shapes = np.exp(random.uniform(np.log(0.6), np.log(9), parts))
    gaps = random.uniform(0.25, 1, parts)
    if structure.has_competing_parts:  # rivals must overlap, or the earliest takes every failure
        rivals = slice(int(structure.has_weights), None)
        shapes[rivals], gaps[rivals][1:] = np.sort(shapes[rivals]), random.uniform(0, 0.15, len(gaps[rivals]) - 1)
    medians, groups = 10 ** (random.uniform(-4, 4) + np.cumsum(gaps)), structure.groups(parts)
    weights = 0.07 + (1 - 0.07 * len(groups)) * random.dirichlet(np.full(len(groups), 2.0))
    if kind == "field" and structure is not DEFECTIVE:
        weights = 0.35 * weights + 0.65 * (np.arange(len(groups)) == len(groups) - 1)
    truth = Compound(structure, tuple(weights), tuple(map(part_like, families, medians, shapes)))
    lives = [part.quantile(random.random(units)) for part in truth.parts]
    never = np.full(units, 3 * np.quantile(lives[0], 0.9))
    by_group = np.array([np.min([lives[part] for part in group] or [never], axis=0) for group in groups])
    life = np.maximum(by_group[random.choice(len(groups), units, p=weights), np.arange(units)], 0)
    if structure is DEFECTIVE:
        return LifeData.of(np.minimum(life, never), np.where(life < never, "F", "S").tolist()), truth
    return observed(random, np.maximum(life, 1e-3 * medians[0]) if kind == "inspections" else life, kind), truth


def reference_level(observations: Observations, truth: Compound, starts: int = 400) -> float:
    """The best sound optimum from the truth and from many starts, half of them blind; -inf if there is none."""
    stacked, parts, random = StackedData.of(observations, truth.families), len(truth.parts), np.random.default_rng(0)
    space = ParameterSpace.of(FitSpec(truth.name), truth.families, stacked)
    x, count = stacked.failure_places
    blind = space.points(
        np.sort(random.choice(x, (starts // 2, parts), p=count / count.sum())),
        random.uniform(np.log(0.5), np.log(20), (starts // 2, parts)),
        random.dirichlet(np.ones(len(space.groups)), starts // 2),
    )
    points = np.concatenate(([space.point_of(truth)], blind, spread_starts(space, stacked, starts // 2, seed=2)))
    coarse = stacked.condensed(100)
    found = by_merit(
        space,
        coarse,
        distinct(space, coarse, maximize(CompoundLikelihood(space, coarse), points, lambda: None, 1e-4, 100)),
    )
    best = maximize(CompoundLikelihood(space, stacked), found.points[:12], lambda: None)
    sound = ~spurious(space, stacked, best) & ~misplaced(space, best) & best.converged
    return float(best.loglik[sound].max(initial=-np.inf))


def simulated_problem(seed: int, families: bool = False) -> Problem:
    data, truth = (simulate_families if families else simulate)(seed)
    bound = reference_level(Observations.of(data), truth, 1000 if families else 400) - MARGIN
    return Problem(data, len(truth.parts), bound, truth.name, family_names(truth.families))


def read_problems(folder: Path) -> list[Problem]:
    problems = []
    for case in json.loads((folder / "mixtures.json").read_text()):
        args = case["args"].split()
        rows = list(csv.DictReader((folder / args[0]).read_text().splitlines()))
        times, counts, starts = ([float(row[key] or "nan") for row in rows] for key in ("time", "count", "start"))
        data = LifeData.of(times, [row["state"] for row in rows], counts, starts)
        problems.append(Problem(data, int(args[args.index("--parts") + 1]), case["at_least"]["loglik"]))
    return problems


def ours(problem: Problem) -> Compound:
    spec = FitSpec(problem.model, MLE, parts=problem.parts, families=problem.families)
    return best_fit(Observations.of(problem.data), spec).model


def surpyvals(problem: Problem) -> Compound | None:
    import surpyval

    data = problem.data
    interval = data.state == INTERVAL
    bounded = interval & (data.start > 0)
    flags = np.select((bounded, interval, data.state == SUSPENDED), (2, -1, 1), 0)
    x = np.stack((np.where(bounded, data.start, data.time), data.time), axis=1) if bounded.any() else data.time
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            fit = surpyval.MixtureModel.fit(x, flags, data.count.astype(int), dist=surpyval.Weibull, m=problem.parts)
            return Compound(SUMMATION, tuple(fit.w), tuple(weibull(beta, eta) for eta, beta in fit.params))
        except (ValueError, ArithmeticError):
            return None


def measure(fitter, problem: Problem) -> tuple[bool, float]:
    """Whether the fit reaches the bound, by our one likelihood, and the processor time that it took."""
    began = time.process_time()
    model = fitter(problem)
    spent = time.process_time() - began
    return model is not None and model.log_likelihood(Observations.of(problem.data)) >= problem.bound, spent


def report(name: str, results: list[tuple[bool, float]]) -> float:
    reached, times = zip(*results, strict=True)
    median = float(np.median(times))
    print(f"{name:10} reaches {sum(reached)} of {len(results)}; median {median:.3f} s, longest {max(times):.2f} s")
    return median


def run(cases: Path | None) -> None:
    problems = read_problems(cases) if cases else [simulated_problem(seed) for seed in range(10)]
    for fitter in (ours, surpyvals):  # imports are not part of a fit
        fitter(min(problems, key=lambda problem: (problem.parts, problem.data.time.size)))
    own, peer = zip(*((measure(ours, problem), measure(surpyvals, problem)) for problem in problems), strict=True)
    own_time, peer_time = report("Workbench", own), report("SurPyval", peer)
    print(f"Ratio of the medians: {peer_time / own_time:.1f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="?", type=Path)
    parser.add_argument("--misses", type=int, metavar="SETS")
    parser.add_argument("--first-seed", type=int, default=10_000)
    parser.add_argument("--families", action="store_true")
    options = parser.parse_args()
    if options.misses:
        seeds = range(options.first_seed, options.first_seed + options.misses)
        problems = [simulated_problem(seed, options.families) for seed in seeds]
        report("Workbench", [measure(ours, problem) for problem in problems])
        print(f"The heavier search found no sound optimum in {sum(each.bound == -np.inf for each in problems)}.")
    else:
        run(options.cases)
