"""The thesis's graphical method: cut the points into segments, rank each anew and fit its own Weibull line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.stats.arrays import Floats
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.methods import Method
from workbench.stats.estimation.regression import regress, straightness
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound, part_names
from workbench.stats.models.families import WEIBULL, WEIBULL3, LocationScale
from workbench.stats.models.structures import SUMMATION
from workbench.stats.nonparametric.ranks import Points, position
from workbench.stats.nonparametric.sample import Sample

_TOO_FEW = "too few points"


@dataclass(frozen=True, eq=False)
class Segment:
    """`span` selects the segment among all points; `points` are ranked anew, out of the segment's own size."""

    name: str
    span: slice
    points: Points
    held: Mapping[str, float]
    model: LocationScale | None
    problem: str = ""

    @property
    def size(self) -> float:
        return self.points.units

    @property
    def shortfall(self) -> str:
        """The problem in a few words, for a label on a plot."""
        return _TOO_FEW if _TOO_FEW in self.problem else "no line fits"

    @cached_property
    def r(self) -> float | None:
        return straightness(self.points, self.model) if self.model else None


def spans_of(points: Points, cuts: Sequence[float]) -> list[slice]:
    """A failure at a cut belongs to the earlier segment."""
    ends = [0, *np.searchsorted(points.time, cuts, "right").tolist(), len(points)]
    return [slice(ends[index], ends[index + 1]) for index in range(len(cuts) + 1)]


def split_segments(sample: Sample, spec: FitSpec) -> tuple[Segment, ...]:
    points, steps = sample.points, sample.steps
    passed = np.searchsorted(steps.time, spec.cuts, "right")
    ranks = [0.0, *(float(steps.rank[count - 1]) if count else 0.0 for count in passed), points.units]
    method = spec.method.regression
    segments = []
    for index, (name, span) in enumerate(
        zip(part_names(len(passed) + 1, spec.part_names), spans_of(points, spec.cuts), strict=True)
    ):
        rank, size = points.rank[span] - ranks[index], ranks[index + 1] - ranks[index]
        own = Points(points.time[span], rank, position(rank, size, sample.rule), points.weight[span], size)
        held = spec.held_in_part(index + 1)
        segments.append(_fit_segment(name, span, own, held, method, f"gamma{index + 1}" in spec.freed))
    return tuple(segments)


def _fit_segment(
    name: str, span: slice, points: Points, held: Mapping[str, float], method: Method, free_gamma: bool
) -> Segment:
    times = points.after(0).time
    distinct = len({*times[:1].tolist(), *times[-1:].tolist()})
    if not len(points) or distinct + len(held.keys() - {"gamma"}) < 2:
        problem = f"The {name} segment has {_TOO_FEW}: a line needs two different times after 0, and it has " + (
            "one. Move a line or a cut, or hold its β." if distinct else "none. Move a line or a cut."
        )
        return Segment(name, span, points, held, None, problem)
    try:
        family = WEIBULL3 if free_gamma or held.get("gamma") else WEIBULL
        return Segment(name, span, points, held, regress(points, family, method, held))
    except WorkbenchError as error:
        return Segment(name, span, points, held, None, f"The {name} segment: {error}")


def summation_of(segments: Sequence[Segment], spec: FitSpec) -> Estimate:
    """Held weights stand, and the other segments share the rest by their sizes."""
    for segment in segments:
        if segment.model is None:
            raise WorkbenchError(segment.problem)
    held = [spec.held.get(f"weight{index + 1}") for index in range(len(segments))]
    free = [segment.size for segment, weight in zip(segments, held, strict=True) if weight is None]
    rest = 1 - sum(weight or 0 for weight in held)
    weights = tuple(weight or rest * s.size / sum(free) for s, weight in zip(segments, held, strict=True))
    model = Compound(
        SUMMATION, weights, tuple(segment.model for segment in segments if segment.model), chosen_names=spec.part_names
    )
    shapes = [name for name in model.parameters if not name.startswith("weight") and name not in spec.held]
    method = spec.method.regression
    return Estimate(model, method, len(shapes) + max(len(free) - 1, 0), frozenset(spec.held), cuts=spec.cuts)


def failures_by_part(sample: Sample, model: Compound) -> Floats:
    """For each part (first axis) and each step of the sample, the failures that the part is expected to have caused."""
    steps = sample.steps
    at_zero = steps.time <= 0
    low, high = np.where(at_zero, -np.inf, steps.start), np.where(at_zero, sample.positive.first_failure, steps.time)
    return np.nan_to_num(model.shares(low, high)) * steps.count
