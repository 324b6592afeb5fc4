"""The best likelihood fit of each compound form, found once for a sample."""

from contextlib import suppress
from functools import partial
from weakref import WeakKeyDictionary

from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.mixtures.nesting import contained_forms
from workbench.stats.estimation.mixtures.search import search
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.part_families import Families, family_names
from workbench.stats.models.structures import STRUCTURES, Structure

_FOUND: WeakKeyDictionary[Observations, dict[tuple[object, ...], Estimate]] = WeakKeyDictionary()
"""Suggest, the fit, its likelihood check and the ranking all ask for the same searches."""


def best_fit(observations: Observations, spec: FitSpec, progress: Progress = no_progress) -> Estimate:
    """The search, started also from the best fit of each smaller form that this one contains."""
    structure = STRUCTURES[spec.model]
    families = spec.families_of(structure.fixed_parts or spec.parts)
    key = (spec.model, families, spec.max_shape, tuple(sorted(spec.held.items())), spec.freed, spec.part_names)
    known = _FOUND.setdefault(observations, {})
    if key not in known:
        forms = [] if spec.held else contained_forms(structure, families)
        known[key] = search(
            observations, spec, progress, partial(_sound_fits, observations, forms, spec.max_shape, progress)
        )
    return known[key]


def _sound_fits(
    observations: Observations, forms: list[tuple[Structure, Families]], max_shape: float, progress: Progress
) -> list[Compound]:
    models = []
    for structure, families in forms:
        spec = FitSpec(structure.name, MLE, parts=len(families), max_shape=max_shape, families=family_names(families))
        with suppress(WorkbenchError):
            found = best_fit(observations, spec, progress)
            if isinstance(found.model, Compound) and not found.collapsed:
                models.append(found.model)
    return models
