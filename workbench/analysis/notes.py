"""What the user should know about a result."""

import math
from collections.abc import Iterator

from workbench.analysis.alternatives import LIKELIEST_WEIBULL
from workbench.analysis.analysis import Analysis
from workbench.analysis.captions import parameter_list
from workbench.analysis.questions import far_beyond_data
from workbench.analysis.uncertainty import PARAMETER_BOUNDS, RESAMPLES, bounds_kind
from workbench.formatting import counted, number, percent
from workbench.notes import Note
from workbench.stats.estimation.universal_fit import health_note
from workbench.stats.inference.bounds import BOUNDS_TITLES
from workbench.stats.inference.goodness_of_fit import FitResult
from workbench.stats.models.parameters import symbol
from workbench.stats.nonparametric.ranks import MAX_POINTS
from workbench.stats.nonparametric.sample import Sample


def notes_on(analysis: Analysis) -> tuple[Note, ...]:
    notes = list(_on_data(analysis, analysis.sample)) if analysis.sample else []
    if result := analysis.result:
        notes = [*result.estimate.notes, *notes, *_on_model(analysis, result), *_on_bounds(analysis, result)]
    return tuple(notes)


def _on_data(analysis: Analysis, sample: Sample) -> Iterator[Note]:
    data = sample.data
    if data.failures_at_zero and not analysis.kind.takes_negative_times:
        yield Note(
            "zero-time",
            f"{counted(data.failures_at_zero, 'failure')} at time 0: counted in N, the ranks and KS, marked at the "
            "left edge of a log axis, and left out of its regression. A likelihood takes it as failed by the "
            "smallest positive time.",
        )
    if sample.looks_grouped:
        yield Note(
            "looks-grouped",
            "The times are evenly spaced and carry counts, like a grouped table, but are read as exact. If they are "
            "the ends of intervals, switch to that (--grouped).",
        )
    if sample.steps.overlapping:
        yield Note("turnbull", "The intervals overlap, so the points are Turnbull's estimate.")
    if data.failures > MAX_POINTS and sample.points.weight.max() > 1:
        yield Note("ties-thinned", "Very long runs of tied failures are represented by evenly spaced, weighted points.")


def _on_model(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    data, estimate, model = result.sample.data, result.estimate, result.model
    if estimate.method.by_regression and estimate.free_count:
        heavy = data.suspensions > data.units / 2
        if heavy or result.sample.steps.overlapping or (data.has_intervals and not analysis.compound):
            cause = (
                f"{percent(data.suspensions / data.units)} of the units are suspended"
                if heavy
                else "The data hold intervals"
            )
            yield Note(
                "prefer-likelihood", f"{cause}, which regression uses poorly. Maximum likelihood is the better method."
            )
    limit = model.parameters.get("limit", math.inf)
    if limit < data.last_time * (1 - 1e-9):
        yield Note(
            "limit-below-data",
            f"The fitted limit, {number(limit)}, lies below the observed time {number(data.last_time)}: the model "
            "calls a life impossible that the data may hold. Maximum likelihood keeps the limit above every life.",
        )
    if result.kind.is_system_model:
        yield health_note(result.sample.points)
    if (unborn := float(model.fraction_failed(0))) > 1e-3 and not data.negative.any():
        yield Note(
            "before-zero",
            f"This model has {percent(unborn)} of the units failed before time 0. Do not rely on it for early life.",
        )
    if not estimate.method.gives_bound and data.failures < 2.5 * estimate.free_count:
        yield Note(
            "few-failures",
            f"{counted(data.failures, 'failure')} for {counted(estimate.free_count, 'parameter')} is thin evidence. "
            "Go by the bounds, not the estimates.",
        )
    if estimate.start and result.log_likelihood is not None:
        before = estimate.start.log_likelihood(result.sample.positive)
        yield Note(
            "refined",
            f"Refining took the log-likelihood from {before:,.2f} for the lines to {result.log_likelihood:,.2f}.",
        )
    if estimate.rivals:
        others = "; or ".join(parameter_list(rival) for rival in estimate.rivals[:2])
        yield Note(
            "other-optima",
            f"The search found {counted(len(estimate.rivals), 'other fit')} about as likely, "
            f"so these parts are not the only reading: {others}.",
        )
    single = analysis.get(LIKELIEST_WEIBULL)
    if single and single.result and single.result.bic and result.bic and single.result.bic < result.bic:
        yield Note(
            "not-supported",
            f"By BIC these data do not support so many parts: a single Weibull scores {single.result.bic:,.1f} against "
            f"{result.bic:,.1f}, and lower is better. Trust the parts only if you have physical grounds for them.",
        )
    questions = analysis.settings.questions
    far = [f"age {number(age)}" for age in questions.ages if far_beyond_data(analysis, age)]
    lives = model.quantile([p / 100 for p in questions.percents]) if questions.percents else ()
    far += [
        f"B{p:g}"
        for p, life in zip(questions.percents, lives, strict=True)
        if math.isfinite(life) and far_beyond_data(analysis, life)
    ]
    if far:
        yield Note(
            "extrapolated",
            f"Far beyond the data: {', '.join(far[:6])}. There the answer rests on the model's form alone.",
        )


def _on_bounds(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    asked, kind, estimate = analysis.settings.fit.bounds, bounds_kind(analysis), result.estimate
    if asked in ("fisher", "likelihood") and kind == "bootstrap":
        if estimate.method.by_likelihood:
            cause = "do not hold for a model that ends at a limit"
        else:
            cause = "need the method Maximum likelihood"
        yield Note("bootstrap-used", f"{BOUNDS_TITLES[asked].capitalize()} bounds {cause}, so these are by bootstrap.")
    if asked != "none" and kind is None and not estimate.method.gives_bound:
        if estimate.free_count:
            text = (
                "This fit takes bootstrap bounds, which would be slow here, "
                "so they wait to be chosen (--bounds bootstrap)."
            )
        else:
            text = "Every parameter is held, so there are no bounds. Release one to get them."
        yield Note("no-bounds", text)
    if kind == "fisher" and "gamma" in result.model.parameters and "gamma" not in estimate.fixed:
        yield Note(
            "fisher-with-gamma", "With γ estimated, Fisher bounds run narrow. Likelihood-ratio bounds are safer."
        )
    if kind and estimate.graphical:
        yield Note(
            "cuts-as-given",
            "These bounds take the cuts as given and allow for sampling only. Where subpopulations overlap, "
            "the graphical method is also biased; Refine is not.",
        )
    if problem := analysis.why_not(RESAMPLES):
        yield Note("no-bootstrap", problem)
    resamples = analysis.get(RESAMPLES)
    if resamples and len(resamples.models) < 0.95 * resamples.asked:
        lost = resamples.asked - len(resamples.models)
        yield Note(
            "resamples-lost",
            f"{lost} of {resamples.asked} resamples could not be fitted and are left out of the bootstrap.",
        )
    found = analysis.get(PARAMETER_BOUNDS) or {}
    if loose := [symbol(name) for name, ends in found.items() if math.isnan(ends.low[0]) and math.isnan(ends.high[0])]:
        yield Note(
            "undetermined",
            f"The data cannot pin down {', '.join(loose)}. Hold a value that you trust, or use fewer parts.",
        )
