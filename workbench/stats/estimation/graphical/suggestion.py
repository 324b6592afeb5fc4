"""Suggested lines: splits that follow the likeliest sound mixture, and from which Refine reaches it."""

from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import counted
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats, Ints
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.graphical.segments import failures_by_part, fit_segments
from workbench.stats.estimation.graphical.split_search import SplitSearch
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.mixtures.best_fit import best_fit
from workbench.stats.estimation.mixtures.refinement import refine
from workbench.stats.estimation.mixtures.stacked_data import origin_before
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import FAILURES_A_PARAMETER, MAX_SHAPE, Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.structures import SUMMATION
from workbench.stats.nonparametric.sample import Sample

_OFFERED = 5
_MOST_REFINED, _MOST_REFINED_IF_LARGE, _LARGE = 60, 8, 5000  # splits; distinct failure times
_REACHED, _ABOUT_AS_LIKELY = 0.02, 2.0  # log-likelihood
_CLOSE, _MUCH_WORSE = 1.0, 5.0  # log-likelihood of a refined model; merit of the lines' own model
_LEAST_SHARE = 0.4  # of a part's failures; a segment with fewer is a sliver of it


def failures_needed(parts: int, held: int = 0) -> int:
    return FAILURES_A_PARAMETER * (3 * parts - 1 - held)


def parts_carried(failures: float) -> int:
    """The most parts for which there are enough failures to give bounds."""
    return max((parts for parts in (2, 3, 4) if failures >= failures_needed(parts)), default=1)


def fewer_parts_text(failures: float, asked: int) -> str:
    return (
        f"{asked} parts need at least {failures_needed(asked)} failures, two for each parameter, and the data have "
        f"{failures:,.0f}. So {parts_carried(failures)} are suggested."
    )


def suggest(
    sample: Sample,
    parts: int,
    progress: Progress = no_progress,
    max_shape: float = MAX_SHAPE,
    held: int = 0,
    families: tuple[str, ...] = (),
) -> tuple[tuple[float, ...], ...]:
    """Cuts for `parts` segments: the best first, then up to four clearly different runners-up."""
    spec = FitSpec(SUMMATION.name, MLE, parts=parts, max_shape=max_shape, families=families)
    own = spec.families_of(parts)
    # The splits are laid out along ln time, but parts on linear axes fit alike wherever the clock starts.
    is_linear = sample.data.failures and not any(family.logarithmic for family in own)
    moved = _counted_from(sample, origin_before(sample.positive)) if is_linear else sample
    _require_enough(moved, parts, held + sum(not family.sigma_name for family in own))
    found = _suggest(moved, spec, progress)
    return tuple(tuple(sample.steps.time[np.searchsorted(moved.steps.time, cuts)].tolist()) for cuts in found)


def _suggest(sample: Sample, spec: FitSpec, progress: Progress) -> tuple[tuple[float, ...], ...]:
    progress(0.0)
    splits = SplitSearch(sample, spec.families_of(spec.parts))
    candidates = splits.leaders()
    try:
        likeliest = best_fit(sample.positive, spec, progress)
    except WorkbenchError:
        return tuple(map(splits.cuts, splits.distinct(candidates)[:_OFFERED]))
    for mixture in (likeliest.model, *likeliest.rivals):
        candidates += splits.following(_caused(sample, mixture), _LEAST_SHARE)
    ranked = splits.by_merit(candidates)
    best = _choose(sample, spec, splits, [*ranked, *splits.spread(_MOST_REFINED)], likeliest, progress)
    least = _LEAST_SHARE / 2 * _caused(sample, likeliest.model).sum(axis=1).min()
    runners_up = [split for split in ranked if splits.failures(split).min() >= least]
    return tuple(map(splits.cuts, splits.distinct([best, *runners_up])[:_OFFERED]))


