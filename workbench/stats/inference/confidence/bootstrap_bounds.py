"""Confidence bounds from the parametric bootstrap's refitted models."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.formatting import percent
from workbench.progress import Progress
from workbench.stats.arrays import Floats, Ints, floats
from workbench.stats.inference.bootstrap import Resamples, resamples_needed, tail_rank
from workbench.stats.inference.confidence.bounds import Bounds, Ends
from workbench.stats.inference.confidence.quantities import Quantity
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import LocationScale
from workbench.stats.models.shifted_exponential import ShiftedExponential

Style = Literal["pivotal", "percentile", "centred"]


@dataclass(frozen=True, eq=False)
class BootstrapBounds(Bounds):
    """`pivotal` suits a plain line. `centred` suits the graphical method, whose refits are all off the same way."""

    resamples: Resamples
    style: Style

    def __post_init__(self) -> None:
        if not self._rank:
            raise WorkbenchError(
                f"{len(self.resamples.models):,} resamples cannot resolve {percent(self.confidence, 6)} bounds, which "
                f"take at least {resamples_needed(self.tail):,}, so none are given. Lower the confidence, use "
                "more resamples, or use maximum likelihood with likelihood-ratio bounds."
            )

    @property
    def _rank(self) -> int:
        return tail_rank(len(self.resamples.models), self.tail)

    @cached_property
    def _models(self) -> list[Distribution]:
        fitted = self.model
        return [_mirrored(fitted, refit) if self.style == "pivotal" else refit for refit in self.resamples.models]

    def _scaled_range(self, quantity: Quantity, progress: Progress) -> Ends:
        return self._order_statistics(quantity, progress, smooth=False)

    def _scaled_curve(self, quantity: Quantity, progress: Progress) -> Ends:
        return self._order_statistics(quantity, progress, smooth=True)

    def _order_statistics(self, quantity: Quantity, progress: Progress, smooth: bool) -> Ends:
        values = []
        for model in self._models:
            progress(0.5)
            values.append(quantity.scaled(model))
        ordered = np.sort(values, axis=0)  # NaN, where no unit is left, goes last
        usable = np.count_nonzero(~np.isnan(ordered), axis=0)
        places = (
            np.full(usable.shape, self._rank - 1),
            np.maximum(usable - self._rank, 0),
            np.maximum(usable - 1, 0) // 2,
        )
        low, high, median = (_order_statistic(ordered, place, smooth) for place in places)
        drift = median - quantity.scaled(self.model) if self.style == "centred" else np.zeros(median.shape)
        drift = np.where(np.isfinite(drift), drift, 0)
        enough = usable > len(values) - self._rank
        return np.where(enough, low - drift, np.nan), np.where(enough, high - drift, np.nan)


def _mirrored(fitted: Distribution, refit: Distribution) -> Distribution:
    """The refit's error is mirrored about the estimate, which is exact for complete data of any size."""
    if isinstance(fitted, LocationScale) and isinstance(refit, LocationScale):
        ratio = fitted.sigma / refit.sigma
        location = fitted.location - (refit.location - fitted.location) * ratio
        return replace(fitted, location=location, sigma=fitted.sigma * ratio)
    if isinstance(fitted, ShiftedExponential) and isinstance(refit, ShiftedExponential):
        ratio = fitted.scale / refit.scale
        return ShiftedExponential(fitted.scale * ratio, fitted.gamma - (refit.gamma - fitted.gamma) * ratio)
    return refit


def _order_statistic(ordered: Floats, place: Ints, smooth: bool) -> Floats:
    """Along a curve one order statistic jumps from resample to resample; a mean over its own scatter does not."""
    count, columns = len(ordered), np.arange(ordered.shape[1])
    single = floats(ordered[place, columns])
    if not smooth:
        return single
    room = np.minimum(place, count - 1 - place)
    reach = np.minimum(3 * np.sqrt(room + 1), room * 0.6) + 1
    weights = np.maximum(1 - ((np.arange(count)[:, None] - place) / reach) ** 2, 0) ** 2
    mean = np.where(weights > 0, weights * ordered, 0).sum(axis=0) / weights.sum(axis=0)
    return np.where(np.isfinite(mean), mean, single)
