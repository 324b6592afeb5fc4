"""The stages that fit other models to the same data."""

from dataclasses import replace

import numpy as np

from workbench.analysis.analysis import FIT, SAMPLE, STRESS_DATA, Analysis, Stage, unless_large
from workbench.analysis.checks import SUPPORT
from workbench.analysis.effort import SMALL, largest_quick_fit
from workbench.analysis.stress.preparation import held_coefficients
from workbench.analysis.stress.ranking import rank_with_stress
from workbench.errors import WorkbenchError
from workbench.progress import Progress
from workbench.stats.arrays import Floats
from workbench.stats.data.life_data import INTERVAL
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.graphical.suggestion import parts_carried, suggest
from workbench.stats.estimation.methods import AUTO, METHODS, MLE
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.fit_result import FitOutcome, FitResult, try_fit
from workbench.stats.inference.ranking import RankedModel, all_forms, rank_models, with_fewer_of_its_parts
from workbench.stats.models.families import WEIBULL
from workbench.stats.models.part_families import family_names, part_families, with_family_words
from workbench.stats.nonparametric.sample import Sample

MAX_MODES = 12


def spec_key(spec: FitSpec) -> str:
    """Names a model of the ranking in saved settings."""
    kind = MODEL_KINDS[spec.model]
    if spec.by_mode:
        return "-".join(("modes", *spec.families))
    form = f"{kind.name}-{kind.part_count(spec)}" if kind.has_chosen_parts else kind.name
    return "-".join((form, *spec.families))


def spec_title(spec: FitSpec) -> str:
    kind = MODEL_KINDS[spec.model]
    title = "Competing labelled modes" if spec.by_mode else kind.title_with(kind.part_count(spec))
    return with_family_words(title, kind.part_families(spec))


def overlays(analysis: Analysis) -> list[FitOutcome]:
    wanted, rows = analysis.settings.style.overlays, analysis.get(RANKING) or ()
    return [row.outcome for row in rows if row.outcome.result and spec_key(row.outcome.spec) in wanted]


def _each_mode(analysis: Analysis, progress: Progress) -> dict[str, tuple[Sample, FitOutcome]]:
    """The model's own parts if they are the modes; otherwise a fit to each mode with the others suspended."""
    data, compound = analysis.dataset.life_data(), analysis.compound
    # Each mode's sample is censored by the other modes.
    method = MLE if analysis.method.gives_bound or METHODS[analysis.settings.fit.method] is AUTO else analysis.method
    spec, found = FitSpec((analysis.kind.family or WEIBULL).name, method), {}
    for label in data.failure_modes[:MAX_MODES]:
        sample = replace(analysis.need(SAMPLE), data=data.only_mode(label))
        if compound and label in compound.labels:
            part = compound.parts[compound.labels.index(label)]
            found[label] = sample, FitOutcome(spec, FitResult(sample, Estimate(part, method, len(part.parameters))))
        elif analysis.result and analysis.kind.family and label == analysis.settings.fit.mode:
            found[label] = sample, FitOutcome(spec, analysis.result)
        else:
            found[label] = sample, try_fit(sample, spec, progress)
    return found


def _memberships(analysis: Analysis, progress: Progress) -> Floats:
    """For each part (first axis) and each row of the sheet, the probability that the part caused its failures."""
    data, model = analysis.need(SAMPLE).data, analysis.compound
    assert model
    time, start = data.time[data.failed], data.watched_start[data.failed]
    low = np.where(data.state[data.failed] == INTERVAL, start, time)
    zero = (time == 0) & ~data.negative.any()
    high = np.where(zero, analysis.need(SAMPLE).positive.first_failure, time)
    shares = np.full((len(model.parts), len(analysis.dataset.sheet)), np.nan)
    shares[:, data.row[data.failed]] = model.shares(np.where(zero, -np.inf, low), high)
    return shares


def suggestions(analysis: Analysis, parts: int, progress: Progress) -> tuple[tuple[float, ...], ...]:
    if analysis.has_stress:
        raise WorkbenchError(
            "Parts cannot be suggested with a stress, since each would need a law of its own. Label the failure modes "
            "and fit one at a time, or split the data by level and take the Stress role away."
        )
    sample = analysis.need(SAMPLE)
    sample.data.require_failures()
    carried, fit = min(parts, max(parts_carried(sample.data.failures), 2)), analysis.settings.fit
    if any(family.logarithmic for family in part_families(carried, fit.families)):
        sample.data.require_not_negative("summation", has_parts=True)
    return suggest(sample, carried, progress, fit.max_shape, families=fit.families)


def _own_forms(analysis: Analysis) -> list[FitSpec]:
    """The ranking's own compound forms have Weibull parts, so the user's choice of other families joins them.

    So do its smaller forms, since a warning may name one of them as better supported.
    """
    spec, sample = analysis.spec, analysis.sample
    parts = len(sample.data.failure_modes) if sample and spec.by_mode else analysis.kind.part_count(spec)
    if not (analysis.kind.structure and (families := family_names(spec.families_of(parts)))):
        return []
    own = FitSpec(spec.model, MLE, parts=parts, max_shape=spec.max_shape, by_mode=spec.by_mode, families=families)
    return [own] if spec.by_mode else [own, *with_fewer_of_its_parts(own)]


def _has_failures(analysis: Analysis) -> bool:
    return bool(analysis.sample and analysis.sample.data.failures)


def _refined(analysis: Analysis) -> bool:
    model = analysis.compound
    return bool(
        model and len(model.parts) > 1 and not model.labels and analysis.need(FIT).estimate.method.by_likelihood
    )


def _ranking_inputs(a: Analysis) -> object:
    if a.has_stress:
        data = a.get(STRESS_DATA)
        return (data, a.use, held_coefficients(a.dataset.sheet)) if data and data.data.failures else None
    return (a.sample, a.settings.fit.max_shape, _own_forms(a)) if _has_failures(a) else None


def _rank(analysis: Analysis, progress: Progress) -> tuple[RankedModel, ...]:
    if analysis.has_stress:
        return rank_with_stress(analysis, progress)
    sample, support = analysis.need(SAMPLE), analysis.get(SUPPORT)
    forms = [*all_forms(sample, analysis.settings.fit.max_shape), *_own_forms(analysis)]
    return rank_models(sample, forms, progress, support.tried if support else ())


RANKING = Stage("Fitting every model", _ranking_inputs, _rank, routine=False)
MODES = Stage(
    "Fitting each mode",
    lambda a: (
        (a.sample, a.spec, a.settings.fit.method, a.result)
        if a.sample and a.settings.style.show_modes and not a.has_stress and FIT in a.outcomes
        else None
    ),
    _each_mode,
    lambda a: a.kind.family is not None and a.work_size <= min(SMALL, largest_quick_fit(a.kind, a.spec)),
    routine=False,
)
MEMBERSHIPS = Stage(
    "Assigning failures", lambda a: a.result if _refined(a) else None, _memberships, unless_large, routine=False
)
