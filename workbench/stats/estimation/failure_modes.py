"""Competing risks from labelled failure modes: each mode is fitted with the others suspended."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.stats.arrays import Floats, Ints
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.maximum_likelihood import maximum_likelihood
from workbench.stats.estimation.mixtures.likelihood import CompoundLikelihood
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.mixtures.surface import CompoundSurface, compound_surface, likelihood_near
from workbench.stats.estimation.optimizer import Evaluation
from workbench.stats.estimation.regression import regress
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import Family, LocationScale
from workbench.stats.models.part_families import family_of, with_gamma
from workbench.stats.models.structures import COMPETING, SUMMATION
from workbench.stats.nonparametric.ranks import RankRule, TieRule
from workbench.stats.nonparametric.sample import Sample

_ANY_SHAPE = 1e9  # a labelled mode cannot collapse onto another's failures, so its β needs no limit


def fit_modes(data: LifeData, spec: FitSpec, rule: RankRule = "benard", ties: TieRule = "each") -> Estimate:
    """Parts are numbered by their first failures, unless the spec gives an order."""
    labels = spec.mode_order or data.failure_modes
    unlabelled = data.failed & (data.mode == 0)
    if unlabelled.any() or not labels:
        first = f", the first in data row {data.row[unlabelled].min() + 1}" if unlabelled.any() else ""
        raise WorkbenchError(
            f"Fitting by mode needs a mode for every failure, and there is none for "
            f"{counted(data.count[unlabelled].sum(), 'failure')}{first}. Label them, or fit without the labels."
        )
    fits = []
    for place, (label, family) in enumerate(zip(labels, spec.families_of(len(labels)), strict=True), 1):
        try:
            fits.append(_fit_mode(Sample(data.only_mode(label), rule, ties), spec, family, place))
        except WorkbenchError as error:
            raise WorkbenchError(f"The mode “{label}” (part {place}) cannot be fitted. {error}") from error
    model = Compound(COMPETING, (1.0,), tuple(_line(estimate.model) for estimate in fits), labels)
    free_count = sum(estimate.free_count for estimate in fits)
    regular = any(estimate.surface for estimate in fits)
    surface = partial(_joint_surface, data, model, spec) if regular else None
    return Estimate(model, spec.method, free_count, frozenset(spec.held), surface=surface)


def _line(model: object) -> LocationScale:
    assert isinstance(model, LocationScale)
    return model


def _fit_mode(sample: Sample, spec: FitSpec, family: Family, place: int) -> Estimate:
    held = spec.held_in_part(place)
    if "gamma" in held or f"gamma{place}" in spec.freed:
        family = with_gamma(family)
    if spec.method.by_likelihood:
        return maximum_likelihood(sample.positive, family, held)
    model = regress(sample.points, family, spec.method, held)
    return Estimate(model, spec.method, len(family.parameter_names) - len(held))


@dataclass(frozen=True, eq=False)
class _LabelledLikelihood(CompoundLikelihood):
    """With every failure's mode known, the likelihood is the product of each mode's own."""

    modes: tuple[CompoundLikelihood, ...]

    def evaluate(self, points: Floats, rows: Ints) -> Evaluation:
        count, size = points.shape
        loglik, gradient, hessian = np.zeros(count), np.zeros((count, size)), np.zeros((count, size, size))
        failures = np.zeros((count, len(self.modes)))
        for part, mode in enumerate(self.modes):
            own = _coordinates_of(self.space, part)
            found = mode.evaluate(points[:, own], rows)
            loglik += found.loglik
            gradient[:, own] += found.gradient
            hessian[:, own[:, None], own] += found.hessian
            failures[:, part] = found.failures[:, 0]
        gradient[loglik == -np.inf] = 0
        return Evaluation(loglik, gradient, hessian, failures)


def _coordinates_of(space: ParameterSpace, part: int) -> Ints:
    """A part's ln η, ln β and any γ, and the one logit that all share."""
    return np.append(np.arange(part, space.logits.start, space.parts), space.logits.start)


def _joint_surface(data: LifeData, model: Compound, spec: FitSpec) -> CompoundSurface:
    families = tuple(map(family_of, model.parts))
    stacked = StackedData.of(Sample(data).positive, families)
    space = ParameterSpace.of(replace(spec, max_shape=_ANY_SHAPE), families, stacked)
    estimated = set(spec.freed) - spec.held.keys()
    space = replace(space, held={name: value for name, value in space.held.items() if name not in estimated})
    point, modes = space.point_of(model), []
    for part, label in enumerate(model.labels):
        single = replace(space, structure=SUMMATION, families=families[part : part + 1], held={})
        own = stacked.with_rows(Sample(data.only_mode(label)).positive)
        modes.append(likelihood_near(single, own, point[_coordinates_of(space, part)]))
    surface = compound_surface(space, point, _LabelledLikelihood(space, stacked, tuple(modes)))
    return replace(surface, model_at=lambda coordinates: _labelled(surface.model_at(coordinates), model.labels))


def _labelled(model: Distribution, labels: tuple[str, ...]) -> Compound:
    assert isinstance(model, Compound)
    return replace(model, labels=labels)
