"""The verdict of the Kolmogorov-Smirnov test."""

from dataclasses import dataclass

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.uncertainty import RESAMPLES, p_value


@dataclass(frozen=True)
class KsTest:
    """`critical` is the table's value where it applies, and `p` the bootstrap's once there is one."""

    d: float
    at: float
    alpha: float
    critical: float | None
    p: float | None
    resamples: int

    @property
    def by_bootstrap(self) -> bool:
        """There is a p-value, from enough resamples that it could have rejected the model."""
        return self.p is not None and 1 / (1 + self.resamples) <= self.alpha

    @property
    def rejected(self) -> bool | None:
        """None while there is no verdict. The table flatters a fitted model, so it can reject one but not pass it."""
        if self.by_bootstrap and self.p is not None:
            return self.p <= self.alpha
        return True if self.critical is not None and self.d > self.critical else None


def ks_test(analysis: Analysis) -> KsTest | None:
    result, resamples = analysis.need(FIT), analysis.get(RESAMPLES)
    if not result.ks or result.estimate.method.gives_bound:
        return None
    count = len(resamples.models) if resamples else 0
    return KsTest(*result.ks, analysis.settings.fit.alpha, analysis.ks_critical, p_value(analysis), count)
