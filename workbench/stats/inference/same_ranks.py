"""A fast path for the bootstrap of lines on complete data. Every resample has the same ranks, so all fit at once."""

from dataclasses import dataclass, replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.stats.arrays import Floats
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.fitting import refit
from workbench.stats.estimation.graphical.segments import Segment, split_segments
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import LocationScale
from workbench.stats.nonparametric.sample import Sample

_MOST_UNITS = 1000  # beyond this, a refit's fixed cost no longer matters
_WIDEST = 5.0  # σ; a wider part could draw a time that rounds to 0


@dataclass(frozen=True, eq=False)
class SameRanks:
    """`model` and `segments` are those of one such resample. Only their lines differ from another's."""

    model: Compound
    segments: tuple[Segment, ...]
    x_on_y: bool

    @staticmethod
    def of(sample: Sample, estimate: Estimate, spec: FitSpec) -> "SameRanks | None":
        """None unless each resample is a set of exact, different, positive times, and each line is wholly free."""
        data, model = sample.data, estimate.model
        if not (estimate.graphical and isinstance(model, Compound)) or spec.held or spec.freed:
            return None
        if data.suspensions or data.has_intervals or data.late_units or data.units > _MOST_UNITS:
            return None
        if not all(part.family.logarithmic and part.family.sigma_name and part.sigma < _WIDEST for part in model.parts):
            return None
        stand_in = replace(sample, data=LifeData.of(np.arange(1, data.units + 1)))
        try:
            refitted = refit(estimate, spec, sample, stand_in)
        except WorkbenchError:
            return None
        assert isinstance(refitted.model, Compound)
        segments = split_segments(stand_in, replace(spec, cuts=refitted.cuts))
        return SameRanks(refitted.model, segments, refitted.method.x_on_y)

    def refit(self, times: Floats) -> tuple[list[Compound], Floats]:
        """The model and the KS distance of each row of times."""
        x = np.log(np.sort(times, axis=1))
        expected, parts = np.zeros(x.shape), []
        for segment, weight in zip(self.segments, self.model.weights, strict=True):
            location, sigma = self._lines(segment, x[:, segment.span])
            with np.errstate(over="ignore"):
                log_survival = segment.family.shape.log_survival((x - location[:, None]) / sigma[:, None])
            expected -= weight * np.expm1(log_survival)
            lines = zip(location.tolist(), sigma.tolist(), strict=True)
            parts.append([LocationScale(segment.family, *line) for line in lines])
        failed = np.linspace(0, 1, x.shape[1] + 1)
        distances = np.maximum(expected - failed[:-1], failed[1:] - expected).max(axis=1)
        return [replace(self.model, parts=own) for own in zip(*parts, strict=True)], distances

    def _lines(self, segment: Segment, x: Floats) -> tuple[Floats, Floats]:
        y = segment.family.shape.quantile(segment.points.fraction)
        dx, dy = x - x.mean(axis=1, keepdims=True), y - y.mean()
        sigma = dx @ dy / (dy @ dy) if self.x_on_y else (dx * dx).sum(axis=1) / (dx @ dy)
        return x.mean(axis=1) - sigma * y.mean(), sigma
