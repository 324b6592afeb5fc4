"""Likelihood-ratio bounds: a quantity's extremes over the models within χ²(1) / 2 of the best log-likelihood."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from workbench.caching import cached_property
from workbench.progress import Progress
from workbench.stats.arrays import Floats, Ints
from workbench.stats.estimation.estimate import Estimate, LikelihoodSurface
from workbench.stats.estimation.maximum_likelihood import ThresholdSurface
from workbench.stats.estimation.mixtures.surface import CompoundSurface
from workbench.stats.estimation.profiled.shape_profile import ProfileSurface
from workbench.stats.estimation.stress.fit import StressSurface
from workbench.stats.inference.confidence.bounds import Bounds, Ends, Sides
from workbench.stats.inference.confidence.likelihood_region import Contour, contour
from workbench.stats.inference.confidence.profile_likelihood import Aim, CompoundRegion
from workbench.stats.inference.confidence.quantities import Quantity
from workbench.stats.inference.confidence.sliced_regions import ShapeRegion, ThresholdRegion
from workbench.stats.inference.confidence.stress_bounds import at_one_level
from workbench.stats.models.compound import Compound

_ANCHORS = 48
_PROFILED_RAYS = 72  # each step along one is a maximisation
_REACH = math.log(1000.0)  # on the log scale; a bound on a life further from the estimate than this is open


def likelihood_bounds(estimate: Estimate, confidence: float, sides: Sides) -> Bounds:
    assert estimate.surface
    surface = estimate.surface()
    if isinstance(surface, CompoundSurface):
        return _CompoundBounds(estimate.model, confidence, sides, surface, estimate.other_optima)
    return _SingleBounds(estimate.model, confidence, sides, surface)


@dataclass(frozen=True, eq=False)
class _SingleBounds(Bounds):
    surface: LikelihoodSurface

    @cached_property
    def _region(self) -> Contour | ThresholdRegion | ShapeRegion:
        if isinstance(self.surface, ProfileSurface):
            return ShapeRegion(self.surface, self.z**2 / 2)
        if isinstance(self.surface, ThresholdSurface):
            return ThresholdRegion(self.surface, self.z**2 / 2)
        if isinstance(self.surface, StressSurface):
            return contour(at_one_level(self.surface), self.z**2 / 2, _PROFILED_RAYS)
        return contour(self.surface, self.z**2 / 2)

    def _scaled_range(self, quantity: Quantity, progress: Progress) -> Ends:
        progress(0.5)
        if self.z < 1e-4:  # a one-sided bound at 50% is the estimate
            return quantity.scaled(self.model), quantity.scaled(self.model)
        return self._region.extremes(quantity)


@dataclass(frozen=True, eq=False)
class _CompoundBounds(Bounds):
    surface: CompoundSurface
    other_optima: tuple[Compound, ...]

    @cached_property
    def _region(self) -> CompoundRegion:
        return CompoundRegion(self.surface, self.other_optima, self.z**2 / 2)

    def _scaled_range(self, quantity: Quantity, progress: Progress) -> Ends:
        return self._scaled_ranges([quantity], progress)[0]

    def _scaled_ranges(self, quantities: Sequence[Quantity], progress: Progress) -> list[Ends]:
        centres = [quantity.scaled(self.model) for quantity in quantities]
        ends = {quantity: (centre.copy(), centre.copy()) for quantity, centre in zip(quantities, centres, strict=True)}
        aims = [
            Aim(quantity, element, sign)
            for quantity, centre in zip(quantities, centres, strict=True)
            for element in np.flatnonzero(np.isfinite(centre) | quantity.is_quantile).tolist()
            for sign in (-1, 1)
        ]
        if aims and self.z >= 1e-4:
            unset = self._unset_ends(progress)
            for aim, found in zip(aims, self._region.extremes(aims, progress), strict=True):
                end = ends[aim.quantity][aim.sign > 0]
                is_life = aim.quantity.is_magnitude and not aim.quantity.parameter
                absurd = is_life and _REACH < abs(found.value - end[aim.element]) < math.inf
                end[aim.element] = np.nan if absurd or (aim.quantity.parameter, aim.sign) in unset else found.value
        return list(ends.values())

    def _unset_ends(self, progress: Progress) -> set[tuple[str, int]]:
        """A part with no weight can have any shape and scale. A search that never took its weight away misses that."""
        space, ends = self.surface.space, set()
        weights = space.names[space.logits]
        for group in self._region.spare_groups(progress):
            own = [
                name for part in space.groups[group] for name in space.names[part : space.logits.start : space.parts]
            ]
            ends |= {*product(own, (-1, 1)), (weights[group], -1)}
            if len(weights) == 2:
                ends.add((weights[1 - group], 1))
        return {end for end in ends if end[0]}

    def _scaled_curve(self, quantity: Quantity, progress: Progress) -> Ends:
        """The models that are extreme at some of a curve's points bound the points between."""
        centre = quantity.scaled(self.model)
        if self.z < 1e-4 or not np.isfinite(centre).any():
            return centre, centre
        anchors = _anchors(centre)
        aims = [Aim(quantity, element, sign) for sign in (-1, 1) for element in anchors.tolist()]
        found = self._region.extremes(aims, progress)
        points = np.array([extreme.point for extreme in found])
        curves = np.vstack((centre, self._region.values(quantity, points, quantity.at[None], progress)))
        ends = []
        for side, envelope in enumerate((np.fmin.reduce(curves), np.fmax.reduce(curves))):
            is_open = np.isnan([extreme.value for extreme in found[side * anchors.size : (side + 1) * anchors.size]])
            ends.append(np.where(np.interp(np.arange(centre.size), anchors, is_open) > 0, np.nan, envelope))
        return ends[0], ends[1]


def _anchors(curve: Floats) -> Ints:
    """Evenly spaced along the curve as it is drawn, partly by position and partly by how much it bends."""
    usable = np.flatnonzero(np.isfinite(curve))
    rise = np.abs(np.diff(np.arcsinh(curve[usable] - np.median(curve[usable]))))
    way = np.concatenate(([0], np.cumsum(1 / max(rise.size, 1) + rise / (rise.sum() or 1))))
    chosen = np.searchsorted(way, np.linspace(0, way[-1], _ANCHORS))
    return np.unique(usable[np.minimum(chosen, usable.size - 1)])
