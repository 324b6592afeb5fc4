"""Where a model's failure rate rises and where it falls."""

from dataclasses import dataclass

import numpy as np

from workbench.stats.models.distribution import Distribution

LEAST_CHANGE = 1.1
"""A rise or a fall by less than this factor is passed over."""


@dataclass(frozen=True)
class Stretch:
    start: float
    end: float
    rising: bool


def hazard_course(model: Distribution, start: float, end: float) -> tuple[Stretch, ...]:
    """Consecutive stretches from `start` to `end`; none if the rate hardly changes."""
    ages = np.linspace(start, end, 400)
    if start > 0:
        ages = np.append(ages, np.geomspace(start, end, 400))
    first, last = model.fraction_failed([start, end]).tolist()
    ages = np.append(ages, model.quantile(np.linspace(first, last, 400)[1:-1]))
    ages = np.unique(ages[(ages >= start) & (ages <= end)])
    rates = np.maximum(np.nan_to_num(model.hazard(ages), nan=1e300, posinf=1e300), 1e-300).tolist()
    turns, rising = [0], list[bool]()
    lowest = highest = 0
    for index, rate in enumerate(rates):
        if rate < rates[lowest]:
            lowest = index
        if rate > rates[highest]:
            highest = index
        if rising[-1:] != [True] and rate > LEAST_CHANGE * rates[lowest]:
            turns.append(lowest)
            rising.append(True)
            lowest = highest = index
        elif rising[-1:] != [False] and rate < rates[highest] / LEAST_CHANGE:
            turns.append(highest)
            rising.append(False)
            lowest = highest = index
    edges = [start, *ages[turns[2:]].tolist(), end]
    return tuple(Stretch(edges[index], edges[index + 1], up) for index, up in enumerate(rising))
