"""Simulated accelerated tests."""

from dataclasses import replace

import numpy as np

from tests.samples import changed
from workbench.analysis.analysis import analyse
from workbench.analysis.pipeline import finish
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_columns import column_of_numbers, with_named_stresses
from workbench.project.project import DataSet
from workbench.project.settings import Settings
from workbench.stats.data.life_data import LifeData

ENERGY, INTERCEPT = 0.7, -15.0


def true_location(celsius):
    return INTERCEPT + ENERGY * 11604.518 / (np.asarray(celsius) + 273.15)


def oven_test(levels=(80, 100, 120), each=20, seed=1, beta=2.0, stop=np.inf, shift=0.0):
    """Weibull lives under Arrhenius, and their temperatures. `beta` and `shift`, in ln t, may vary by level."""
    random, celsius = np.random.default_rng(seed), np.repeat(np.array(levels, float), each)
    beta, shift = (np.repeat(np.broadcast_to(value, len(levels)), each) for value in (beta, shift))
    life = np.exp(true_location(celsius) + shift) * random.weibull(beta)
    return LifeData.of(np.minimum(life, stop), np.where(life < stop, "F", "S").tolist()), celsius


def stressed(data, columns, laws=None, use=None, coefficients=None, **settings):
    """`columns` are the temperatures, or else values by name."""
    columns = columns if isinstance(columns, dict) else {"celsius": columns}
    extras = tuple(column_of_numbers(name, values) for name, values in columns.items())
    laws, use = laws or {"celsius": "arrhenius"}, {"celsius": 40} if use is None and not laws else use
    sheet = with_named_stresses(replace(Sheet.of(data), extras=extras), laws, use or {}, {}, coefficients or {})
    return DataSet(sheet=sheet, settings=changed(Settings(), **{"method": "mle", "bootstrap": "off", **settings}))


def finished(*arguments, requested=(), **options):
    return finish(analyse(stressed(*arguments, **options)), requested)