def _counted_from(sample: Sample, origin: float) -> Sample:
    if not origin:
        return sample
    data = sample.data
    start = np.where((data.start == 0) & ~data.negative.any(), -np.inf, data.start - origin)
    entry = np.where(data.late, data.entry - origin, np.nan)
    return replace(sample, data=replace(data, time=data.time - origin, start=start, entry=entry))


def _choose(
    sample: Sample, spec: FitSpec, splits: SplitSearch, candidates: list[Ints], likeliest: Estimate, progress: Progress
) -> Ints:
    """The first split that Refine takes to the likeliest fit; failing that, the first that ends about as likely."""
    top = likeliest.model.log_likelihood(sample.positive)
    # An optimum that rests on a handful of failures is no better a guide than another about as likely.
    is_doubtful = likeliest.collapsed or any(note.code == "thin-part" for note in likeliest.notes)
    close: Ints | None = None
    judged: list[tuple[tuple[bool, float], Ints]] = []
    for split in candidates[: _MOST_REFINED_IF_LARGE if sample.steps.time.size > _LARGE else _MOST_REFINED]:
        progress(0.9)
        if close is not None and splits.merit(split) < splits.merit(close) - _MUCH_WORSE:
            continue  # so small a gain is not worth lines that fit the points badly
        if not (refined := _refined(sample, spec, splits.cuts(split))):
            continue
        least = np.maximum(_LEAST_SHARE * _caused(sample, refined.model).sum(axis=1), 2.5)
        is_sliver = bool((splits.failures(split) < least).any())
        shortfall = top - refined.model.log_likelihood(sample.positive)
        reaches = shortfall < _REACHED and not refined.collapsed
        if not is_sliver and (reaches or (is_doubtful and shortfall < _ABOUT_AS_LIKELY and _is_bathtub(refined.start))):
            return split
        if close is None and not is_sliver and shortfall < _CLOSE:
            close = split
        judged.append(((is_sliver, max(shortfall, _ABOUT_AS_LIKELY)), split))
    if close is not None:
        return close
    return min(judged, key=lambda each: each[0])[1] if judged else candidates[0]


def _is_bathtub(lines: Distribution | None) -> bool:
    assert isinstance(lines, Compound)
    first, *middle, last = (
        part.slope if part.family.sigma_name == "beta" else float(part.weibull_slope(part.quantile(0.5)))
        for part in lines.parts
    )
    return first < 1 and last > 2 and all(first < slope < min(last, 2) for slope in middle)


def _require_enough(sample: Sample, parts: int, held: int) -> None:
    if parts not in (2, 3, 4):
        raise WorkbenchError("Lines can be suggested for 2, 3 or 4 subpopulations. Choose one of those.")
    plotted = int(np.count_nonzero(sample.steps.time > 0))
    if plotted < 2 * parts:
        raise WorkbenchError(
            f"{parts} lines need {2 * parts} distinct failure times after 0, two for each, and the data have "
            f"{counted(plotted, 'such time')}. Add failures, or use fewer lines."
        )
    if sample.data.failures < failures_needed(parts, held):
        raise WorkbenchError(
            f"No lines are suggested: {parts} parts need at least {failures_needed(parts, held)} failures, two for "
            f"each parameter, and the data have {sample.data.failures:,.0f}. Use a single distribution, or place the "
            "cuts yourself on physical grounds (--split)."
        )


def _caused(sample: Sample, mixture: Distribution) -> Floats:
    """For each part, earliest median first, the failures that it is expected to have caused at each step."""
    assert isinstance(mixture, Compound)
    order = np.argsort([float(part.quantile(0.5)) for part in mixture.parts])
    return failures_by_part(sample, mixture)[order]


def _refined(sample: Sample, spec: FitSpec, cuts: tuple[float, ...]) -> Estimate | None:
    drawn = replace(spec, cuts=cuts)
    try:
        start = fit_segments(sample, drawn).model
        assert isinstance(start, Compound)
        return refine(sample.positive, start, drawn)
    except WorkbenchError:
        return None
