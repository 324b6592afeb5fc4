"""A stress on its law's own scale, rising to the right."""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from workbench.plotting.toolkit.frame import linear_x, log_x
from workbench.plotting.toolkit.scales import Scale
from workbench.plotting.toolkit.ticks import CHARACTER_WIDTH, Rulings, even_ticks
from workbench.stats.arrays import Floats
from workbench.stats.models.life_stress import KELVINS_PER_EV, Stress

_COLDEST, _HOTTEST = 1e-3, 1e6  # kelvins


def positions(stress: Stress, values: ArrayLike) -> Floats:
    return -stress.x_of(values) if stress.law.of_temperature else stress.x_of(values)


def values_at(stress: Stress, x: ArrayLike) -> Floats:
    if stress.law.of_temperature:
        return stress.value_at(np.maximum(np.negative(x), KELVINS_PER_EV / _HOTTEST))
    return stress.value_at(x)


def stress_title(stress: Stress) -> str:
    return f"{stress.title}, on a scale of 1/kelvin" if stress.law.of_temperature else stress.title


def stress_scale(stress: Stress) -> Scale:
    if not stress.law.of_temperature:
        return log_x if stress.law.logarithmic else linear_x
    return Scale(
        partial(_temperature_rulings, stress),
        lambda position: float(values_at(stress, position)),
        lambda value: float(positions(stress, value)) if stress.allows(value) else math.nan,
        (-KELVINS_PER_EV / _COLDEST, -KELVINS_PER_EV / _HOTTEST),
        "above absolute zero",
    )


def _temperature_rulings(stress: Stress, low: float, high: float, length: float) -> Rulings:
    """Round temperatures, which crowd towards the hot end; there, some lose their numbers."""
    coldest, hottest = values_at(stress, [low, high]).tolist()
    values, labels, fine = even_ticks(coldest, hottest, length)
    allowed = np.flatnonzero(stress.allows(values))
    x = positions(stress, values[allowed])
    gap = (max(map(len, labels), default=0) * CHARACTER_WIDTH + 6) * (high - low) / length
    kept: list[int] = []
    for place in range(x.size):
        if not kept or x[place] - x[kept[-1]] >= gap:
            kept.append(place)
    return Rulings(x[kept], [labels[place] for place in allowed[kept]], positions(stress, fine[stress.allows(fine)]))
