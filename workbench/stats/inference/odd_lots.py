"""Finds the lots whose returns are unlike those of the other lots at the same ages."""

from dataclasses import dataclass

import numpy as np

from workbench.stats.arrays import Flags, Floats, floats

LEVEL = 0.05
"""The chance allowed of pointing out any lot, when none differs."""
FEWEST_LOTS = 3
_MOST_ODD = 5
_LATER_TURNS = 5  # without their extremes the rest look too alike, so later suspects must be plainer
_SCATTERS = np.geomspace(0.002, 5, 60)
_PRIOR = _SCATTERS / (1 + (_SCATTERS / 0.1) ** 2)  # half-Cauchy, on a logarithmic grid


@dataclass(frozen=True)
class OddLot:
    """Over the ages that the rest have reached too: its returns, and those it would have at the rest's rates.

    `p` allows for the number of lots tested.
    """

    lot: int
    returns: float
    expected: float
    p: float


@dataclass(frozen=True, eq=False)
class _LogRank:
    """Each lot against the others, over the ages that they share. `total` is the returns of all at those ages."""

    observed: Floats
    expected: Floats
    variance: Floats
    total: Floats

    @staticmethod
    def of(returns: Floats, at_risk: Floats) -> "_LogRank":
        failed, working = returns.sum(axis=0), at_risk.sum(axis=0)
        share = at_risk / np.maximum(working, 1)
        shared = (share > 0) & (share < 1)
        spread = failed * (working - failed) / np.maximum(working - 1, 1)
        observed, expected = (returns * shared).sum(axis=1), (share * shared) @ failed
        return _LogRank(observed, expected, (share * (1 - share)) @ spread, floats(shared @ failed))

    @property
    def log_ratio(self) -> Floats:
        own = (self.observed + 0.5) / (self.expected + 0.5)
        return floats(np.log(own * (self.total - self.expected + 0.5) / (self.total - self.observed + 0.5)))

    @property
    def precision(self) -> Floats:
        """Of the log ratio. The factor makes its z nearly the root of the Poisson deviance, as few returns need."""
        return floats(self.variance * np.exp(2 / 3 * self.log_ratio))

    def by_scatter(self, log_ratios: Floats, precisions: Floats) -> Floats:
        """The two-sided chance of each log ratio in a new lot, if the lots' log rates are normal as in these.

        It is averaged over the scatters that these lots allow, so that few lots or young ones prove little.
        """
        from scipy.special import ndtr

        used = self.variance > 0
        if not used.any():
            return np.ones(log_ratios.size)
        ratios, weights = self.log_ratio[used], 1 / (1 / self.precision[used] + _SCATTERS[:, None] ** 2)
        total = weights.sum(axis=1)
        mean = weights @ ratios / total
        loglik = ((np.log(weights) - weights * (ratios - mean[:, None]) ** 2).sum(axis=1) - np.log(total)) / 2
        posterior = np.exp(loglik - loglik.max()) * _PRIOR
        spread = np.sqrt(1 / np.maximum(precisions, 1e-12)[:, None] + _SCATTERS**2 + 1 / total)
        return floats(2 * ndtr(-np.abs(log_ratios[:, None] - mean) / spread) @ posterior / posterior.sum())

    def by_chance(self) -> Floats:
        """Two-sided. One binomial has longer tails than the sum over ages that it stands for."""
        from scipy.special import betainc

        share, others = self.expected / np.maximum(self.total, 1), self.total - self.observed
        above = np.where(self.observed > 0, betainc(np.maximum(self.observed, 1), others + 1, share), 1)
        below = np.where(others > 0, betainc(np.maximum(others, 1), self.observed + 1, 1 - share), 1)
        return floats(np.minimum(2 * np.minimum(above, below), 1))


def expected_returns(returns: Floats, at_risk: Floats, usual: Flags) -> Floats:
    """Each lot's returns at the rates of the other `usual` lots, with NaN at an age that none of them has reached."""
    failed, working = (values[usual].sum(axis=0) - values * usual[:, None] for values in (returns, at_risk))
    return floats(np.where((working > 0) & (at_risk > 0), at_risk * failed / np.maximum(working, 1), np.nan))


def find_odd_lots(returns: Floats, at_risk: Floats) -> list[OddLot]:
    """Both are by lot and age. A lot must differ by more than chance, and by more than the rest do among themselves.

    The most extreme lots are set apart one after another, so that two bad lots do not hide each other.
    """
    rest = np.flatnonzero(at_risk.any(axis=1))
    tested = rest.size
    if tested < FEWEST_LOTS:
        return []
    suspects: list[tuple[int, float]] = []
    test = _LogRank.of(returns[rest], at_risk[rest])
    for turn in range(min(tested // FEWEST_LOTS, _MOST_ODD)):
        chance, ratios = test.by_chance(), test.log_ratio
        at = int(np.maximum(chance, test.by_scatter(ratios, test.precision)).argmin())
        lot, rest = int(rest[at]), np.delete(rest, at)
        others = _LogRank.of(returns[rest], at_risk[rest])
        p = max(chance[at], others.by_scatter(ratios[[at]], test.precision[[at]])[0])
        suspects.append((lot, min(float(p) * tested * (_LATER_TURNS if turn else 1), 1)))
        test = others
    count = max((place + 1 for place, (_, p) in enumerate(suspects) if p < LEVEL), default=0)
    usual = ~np.isin(np.arange(len(returns)), [lot for lot, _ in suspects[:count]])
    expected = expected_returns(returns, at_risk, usual)
    return [
        OddLot(
            lot,
            float(returns[lot, ~np.isnan(expected[lot])].sum()),
            float(np.nansum(expected[lot])),
            min(p for _, p in suspects[place:count]),
        )
        for place, (lot, _) in enumerate(suspects[:count])
    ]
