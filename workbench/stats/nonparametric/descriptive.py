"""What the data say without a model: statistics, a histogram and the empirical failure rate."""

import math
from dataclasses import dataclass

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.nonparametric.ranks import Steps
from workbench.stats.nonparametric.sample import Sample


@dataclass(frozen=True)
class Description:
    """Moments are None unless every life was watched whole; a quartile is None if the data do not reach it."""

    first: float
    last: float
    quartiles: tuple[float | None, ...]
    mean: float | None = None
    deviation: float | None = None
    skewness: float | None = None


@dataclass(frozen=True, eq=False)
class Histogram:
    """`share` is the estimated fraction of all units that fail in each class, allowing for suspensions and entries."""

    edges: Floats
    share: Floats

    @property
    def density(self) -> Floats:
        return self.share / np.diff(self.edges)

    @property
    def failure_rate(self) -> Floats:
        """The actuarial rate: failures over the time lived in the class."""
        with np.errstate(invalid="ignore", divide="ignore"):
            return self.density / (1 - np.cumsum(self.share) + self.share / 2)


def describe(sample: Sample) -> Description:
    steps, data = sample.steps, sample.data
    first, last = float(steps.time[0]), float(steps.time[-1])
    quartiles = tuple(_quantile(steps, fraction) for fraction in (0.25, 0.5, 0.75))
    if data.suspensions or data.has_intervals or data.late_units:
        return Description(first, last, quartiles)
    n, mean = steps.units, float(np.average(steps.time, weights=steps.count))
    if first == last:
        return Description(first, last, quartiles, mean)
    second, third = (
        float(np.average(((steps.time - mean) / (last - first)) ** p, weights=steps.count)) for p in (2, 3)
    )
    skewness = third / second**1.5 * math.sqrt(n * (n - 1)) / (n - 2) if n > 2 else None
    return Description(first, last, quartiles, mean, (last - first) * math.sqrt(second * n / (n - 1)), skewness)


def _quantile(steps: Steps, fraction: float) -> float | None:
    low, high = np.searchsorted(steps.failed, [fraction - 1e-12, fraction + 1e-12])
    if low == steps.time.size:
        return None
    if steps.grouped[low]:
        ends = [_finite_starts(steps)[low], steps.time[low]]
        return float(np.interp(fraction, [steps.failed_before[low], steps.failed[low]], ends))
    return float(steps.time[low] + steps.time[min(high, steps.time.size - 1)]) / 2


def _finite_starts(steps: Steps) -> Floats:
    return np.where(np.isinf(steps.start), np.minimum(steps.time, 0), steps.start)


def sturges(failures: float) -> int:
    return math.floor(1 + 3.3 * math.log10(max(failures, 1)))


def histogram(sample: Sample, classes: int = 0, logarithmic: bool = False) -> Histogram:
    """Equal classes on a linear or log axis. By default, Sturges' number, or a grouped table's own intervals."""
    steps = sample.steps
    starts, last = _finite_starts(steps), float(steps.time[-1])
    if not classes and steps.grouped.all() and not steps.overlapping and steps.time.size <= 60 and starts[0] < last:
        edges = np.unique(np.append(starts, steps.time))
    else:
        first = 0.0 if 0 <= starts[0] < last / 5 else float(starts[0])
        if first == last:
            first, last = first - (abs(first) or 1) / 2, last + (abs(last) or 1) / 2
        first = max(first, steps.since)  # no unit was at risk before then
        edges = np.linspace(first, last, (classes or sturges(sample.data.failures)) + 1)
        if logarithmic and first >= 0 and 0 < (earliest := sample.positive.first_failure) < last:
            edges = np.append(max(steps.since, 0), np.geomspace(earliest, last, edges.size)[1:])
    # An interval's failures are spread evenly over it.
    done = np.searchsorted(steps.time, edges, "right")
    pending = np.minimum(done, steps.time.size - 1)
    width = np.maximum((steps.time - starts)[pending], 1e-300)
    within = np.where(done == pending, np.clip(edges - starts[pending], 0, width) / width, 0)
    failed = np.append(0, steps.failed)[done] + within * (steps.failed - steps.failed_before)[pending]
    failed[0] = 0
    return Histogram(edges, np.diff(failed))
