"""The stages that fit other models to the same data."""

from dataclasses import replace

import numpy as np

from workbench.analysis.analysis import FIT, SAMPLE, Analysis, Stage, unless_large
from workbench.analysis.effort import SMALL, largest_quick_fit
from workbench.progress import Progress
from workbench.stats.arrays import Floats
from workbench.stats.data.life_data import INTERVAL
from workbench.stats.estimation import mixtures
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.inference.goodness_of_fit import FitOutcome, try_fit
from workbench.stats.inference.ranking import rank_distributions, rival_models
from workbench.stats.models.families import WEIBULL
from workbench.stats.nonparametric.sample import Sample

MAX_MODES = 12


def spec_key(spec: FitSpec) -> str:
    """Names a rival in saved settings."""
    kind = MODEL_KINDS[spec.model]
    if spec.by_mode:
        return "modes"
    return f"{kind.name}-{kind.part_count(spec)}" if kind.has_chosen_parts else kind.name


def spec_title(spec: FitSpec) -> str:
    kind = MODEL_KINDS[spec.model]
    return "Competing labelled modes" if spec.by_mode else kind.title_with(kind.part_count(spec))


def overlays(analysis: Analysis) -> list[FitOutcome]:
    wanted = analysis.settings.style.overlays
    return [rival for rival in analysis.get(RIVALS) or () if rival.result and spec_key(rival.spec) in wanted]


def _each_mode(analysis: Analysis, progress: Progress) -> dict[str, tuple[Sample, FitOutcome]]:
    data, family = analysis.dataset.life_data(), analysis.kind.family or WEIBULL
    spec = FitSpec(family.name, MLE if analysis.method.gives_bound else analysis.method)
    samples = {
        label: replace(analysis.need(SAMPLE), data=data.only_mode(label)) for label in data.failure_modes[:MAX_MODES]
    }
    return {label: (sample, try_fit(sample, spec, progress)) for label, sample in samples.items()}


def _memberships(analysis: Analysis, progress: Progress) -> Floats:
    """For each part (first axis) and each row of the sheet, the probability that the part caused its failures."""
    data, model = analysis.need(SAMPLE).data, analysis.compound
    assert model
    time, start = data.time[data.failed], data.start[data.failed]
    low = np.where(data.state[data.failed] == INTERVAL, start, time)
    zero = time == 0
    high = np.where(zero, analysis.need(SAMPLE).positive.first_failure, time)
    shares = np.full((len(model.parts), len(analysis.dataset.sheet)), np.nan)
    shares[:, data.row[data.failed]] = model.shares(np.where(zero, -np.inf, low), high)
    return shares


def suggestions(analysis: Analysis, parts: int, progress: Progress) -> tuple[tuple[float, ...], ...]:
    sample = analysis.need(SAMPLE)
    sample.data.require_failures()
    sample.data.require_not_negative("summation")
    return mixtures.suggest(sample, parts, progress)


def _has_failures(analysis: Analysis) -> bool:
    return bool(analysis.sample and analysis.sample.data.failures)


def _refined(analysis: Analysis) -> bool:
    model = analysis.compound
    return bool(
        model and len(model.parts) > 1 and not model.labels and analysis.need(FIT).estimate.method.by_likelihood
    )


RANKING = Stage(
    "Fitting every distribution",
    lambda a: a.sample if _has_failures(a) else None,
    lambda a, progress: rank_distributions(a.need(SAMPLE), progress),
    routine=False,
)
RIVALS = Stage(
    "Fitting rival models",
    lambda a: (a.sample, a.given_cuts, a.settings.fit.max_shape) if _has_failures(a) else None,
    lambda a, progress: rival_models(a.need(SAMPLE), a.spec, progress),
    routine=False,
)
MODES = Stage(
    "Fitting each mode",
    lambda a: (
        (a.sample, a.settings.fit.model, a.settings.fit.method) if a.sample and a.settings.style.show_modes else None
    ),
    _each_mode,
    lambda a: a.kind.family is not None and a.work_size <= min(SMALL, largest_quick_fit(a.kind, a.spec)),
    routine=False,
)
MEMBERSHIPS = Stage(
    "Assigning failures", lambda a: a.result if _refined(a) else None, _memberships, unless_large, routine=False
)
LIKELIEST_WEIBULL = Stage(
    "Fitting the single Weibull",
    lambda a: a.sample if a.compound and not a.compound.labels else None,
    lambda a, _: try_fit(a.need(SAMPLE), FitSpec(WEIBULL.name, MLE)),
    unless_large,
)
