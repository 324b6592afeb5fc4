"""The graphical method's model, and its merit, for many splits of one sample at once."""

import math

import numpy as np

from workbench.stats.arrays import Floats, Ints, floats
from workbench.stats.estimation.mixtures.likelihood import terms
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.models.part_families import Families
from workbench.stats.models.structures import SUMMATION
from workbench.stats.nonparametric.sample import Sample

_POINTS_A_SEGMENT = 64
_BINS = 60
_STEEP = 20.0


class SplitScorer:
    """A split is a row of edges: 0, the number of failure steps up to each cut, and the number of all steps."""

    def __init__(self, sample: Sample, families: Families) -> None:
        self._points, steps = sample.points.after(0), sample.steps
        self._columns = StackedData.of(sample.positive).condensed(_BINS)
        self._time = steps.time
        self._rank = np.concatenate(([0.0], steps.rank[:-1], [steps.units]))
        self._failures = np.concatenate(([0.0], np.cumsum(steps.count)))
        self._first_point = np.concatenate(([0], np.searchsorted(self._points.time, steps.time, "right")))
        self._families, unit, span = families, self._columns.unit, self._columns.span
        self._singles = {each: ParameterSpace(SUMMATION, (each,), unit, math.inf, span=span) for each in families}

    def merits(self, splits: Ints) -> Floats:
        """The log-likelihood of each split's model, less enough to settle near ties in favour of a bathtub."""
        base = self._rank.size
        codes, segment = np.unique(splits[:, :-1] * base + splits[:, 1:], return_inverse=True)
        segment, (start, end) = segment.reshape(len(splits), -1), np.divmod(codes, base)
        with np.errstate(all="ignore"):
            log_weight = np.log((self._rank[end] - self._rank[start]) / self._rank[-1])
            own = [self._scored_lines(single, start, end, log_weight) for single in self._singles.values()]
            likelihoods, log_scale, log_shape = (np.concatenate(arrays) for arrays in zip(*own, strict=True))
            line = segment + codes.size * np.array([[*self._singles].index(family) for family in self._families])
            loglik = np.concatenate(
                [
                    np.log(likelihoods[batch].sum(axis=1) + 1e-300) @ self._columns.count
                    for batch in np.array_split(line, len(line) // 256 + 1)
                ]
            )
            merit = loglik - self._slightness(start, end)[segment].sum(axis=1)
            # The eye cuts where the points leave a gap.
            gaps = np.minimum(np.log(self._time[splits[:, 1:-1]] / self._time[splits[:, 1:-1] - 1]), 2).sum(axis=1)
            looks = 0.5 * gaps - _unlike_a_bathtub(log_scale[line], log_shape[line])
            merit += looks * max(1, self._failures[-1] / 500)  # on large data any sliver gains some likelihood
        return np.where(np.isfinite(merit), merit, -np.inf)

    def _scored_lines(
        self, single: ParameterSpace, start: Ints, end: Ints, log_weight: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """For each segment's line in one family: its weighted likelihoods, and ln η and ln β of a like Weibull."""
        lines = np.stack((*self._lines(single, start, end), log_weight), axis=1)
        log_scale, log_shape = single.weibulls(lines)
        return (
            np.exp(terms(single, self._columns, lines, log_weight[:, None]).logs[:, 0]),
            log_scale[:, 0],
            log_shape[:, 0],
        )

    def _lines(self, single: ParameterSpace, start: Ints, end: Ints) -> tuple[Floats, Floats]:
        """The coordinates of each segment's replot. A long one is represented by points that crowd to its ends."""
        points, first = self._points, self._first_point[start, None]
        size = self._first_point[end, None] - first
        turn = np.arange(min(int(size.max()), _POINTS_A_SEGMENT) + 1)
        spare = np.maximum(size - turn[-1], 0)
        crowding = np.sin(np.pi / 2 * np.sin(np.pi / 2 * turn / turn[-1]) ** 2) ** 2
        edges = np.minimum(turn, size) + np.round(spare * crowding).astype(np.int64)
        chosen = first + np.minimum((edges[:, :-1] + edges[:, 1:]) // 2, size - 1)
        weight = np.diff(edges, axis=1) * points.weight[chosen]
        weight /= weight.sum(axis=1, keepdims=True)
        rank, units = points.rank[chosen] - self._rank[start, None], (self._rank[end] - self._rank[start])[:, None]
        # Benard's positions whatever the sample's rule: the others differ too little to move a cut.
        fraction = (np.maximum(rank, 1) - 0.3) / (np.maximum(units, 1) + 0.4) * np.minimum(rank, 1)
        time, family = points.time[chosen] / self._columns.unit, single.families[0]
        if not family.sigma_name:  # through the origin of exponential paper
            mttf = (weight * time * time).sum(axis=1) / (weight * time * -np.log1p(-fraction)).sum(axis=1)
            return np.log(mttf), np.zeros(mttf.size)
        x, y = np.log(time) if family.logarithmic else time / single.span, family.shape.quantile(fraction)
        mean_x, mean_y = (weight * x).sum(axis=1), (weight * y).sum(axis=1)
        away = x - mean_x[:, None]
        shape = (weight * away * y).sum(axis=1) / (weight * away * away).sum(axis=1)
        return mean_x - mean_y / shape, np.log(shape)

    def _slightness(self, start: Ints, end: Ints) -> Floats:
        """What each segment loses for resting on little: two points lie on a line whatever they are."""
        failures = self._failures[end] - self._failures[start]
        two_points = self._first_point[end] - self._first_point[start] <= 2
        # A short early stretch is more often an accident than a late one, as the paper spreads the first points out.
        short = np.maximum(1 - failures / min(0.2 * self._failures[-1], 10), 0) * (end < self._rank.size - 1)
        return floats(1.5 * two_points + 4 * (failures < 2.5) + 6 * short)


def _unlike_a_bathtub(log_scale: Floats, log_shape: Floats) -> Floats:
    """What each split loses for shapes that fall, scales that crowd together, and spikes."""
    falling = np.maximum(-np.diff(log_shape, axis=1), 0)
    crowded = np.maximum(1 - np.diff(log_scale, axis=1) / math.log(3), 0)
    spiky = np.maximum(log_shape - math.log(_STEEP), 0)
    return floats((3 * falling + 2 * crowded).sum(axis=1) + (3 * (spiky > 0) + 4 * spiky).sum(axis=1))
