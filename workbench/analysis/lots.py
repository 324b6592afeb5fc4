"""The lots of a warranty chart, compared with one another."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from workbench.formatting import counted, named, number
from workbench.project.warranty.chart import Chart
from workbench.stats.arrays import Floats
from workbench.stats.inference.odd_lots import FEWEST_LOTS, OddLot, expected_returns, find_odd_lots


@dataclass(frozen=True, eq=False)
class LotComparison:
    """`expected` is by lot and age: the returns at the rates of the other lots that are not `odd`."""

    tested: int
    odd: tuple[OddLot, ...]
    expected: Floats


@lru_cache(maxsize=4)
def compare_lots(chart: Chart) -> LotComparison:
    returns, at_risk = (values * chart.analysed[:, None] for values in (chart.by_age, chart.at_risk))
    odd = tuple(find_odd_lots(returns, at_risk))
    usual = chart.analysed & ~np.isin(np.arange(len(chart.lots)), [each.lot for each in odd])
    return LotComparison(int(at_risk.any(axis=1).sum()), odd, expected_returns(chart.by_age, chart.at_risk, usual))


def odd_lot_words(chart: Chart, odd: OddLot) -> str:
    ratio = f" ({number(odd.returns / odd.expected, 2)} times)" if odd.returns > odd.expected > 0 else ""
    return (
        f"{named('Lot', chart.lot_name(odd.lot))} is {'worse' if odd.returns > odd.expected else 'better'} than the "
        f"rest: {counted(odd.returns, 'return')}, against "
        f"{number(odd.expected, 3 if odd.expected >= 10 else 2)} at their rates{ratio}."
    )


def lots_verdict(chart: Chart) -> str:
    found = compare_lots(chart)
    if found.tested < FEWEST_LOTS:
        return f"It takes {FEWEST_LOTS} lots in service to tell whether one is unlike the rest."
    words = " ".join(odd_lot_words(chart, odd) for odd in found.odd)
    return words or f"None of the {found.tested} lots stands out from the rest, allowing for their ages."
