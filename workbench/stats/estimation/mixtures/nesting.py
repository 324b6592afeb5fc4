"""Smaller models written as points of a larger form, so that its search never ends below them."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np

from workbench.stats.arrays import Floats
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import LocationScale
from workbench.stats.models.part_families import Families, family_of
from workbench.stats.models.structures import COMPETING, DEFECTIVE, SUMMATION, Structure

_NEGLIGIBLE = 1e-12


def contained_forms(structure: Structure, families: Families) -> list[tuple[Structure, Families]]:
    """The next smaller forms that this one contains. One part in a summation is a single distribution."""
    if structure.has_immune_group:
        return [(SUMMATION, families)]
    fewer = list(combinations(families, len(families) - 1))
    if structure.first_part_stands_apart:
        forms = [(SUMMATION, fewer[0]), (SUMMATION, fewer[1]), (COMPETING, fewer[2])]
    elif len(families) == 2:
        forms = [(SUMMATION, one) for one in fewer] + ([(DEFECTIVE, families[:1])] if structure.is_mixture else [])
    else:
        forms = [(structure, others) for others in fewer if others]
    return list(dict.fromkeys(forms))


def embeddings(small: Compound, space: ParameterSpace) -> list[Compound]:
    """Models of the space that are the same distribution as `small`."""
    if space.all_weibull or space.structure.has_immune_group:
        return _with_one_halved(small, space.structure)
    own = tuple(map(family_of, small.parts))
    places = [part for part in range(space.parts) if space.families[:part] + space.families[part + 1 :] == own]
    if small.structure.has_immune_group:
        return [Compound(space.structure, small.weights, (*small.parts, _never(space, 1)))]
    if space.structure.first_part_stands_apart:
        places = [part for part in places if (part == 0) == small.structure.has_competing_parts]
    return [_with_one_idle(small, space, part) for part in places]


def _never(space: ParameterSpace, part: int) -> LocationScale:
    """A part that starts to fail far beyond the data."""
    origin, step = space.axis(part)
    return LocationScale(space.families[part], origin + 200 * step, step)


def _with_one_idle(small: Compound, space: ParameterSpace, place: int) -> Compound:
    """The part at `place` causes no failures: it has no weight, or as a rival cause it never strikes."""
    idle, weights = _never(space, place), small.weights
    if space.groups[space.group_of[place]] == (place,):
        family, (origin, step) = space.families[place], space.axis(place)
        idle = LocationScale(family, origin + step, step / 4 if family.sigma_name else 1.0)
        weights = (*weights[:place], _NEGLIGIBLE, *weights[place:])
    return Compound(space.structure, weights, (*small.parts[:place], idle, *small.parts[place:]))


def _with_one_halved(small: Compound, structure: Structure) -> list[Compound]:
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
