"""Simulated warranty charts. Run as a module, it measures the rule that points out an odd lot."""

import numpy as np

from workbench.project.warranty.chart import Chart, Lot
from workbench.project.warranty.periods import Calendar
from workbench.stats.inference.odd_lots import find_odd_lots


def simulated_returns(rng, sizes, factors, beta=1.5, eta=150):
    """Returns and units at risk, by lot and age, of monthly lots whose failure rates are multiplied by `factors`."""
    lots, working = len(sizes), np.array(sizes)
    returns, at_risk = np.zeros((2, lots, lots))
    for age, hazard in enumerate(np.diff((np.arange(lots + 1) / eta) ** beta)):
        at_risk[:, age] = working = working * (np.arange(lots) + age < lots)
        returns[:, age] = back = rng.binomial(working, -np.expm1(-hazard * np.asarray(factors)))
        working = working - back
    return returns, at_risk


def simulated_chart(rng, sizes, factors):
    returns, count = simulated_returns(rng, sizes, factors)[0].astype(int).tolist(), len(sizes)
    lots = (Lot(at, int(sizes[at]), (*[None] * (at + 1), *returns[at][: count - at])) for at in range(count))
    return Chart(Calendar.monthly(2024, 1), count + 1, tuple(lots))


def share_pointed_out(runs, lots, size, scatter=0.0, factor=1.0, bad=()):
    """How often all the `bad` lots are found; with none, how often any lot is."""
    rng, hits = np.random.default_rng(1), 0
    for _ in range(runs):
        factors = np.exp(rng.normal(0, scatter, lots))
        factors[list(bad)] = factor
        found = {odd.lot for odd in find_odd_lots(*simulated_returns(rng, [size] * lots, factors))}
        hits += found >= set(bad) if bad else bool(found)
    return hits / runs


if __name__ == "__main__":
    print("lots, units, scatter: false alarms; found at 1.5, 2 and 3 times the rate; two lots at 3 times")
    for lots, size, scatter in (
        *((6, 10_000, 0), (24, 100, 0), (24, 1000, 0), (60, 1000, 0)),
        *((6, 10_000, 0.2), (24, 1000, 0.2), (24, 50_000, 0.2)),
    ):
        shares = [share_pointed_out(500, lots, size, scatter)]
        shares += [share_pointed_out(100, lots, size, scatter, factor, [lots // 3]) for factor in (1.5, 2, 3)]
        shares.append(share_pointed_out(100, lots, size, scatter, 3, [lots // 3, lots // 3 + 1]))
        print(f"{lots}, {size}, {scatter}:", *(f"{share:.1%}" for share in shares), flush=True)
