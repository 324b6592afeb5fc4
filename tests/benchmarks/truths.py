"""Simulated life data whose truth is known."""

import numpy as np

from workbench.stats.data.life_data import LifeData
from workbench.stats.inference.simulation import quick_quantile
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import FAMILIES, weibull
from workbench.stats.models.gamma import Gamma, GeneralisedGamma
from workbench.stats.models.shifted_exponential import ShiftedExponential
from workbench.stats.models.structures import SUMMATION


def mixture(*parts):
    """From each part's (weight, β, η)."""
    return Compound(SUMMATION, tuple(part[0] for part in parts), tuple(weibull(*part[1:]) for part in parts))


MODELS = {
    "Weibull": weibull(2, 100),
    "Three-parameter Weibull": weibull(2, 100, 50),
    "Lognormal": FAMILIES["lognormal"].model({"mu": 4, "sigma": 0.6}),
    "Fréchet": FAMILIES["frechet"].model({"mu": 4.3, "sigma": 0.4}),
    "Two-parameter exponential": ShiftedExponential(100, 30),
    "Gamma": Gamma.of(3, 30),
    "Generalised gamma": GeneralisedGamma(4.5, 0.5, 0.5),
    "Two apart": mixture((0.3, 0.8, 15), (0.7, 4, 500)),
    "Two overlapping": mixture((0.3, 1.2, 100), (0.7, 3, 500)),
    "Small early part": mixture((0.08, 0.7, 20), (0.92, 2.5, 900)),
    "Three apart": mixture((0.2, 0.8, 10), (0.3, 2, 300), (0.5, 5, 2000)),
    "Three overlapping": mixture((0.2, 0.7, 30), (0.3, 1.2, 500), (0.5, 4, 1500)),
    "Classic bathtub": Compound(
        SUMMATION,
        (0.15, 0.3, 0.55),
        (
            weibull(0.7, 20),
            FAMILIES["exponential"].model({"mttf": 900}),
            FAMILIES["normal"].model({"mu": 4000, "sigma": 600}),
        ),
    ),
    "Lognormal and normal": Compound(
        SUMMATION,
        (0.3, 0.7),
        (FAMILIES["lognormal"].model({"mu": 4.5, "sigma": 0.8}), FAMILIES["normal"].model({"mu": 500, "sigma": 100})),
    ),
}


def entered_late(model, units, kind, seed):
    """Units that lasted until their entry, and were then watched for half the median life at most.

    Entries are uniform up to 1.5 medians. In a `fleet`, three in ten are watched from new; in an `old fleet` none
    enters before half the median; an `inspected fleet` is seen at ages an eighth of the median apart.
    """
    random = np.random.default_rng([seed, units])
    median, drawn = float(model.quantile(0.5)), 30 * units
    entry = random.uniform(0.5 * median if kind == "old fleet" else 0, 1.5 * median, drawn)
    if kind != "old fleet":
        entry[random.uniform(size=drawn) < 0.3] = 0
    step = median / 8
    if kind == "inspected fleet":
        entry = np.floor(entry / step) * step
    life = quick_quantile(model)(random.uniform(size=drawn))
    entry, life = entry[life > entry][:units], life[life > entry][:units]
    failed = life <= entry + median / 2
    if kind == "inspected fleet":
        ends = np.where(failed, np.ceil(life / step), np.round(entry / step) + 4)
        starts = np.where(failed, (ends - 1) * step, np.nan)
        return LifeData.of(ends * step, np.where(failed, "I", "S").tolist(), starts=starts, entries=entry)
    return LifeData.of(np.minimum(life, entry + median / 2), np.where(failed, "F", "S").tolist(), entries=entry)


def simulated(model, units, kind, seed):
    """The kinds of data are described in docs/validation.md."""
    if kind.endswith("fleet"):
        return entered_late(model, units, kind, seed)
    random = np.random.default_rng([seed, units])
    life, median = model.quantile(random.uniform(size=units)), float(model.quantile(0.5))
    if kind == "grouped":
        ends = np.ceil(life / (median / 4))
        return LifeData.of(ends * median / 4, ["I"] * units, starts=(ends - 1) * median / 4)
    watched = {"complete": np.inf, "stopped": median, "suspended": random.uniform(0, 3 * median, units)}[kind]
    return LifeData.of(np.minimum(life, watched), np.where(life <= watched, "F", "S").tolist())
