"""Notes on the confidence bounds: which were given, why, and where they are open."""

from collections.abc import Iterator

from workbench.analysis.analysis import Analysis
from workbench.analysis.checks import has_too_few_failures, likelier_fit
from workbench.analysis.uncertainty import BOUNDS, PARAMETER_BOUNDS, RESAMPLES, bounds_kind, estimates_gamma
from workbench.notes import Note, warning
from workbench.stats.inference.confidence.bounds import BOUNDS_TITLES
from workbench.stats.inference.fit_result import FitResult
from workbench.stats.models.parameters import symbol


def on_bounds(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    yield from _on_kind(analysis, result)
    yield from _on_resamples(analysis)
    if problem := analysis.why_not(BOUNDS):
        yield warning("no-bounds", problem)
    found = analysis.get(PARAMETER_BOUNDS) or {}
    sides = analysis.settings.fit.sides
    if loose := [symbol(name) for name, interval in found.items() if interval.is_open(sides)]:
        yield warning(
            "undetermined",
            f"The data cannot pin down {', '.join(loose)}. A bound that they cannot give is shown as “open”. Hold a "
            "value that you trust, or use a simpler model.",
        )


def _on_kind(analysis: Analysis, result: FitResult) -> Iterator[Note]:
    asked, kind, estimate = analysis.settings.fit.bounds, bounds_kind(analysis), result.estimate
    if asked in ("fisher", "likelihood") and kind == "bootstrap":
        cause = "need the method Maximum likelihood"
        if result.kind.is_on_boundary(estimate):
            edge = "ends at a limit" if result.kind.ends_at_limit else "starts at the first failure"
            cause = f"do not hold for a model that {edge}"
        yield Note("bootstrap-used", f"{BOUNDS_TITLES[asked].capitalize()} bounds {cause}, so these are by bootstrap.")
    if asked == "fisher" and kind == "likelihood":
        yield Note("likelihood-used", "Fisher bounds do not hold where λ runs off, so these are by likelihood ratio.")
    if asked == "bootstrap" and kind == "likelihood":
        yield Note("likelihood-used", "The bootstrap needs levels of stress, so these are likelihood-ratio bounds.")
    if asked != "none" and kind is None and not (estimate.method.gives_bound or has_too_few_failures(analysis)):
        text = "Every parameter is held, so there are no bounds. Release one to get them."
        if estimate.free_count:
            text = "Bootstrap bounds would be slow for this fit, so they wait to be chosen (--bounds bootstrap)."
        yield Note("no-bounds", text)
    if kind == "fisher" and estimates_gamma(result):
        text = "With γ estimated, Fisher bounds can run far too narrow. Likelihood-ratio bounds are safer."
        yield Note("fisher-with-gamma", text, "info" if asked == "auto" else "warning")
    if kind == "bootstrap" and estimate.graphical:
        yield warning(
            "cuts-as-given",
            "Bootstrap bounds on drawn lines take the cuts as given. Where parts overlap they share the lines' bias, "
            "and often miss the true values. Likelihood-ratio bounds do not (--bounds likelihood).",
        )
    elif kind and kind != "bootstrap" and analysis.get(BOUNDS) and likelier_fit(analysis):
        yield Note(
            "bounds-by-likelihood",
            "The bounds and the band come from the maximum-likelihood fit of the same form. They are bounds on the "
            "true values, and need not contain the values from the lines.",
        )


def _on_resamples(analysis: Analysis) -> Iterator[Note]:
    if problem := analysis.why_not(RESAMPLES):
        yield warning("no-bootstrap", problem)
    resamples = analysis.get(RESAMPLES)
    if resamples and len(resamples.models) < 0.95 * resamples.asked:
        lost = resamples.asked - len(resamples.models)
        text = f"{lost} of {resamples.asked} resamples could not be fitted and are left out of the bootstrap."
        yield Note("resamples-lost", text, "warning" if lost > 0.2 * resamples.asked else "info")
