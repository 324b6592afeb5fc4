"""A compound model as a point: ln η of each part, ln β of each, γ of each where one is used, and a logit a group."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.stats.arrays import Flags, Floats, Ints, floats
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import FAMILIES, WEIBULL, Family, LocationScale
from workbench.stats.models.structures import STRUCTURES, Groups, Structure

MIN_SHAPE = 0.02
_FURTHEST_SCALE = 250.0  # ln η in the space's unit; keeps η finite for any legal time
_FURTHEST_LOGIT = 60.0


@dataclass(frozen=True, eq=False)
class ParameterSpace:
    """Points are the rows of an array. η and γ are counted in `unit`, which keeps the numbers near 1.

    Without `families` every part is Weibull. For a part of another family, η stands for exp μ and β for 1 / σ.
    """

    structure: Structure
    parts: int
    unit: float
    max_shape: float
    held: dict[str, float] = field(default_factory=dict)
    shifted: bool = False
    families: tuple[Family, ...] = ()
    part_names: tuple[str, ...] = ()

    @staticmethod
    def of(spec: FitSpec, parts: int, unit: float, gammas: tuple[float, ...] = ()) -> "ParameterSpace":
        """Every γ starts out held: at the spec's value, else at that in `gammas`, else at 0."""
        structure = STRUCTURES[spec.model]
        names = [f"gamma{structure.part_suffix(part)}" for part in range(parts)]
        held = dict(zip(names, gammas or (0.0,) * parts, strict=True)) | dict(spec.held)
        shifted = any(held[name] or name in spec.freed for name in names)
        return ParameterSpace(structure, parts, unit, spec.max_shape, held, shifted, part_names=spec.part_names)

    def with_families_of(self, parts: Sequence[LocationScale]) -> "ParameterSpace":
        families = tuple(FAMILIES[part.family.paper] for part in parts)
        for family in families:
            if not family.logarithmic or family.shape.bounded or family.sigma_name is None:
                raise WorkbenchError(f"A part of the {family.name} family cannot be fitted. Use a Weibull part.")
        return replace(self, families=families)

    @cached_property
    def all_weibull(self) -> bool:
        return all(family is WEIBULL for family in self.families)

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

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The parameter behind each coordinate; blank for a weight that is not reported."""
        kinds = ("eta", "beta", "gamma") if self.shifted else ("eta", "beta")
        weights = (*self.structure.weight_names(self.parts), "")[: len(self.groups)]
        return (*(self.name(kind, part) for kind in kinds for part in range(self.parts)), *weights)

    @cached_property
    def free(self) -> Flags:
        return np.array([name not in self.held for name in self.names])

    @cached_property
    def estimated(self) -> Flags:
        """The free coordinates less one logit, since only the differences between logits count."""
        estimated = self.free.copy()
        estimated[self.logits.start + np.flatnonzero(self.free[self.logits])[-1:]] = False
        return estimated

    @cached_property
    def exchangeable(self) -> Ints:
        """The parts that can change places: nothing of theirs is held, and they play the same role."""
        kinds = ("eta", "beta", "gamma", "weight")
        tied: list[bool] = [any(self.held.get(self.name(kind, part)) for kind in kinds) for part in range(self.parts)]
        tied[0] |= self.structure.first_part_stands_apart
        return np.flatnonzero(np.logical_not(tied))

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
        low[self.shapes], high[self.shapes] = math.log(min(MIN_SHAPE, self.max_shape)), math.log(self.max_shape)
        for index, name in enumerate(self.names):
            if name in self.held:
                value = self.held[name] / (self.unit if name.startswith(("eta", "gamma")) else 1)
                low[index] = high[index] = value if name.startswith("gamma") else math.log(max(value, 1e-300))
        return low, high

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

    def points(self, log_scales: Floats, log_shapes: Floats, weights: Floats) -> Floats:
        """Points with these values, but for those that are held."""
        points = np.zeros((*log_scales.shape[:-1], len(self.names)))
        points[..., self.scales], points[..., self.shapes] = log_scales, log_shapes
        points[..., self.logits] = np.log(np.maximum(weights, 1e-20))
        return self.confine(points)

    def point_of(self, model: Compound) -> Floats:
        log_scales = np.array([part.location for part in model.parts]) - math.log(self.unit)
        point = self.points(log_scales, np.log([part.slope for part in model.parts]), np.array(model.weights))
        if self.shifted:
            point[self.gammas] = [part.gamma / self.unit for part in model.parts]
        return self.confine(point)

    def model(self, point: Floats) -> Compound:
        values, parts = point.tolist(), []
        for part in range(self.parts):
            gamma = values[self.gammas][part] * self.unit if self.shifted else 0.0
            gamma = self.held.get(self.name("gamma", part), gamma)
            log_shape = values[self.shapes][part]
            sigma = 1 / self.held.get(self.name("beta", part), math.exp(log_shape))
            if log_shape == math.log(self.max_shape) and 1 / sigma > self.max_shape:  # by rounding alone
                sigma = math.nextafter(1 / self.max_shape, math.inf)
            family = self.families[part] if self.families else WEIBULL
            if gamma:
                family = FAMILIES[family.name_with_gamma]
            parts.append(LocationScale(family, values[part] + math.log(self.unit), sigma, gamma))
        return Compound(self.structure, tuple(self.weights(point).tolist()), tuple(parts), chosen_names=self.part_names)
