"""Smaller models written as points of a larger form, so that its search never ends below them."""

import math
from dataclasses import replace

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import LocationScale
from workbench.stats.models.structures import COMPETING, DEFECTIVE, SUMMATION, Structure

_NEGLIGIBLE = 1e-12


def contained_forms(structure: Structure, parts: int) -> list[tuple[Structure, int]]:
    """The next smaller forms that this one contains. One part in a summation is a single Weibull."""
    if structure.first_part_stands_apart:
        return [(SUMMATION, 2), (COMPETING, 2)]
    if structure.has_immune_group:
        return [(SUMMATION, 1)]
    if parts > 2:
        return [(structure, parts - 1)]
    if parts == 2:
        return [(SUMMATION, 1), (DEFECTIVE, 1)] if structure.is_mixture else [(SUMMATION, 1)]
    return []


def embeddings(small: Compound, structure: Structure) -> list[Compound]:
    """Models of `structure` that are the same distribution as `small`."""
    parts, weights = small.parts, small.weights
    if structure.has_immune_group:
        return [Compound(structure, (1 - _NEGLIGIBLE, _NEGLIGIBLE), parts)]
    if small.structure.has_immune_group:
        never = replace(parts[0], location=parts[0].location + 60, sigma=1.0)
        return [Compound(structure, weights, (parts[0], never))]
    if structure.is_mixture:
        heaviest = int(np.argmax(weights))
        halved = (*weights[:heaviest], weights[heaviest] / 2, weights[heaviest] / 2, *weights[heaviest + 1 :])
        return [Compound(structure, halved, (*parts[: heaviest + 1], *parts[heaviest:]))]
    if not structure.has_weights:
        return [Compound(structure, (1.0,), (*parts[:-1], *_rival_halves(parts[-1])))]
    if small.structure.has_competing_parts:
        return [Compound(structure, (_NEGLIGIBLE, 1 - _NEGLIGIBLE), (parts[0], *parts))]
    return [
        Compound(structure, (weights[alone], weights[other]), (parts[alone], *_rival_halves(parts[other])))
        for alone, other in ((0, 1), (1, 0))
    ]


def _rival_halves(part: LocationScale) -> tuple[LocationScale, LocationScale]:
    half = replace(part, location=part.location + part.sigma * math.log(2))
    return half, half


def nudged(space: ParameterSpace, points: Floats) -> Floats:
    """Each point, with its last two parts moved apart in shape so that the optimiser can leave the smaller model."""
    moved = []
    for flatter, steeper in ((-0.3, 0.3), (0.0, 1.2), (-1.0, 0.1)):
        copy = points.copy()
        copy[:, space.shapes][:, -2:] += (flatter, steeper)
        moved.append(copy)
    return space.confine(np.concatenate(moved))
