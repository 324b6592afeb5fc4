"""Competing risks from labelled failure modes: each mode is fitted with the others suspended."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.stats.arrays import Floats
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.estimate import Estimate, LikelihoodSurface
from workbench.stats.estimation.maximum_likelihood import maximum_likelihood
from workbench.stats.estimation.regression import regress
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound
from workbench.stats.models.families import WEIBULL, WEIBULL3, LocationScale
from workbench.stats.models.structures import COMPETING
from workbench.stats.nonparametric.ranks import RankRule, TieRule
from workbench.stats.nonparametric.sample import Sample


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
    for place, label in enumerate(labels, 1):
        try:
            fits.append(_fit_mode(Sample(data.only_mode(label), rule, ties), spec, place))
        except WorkbenchError as error:
            raise WorkbenchError(f"The mode “{label}” (part {place}) cannot be fitted. {error}") from error
    model = Compound(COMPETING, (1.0,), tuple(_line(estimate.model) for estimate in fits), labels)
    free_count = sum(estimate.free_count for estimate in fits)
    surfaces = {part: estimate.surface for part, estimate in enumerate(fits) if estimate.surface}
    surface = (lambda: _joint_surface(data, model, surfaces)) if surfaces else None
    return Estimate(model, spec.method, free_count, frozenset(spec.held), surface=surface)


def _line(model: object) -> LocationScale:
    assert isinstance(model, LocationScale)
    return model


def _fit_mode(sample: Sample, spec: FitSpec, place: int) -> Estimate:
    held = spec.held_in_part(place)
    family = WEIBULL3 if "gamma" in held or f"gamma{place}" in spec.freed else WEIBULL
    if spec.method.by_likelihood:
        return maximum_likelihood(sample.positive, family, held)
    model = regress(sample.points, family, spec.method, held)
    return Estimate(model, spec.method, len(family.parameter_names) - len(held))


def _joint_surface(
    data: LifeData, model: Compound, makers: dict[int, Callable[[], LikelihoodSurface]]
) -> LikelihoodSurface:
    """The modes' likelihoods multiply, so their surfaces stand side by side."""
    surfaces = {part: make() for part, make in makers.items()}
    ends = np.cumsum([surface.mle.size for surface in surfaces.values()]).tolist()
    spans = {part: slice(end - surfaces[part].mle.size, end) for part, end in zip(surfaces, ends, strict=True)}
    information = np.zeros((ends[-1], ends[-1]))
    for part, span in spans.items():
        information[span, span] = surfaces[part].information
    wholly_held = sum(
        line.log_likelihood(Sample(data.only_mode(label)).positive)
        for part, (line, label) in enumerate(zip(model.parts, model.labels, strict=True))
        if part not in surfaces
    )

    def model_at(point: Floats) -> Compound:
        parts: Sequence[LocationScale] = [
            _line(surfaces[part].model_at(point[spans[part]])) if part in spans else line
            for part, line in enumerate(model.parts)
        ]
        return replace(model, parts=tuple(parts))

    def log_likelihood_at(point: Floats) -> float:
        return wholly_held + sum(surfaces[part].log_likelihood_at(point[span]) for part, span in spans.items())

    mle = np.concatenate([surface.mle for surface in surfaces.values()])
    return LikelihoodSurface(mle, information, model_at, log_likelihood_at)
