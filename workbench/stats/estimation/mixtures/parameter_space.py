"""A compound model as a point: ln η of each part, ln β of each, γ of each where one is used, and a logit a group.

For a part of another family, its location on its own axis stands for ln η, and ln(1 / σ) for ln β.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from workbench.caching import cached_property
from workbench.stats.arrays import Flags, Floats, Ints, floats
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.mixtures.weibull_likeness import WEIBULL_MEDIAN, as_weibull, at_median, from_weibull
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import WEIBULL, Family, LocationScale
from workbench.stats.models.part_families import Families, with_gamma
from workbench.stats.models.structures import STRUCTURES, Groups, Structure

MIN_SHAPE = 0.02
_FURTHEST_SCALE = 250.0  # ln η in the space's unit; keeps η finite for any legal time
_FURTHEST_LOGIT = 60.0
_NARROWEST = 1e-8  # σ on a linear axis, in spans
_EARLIEST_MATCH = -12.0  # a Weibull's z


@dataclass(frozen=True, eq=False)
class ParameterSpace:
    """Points are the rows of an array. η and γ are counted in `unit`, which keeps the numbers near 1.

    A linear axis is counted from `origin`, in steps of `span` units.
    """

    structure: Structure
    families: Families
    unit: float
    max_shape: float
    held: dict[str, float] = field(default_factory=dict)
    shifted: bool = False
    part_names: tuple[str, ...] = ()
    origin: float = 0.0
    span: float = 1.0

    @staticmethod
    def of(spec: FitSpec, families: Families, stacked: StackedData, gammas: tuple[float, ...] = ()) -> "ParameterSpace":
        """Every γ starts out held: at the spec's value, else at that in `gammas`, else at 0."""
        structure = STRUCTURES[spec.model]
        names = [f"gamma{structure.part_suffix(part)}" for part in range(len(families))]
        held = dict(zip(names, gammas or (0.0,) * len(names), strict=True)) | dict(spec.held)
        shifted = any(held[name] or name in spec.freed for name in names)
        axis = stacked.origin, stacked.span
        return ParameterSpace(structure, families, stacked.unit, spec.max_shape, held, shifted, spec.part_names, *axis)

    @cached_property
    def parts(self) -> int:
        return len(self.families)

    @cached_property
    def all_weibull(self) -> bool:
        return all(family is WEIBULL for family in self.families)

    @cached_property
    def is_mixed(self) -> bool:
        """The parts differ in family."""
        return len(set(self.families)) > 1

    @cached_property
    def linear(self) -> Flags:
        """The parts whose axis is time itself."""
        return np.array([not family.logarithmic for family in self.families])

    @cached_property
    def groups(self) -> Groups:
        return self.structure.groups(self.parts)

    @cached_property
    def members(self) -> Floats:
        """1 where a group (row) faces a part (column)."""
        return np.array([[float(part in group) for part in range(self.parts)] for group in self.groups])

    @cached_property
    def group_of(self) -> Ints:
        return np.asarray(self.members.argmax(axis=0))

    @cached_property
    def weight_links(self) -> Floats:
        """1 where a coordinate (row) belongs to a part of a group (column), and ½ for the group's own logit."""
        kinds = self.logits.start // self.parts
        return np.concatenate([self.members.T] * kinds + [np.eye(len(self.groups)) / 2])

    @cached_property
    def evidence(self) -> Floats:
        """1 where the failures of a part (row) bear on a coordinate (column)."""
        return np.concatenate([np.eye(self.parts)] * (self.logits.start // self.parts) + [self.members.T], axis=1)

    @cached_property
    def scales(self) -> slice:
        return slice(0, self.parts)

    @cached_property
    def shapes(self) -> slice:
        return slice(self.parts, 2 * self.parts)

    @cached_property
    def gammas(self) -> slice:
        return slice(2 * self.parts, (3 if self.shifted else 2) * self.parts)

    @cached_property
    def logits(self) -> slice:
        return slice(self.gammas.stop, self.gammas.stop + len(self.groups))

    def name(self, kind: str, part: int) -> str:
        return kind + self.structure.part_suffix(part)

    def shape_name(self, part: int) -> str:
        """An exponential part has a β like any Weibull, which is never free."""
        return self.name(self.families[part].sigma_name or "beta", part)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The parameter behind each coordinate; blank for a weight that is not reported."""
        locations = [self.name(family.location_name, part) for part, family in enumerate(self.families)]
        gammas = [self.name("gamma", part) for part in range(self.parts)] if self.shifted else []
        weights = (*self.structure.weight_names(self.parts), "")[: len(self.groups)]
        return (*locations, *map(self.shape_name, range(self.parts)), *gammas, *weights)

    @cached_property
    def free(self) -> Flags:
        free = np.array([name not in self.held for name in self.names])
        free[self.shapes] &= [family.sigma_name is not None for family in self.families]
        return free

    @cached_property
    def estimated(self) -> Flags:
        """The free coordinates less one logit, since only the differences between logits count."""
        estimated = self.free.copy()
        estimated[self.logits.start + np.flatnonzero(self.free[self.logits])[-1:]] = False
        return estimated

    @cached_property
    def exchangeable(self) -> list[Ints]:
        """Sets of parts that can change places: of one family, with nothing held, and playing the same role."""
        sets: dict[Family, list[int]] = {}
        for part, family in enumerate(self.families):
            is_held = any(self.name(key, part) in self.held for key in (*family.parameter_names, "weight"))
            stands_apart = part == 0 and self.structure.first_part_stands_apart
            if not (is_held or self.held.get(self.name("gamma", part)) or stands_apart):
                sets.setdefault(family, []).append(part)
        return [np.array(parts) for parts in sets.values()]

    @cached_property
    def held_weights(self) -> Floats:
        """0 where a weight is free."""
        return np.array([self.held.get(name, 0.0) for name in self.names[self.logits]])

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        """The lowest and highest value of each coordinate; they are equal for a held one."""
        high = np.full(len(self.names), np.inf)
        high[self.scales], high[self.logits] = _FURTHEST_SCALE, _FURTHEST_LOGIT
        low = -high
        # The limits on β hold for the Weibull that a part is like. On a linear axis that depends on the location too.
        ratios = np.array([at_median(family.shape)[1] * (family is not WEIBULL) for family in self.families])
        low[self.shapes] = math.log(min(MIN_SHAPE, self.max_shape)) + ratios
        high[self.shapes] = np.where(self.linear, -math.log(_NARROWEST), math.log(self.max_shape) + ratios)
        for index in np.flatnonzero(~self.free).tolist():
            low[index] = high[index] = self._held_coordinate(index)
        return low, high

    def _held_coordinate(self, index: int) -> float:
        value, part = self.held.get(self.names[index], 1.0), index % self.parts
        family = self.families[part]
        origin, step = self.axis(part)
        if index < self.scales.stop:
            return (value - origin) / step if family.location_name == "mu" else math.log(value / self.unit)
        if index < self.shapes.stop:
            return math.log(step / value if family.sigma_name == "sigma" else value)
        return value / self.unit if index < self.gammas.stop else math.log(max(value, 1e-300))

    def axis(self, part: int) -> tuple[float, float]:
        """Where a part's coordinates start, and their step, in the model's own time or ln time."""
        return (self.origin, self.unit * self.span) if self.linear[part] else (math.log(self.unit), 1.0)

    @cached_property
    def axes(self) -> Floats:
        """The `axis` of every part: a row of origins and a row of steps."""
        return np.array([*map(self.axis, range(self.parts))]).T

    def x_of(self, time: Floats) -> Floats:
        """Each part's (last axis) own x at a time in the unit."""
        with np.errstate(divide="ignore"):
            return np.where(self.linear, time / self.span, np.log(np.maximum(time, 0)))

    def time_of(self, x: Floats) -> Floats:
        return np.where(self.linear, x * self.span, np.exp(np.minimum(x, 700)))

    def medians(self, points: Floats) -> Floats:
        """In the unit."""
        z = np.array([at_median(family.shape)[0] for family in self.families])
        medians = self.time_of(points[..., self.scales] + z * np.exp(-points[..., self.shapes]))
        return medians + points[..., self.gammas] if self.shifted else medians

    def weibulls(self, points: Floats) -> tuple[Floats, Floats]:
        """ln η and ln β of the Weibull that each part is like."""
        if self.all_weibull:
            return points[..., self.scales], points[..., self.shapes]
        log_scales, log_shapes = points[..., self.scales].copy(), points[..., self.shapes].copy()
        for part, family in enumerate(self.families):
            log_scales[..., part], log_shapes[..., part] = as_weibull(
                family, log_scales[..., part], log_shapes[..., part]
            )
        return log_scales + math.log(self.span) * self.linear, log_shapes

    @cached_property
    def shape_ceilings(self) -> Floats:
        """The limit on each free ln β, and infinity for every other coordinate."""
        ceilings = np.full(len(self.names), np.inf)
        ceilings[self.shapes] = np.where(self.free, self.bounds[1], np.inf)[self.shapes]
        return ceilings

    def confine(self, points: Floats) -> Floats:
        low, high = self.bounds
        return np.minimum(np.maximum(points, low), high)

    def free_shares(self, points: Floats) -> Floats:
        """How the groups with free weights divide what the held ones leave."""
        odds = np.exp(points[..., self.logits]) * self.free[self.logits]
        return floats(odds / np.maximum(odds.sum(axis=-1, keepdims=True), 1e-300))

    @cached_property
    def free_weight(self) -> float:
        return max(1 - float(self.held_weights.sum()), 1e-300)

    def weights(self, points: Floats) -> Floats:
        return self.held_weights + self.free_weight * self.free_shares(points)

    def points(self, log_scales: Floats, log_shapes: Floats, weights: Floats, anchors: Floats | None = None) -> Floats:
        """Points whose parts are like these Weibulls, but for what is held.

        They are alike at their medians, or at `anchors` (in ln time) where those are earlier.
        """
        points = np.zeros((*log_scales.shape[:-1], len(self.names)))
        points[..., self.scales], points[..., self.shapes] = log_scales, log_shapes
        points[..., self.logits] = np.log(np.maximum(weights, 1e-20))
        if not self.all_weibull:
            z = np.full(log_scales.shape, np.inf) if anchors is None else (anchors - log_scales) * np.exp(log_shapes)
            z, log_scales = np.clip(z, _EARLIEST_MATCH, WEIBULL_MEDIAN), log_scales - math.log(self.span) * self.linear
            for part, family in enumerate(self.families):
                points[..., part], points[..., self.parts + part] = from_weibull(
                    family, log_scales[..., part], log_shapes[..., part], z[..., part]
                )
        return self.confine(points)

    def point_of(self, model: Compound) -> Floats:
        point, (origins, steps) = np.zeros(len(self.names)), self.axes
        point[self.scales] = (np.array([part.location for part in model.parts]) - origins) / steps
        point[self.shapes] = np.log([part.slope for part in model.parts] * steps)
        point[self.logits] = np.log(np.maximum(model.weights, 1e-20))
        if self.shifted:
            point[self.gammas] = [part.gamma / self.unit for part in model.parts]
        return self.confine(point)

    def model(self, point: Floats) -> Compound:
        values, parts = point.tolist(), []
        for part, family in enumerate(self.families):
            gamma = values[self.gammas][part] * self.unit if self.shifted else 0.0
            gamma = self.held.get(self.name("gamma", part), gamma)
            (origin, step), log_shape = self.axis(part), values[self.shapes][part]
            sigma = step / self.held.get(self.name("beta", part), math.exp(log_shape))
            if family is WEIBULL and log_shape == math.log(self.max_shape) and 1 / sigma > self.max_shape:  # rounding
                sigma = math.nextafter(1 / self.max_shape, math.inf)
            location = self.held.get(self.name("mu", part), origin + step * values[part])
            sigma = self.held.get(self.name("sigma", part), sigma)
            parts.append(LocationScale(with_gamma(family) if gamma else family, location, sigma, gamma))
        return Compound(self.structure, tuple(self.weights(point).tolist()), tuple(parts), chosen_names=self.part_names)
