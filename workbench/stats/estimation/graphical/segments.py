"""The thesis's graphical method: cut the points into segments, rank each anew and fit its own line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.stats.arrays import Floats
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.methods import Method
from workbench.stats.estimation.regression import regress, straightness
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound, part_names
from workbench.stats.models.families import Family, LocationScale
from workbench.stats.models.parameters import symbol
from workbench.stats.models.part_families import with_gamma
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
    family: Family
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
    method, families = spec.method.regression, spec.families_of(len(passed) + 1)
    segments = []
    for index, (name, span) in enumerate(
        zip(part_names(len(passed) + 1, spec.part_names), spans_of(points, spec.cuts), strict=True)
    ):
        rank, size = points.rank[span] - ranks[index], ranks[index + 1] - ranks[index]
        own = Points(points.time[span], rank, position(rank, size, sample.rule), points.weight[span], size)
        segment = Segment(name, span, own, families[index], spec.held_in_part(index + 1), None)
        segments.append(_with_line(segment, method, f"gamma{index + 1}" in spec.freed))
    return tuple(segments)


def _with_line(segment: Segment, method: Method, free_gamma: bool) -> Segment:
    name, points, family, held = segment.name, segment.points, segment.family, segment.held
    times = (points.after(0) if family.logarithmic else points).time
    distinct = len({*times[:1].tolist(), *times[-1:].tolist()})
    if not len(points) or distinct + len(held.keys() - {"gamma"}) < len(family.parameter_names):
        needed = ("two different times" if family.sigma_name else "a time") + (" after 0" if family.logarithmic else "")
        way_out = f", or hold its {symbol(family.sigma_name)}" if distinct and family.sigma_name else ""
        problem = (
            f"The {name} segment has {_TOO_FEW}: a line needs {needed}, and it has {'one' if distinct else 'none'}"
        )
        return replace(segment, problem=f"{problem}. Move a line or a cut{way_out}.")
    try:
        family = with_gamma(family) if free_gamma or held.get("gamma") else family
        return replace(segment, model=regress(points, family, method, held))
    except WorkbenchError as error:
        return replace(segment, problem=f"The {name} segment: {error}")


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


def fit_segments(sample: Sample, spec: FitSpec) -> Estimate:
    """The graphical method's model for the spec's cuts."""
    return summation_of(split_segments(sample, spec), spec)


def failures_by_part(sample: Sample, model: Compound) -> Floats:
    """For each part (first axis) and each step of the sample, the failures that the part is expected to have caused."""
    steps = sample.steps
    at_zero = (steps.time <= 0) & ~sample.data.negative.any()
    low, high = np.where(at_zero, -np.inf, steps.start), np.where(at_zero, sample.positive.first_failure, steps.time)
    return np.nan_to_num(model.shares(low, high)) * steps.count
