"""Verdicts in words: on the fit, on its rivals, between data sets and on a system."""

from workbench.analysis.alternatives import RANKING, RIVALS, spec_title
from workbench.analysis.analysis import FIT, SAMPLE, SINGLE, Analysis
from workbench.analysis.comparison import Comparison
from workbench.analysis.system import SystemResult
from workbench.analysis.uncertainty import RESAMPLES, p_value, wants_p_value
from workbench.formatting import number, percent, with_unit
from workbench.reports.data_tables import best_rival
from workbench.stats.inference.kolmogorov import critical_value
from workbench.stats.models.series import superposed_confidence


def ks_headline(analysis: Analysis) -> str:
    """One line. It follows the bootstrap once there is one."""
    result, critical, p, alpha = (
        analysis.need(FIT),
        analysis.ks_critical,
        p_value(analysis),
        analysis.settings.fit.alpha,
    )
    if not result.ks or result.estimate.method.gives_bound:
        return "KS does not apply to a Weibayes bound."
    d, level = result.ks[0], percent(alpha)
    against = f" {'≤' if d <= critical else '>'} {_distance(critical)}" if critical else ""
    if p is not None:
        return (
            f"KS: D = {_distance(d)}{against}; bootstrap p = {number(p, 2)}. "
            f"{'Rejected' if p <= alpha else 'Not rejected'} at {level}."
        )
    if critical:
        return (
            f"KS: D = {_distance(d)}{against}. "
            f"{'Not rejected' if d <= critical else 'Rejected'} at {level} by the table."
        )
    waiting = " It is under way." if wants_p_value(analysis) and analysis.awaits(RESAMPLES) else ""
    return f"KS: D = {_distance(d)}. With censoring, only the bootstrap gives a verdict.{waiting}"


def _distance(d: float) -> str:
    return f"{d:.3f}" if d >= 0.01 else number(d, 2)


def ks_verdict(analysis: Analysis) -> list[str]:
    result, critical, p, alpha = (
        analysis.need(FIT),
        analysis.ks_critical,
        p_value(analysis),
        analysis.settings.fit.alpha,
    )
    if not result.ks or result.estimate.method.gives_bound:
        return [ks_headline(analysis)]
    (d, at), level, resamples = result.ks, percent(alpha), analysis.get(RESAMPLES)
    gap = f"The largest gap is D = {number(d, 3)}, at {with_unit(at, analysis.dataset.unit)}."
    single = analysis.get(SINGLE)
    if single and single.result and single.result.ks:
        gap += f" A single Weibull has D = {number(single.result.ks[0], 3)}."
    said = [gap]
    if p is not None and resamples:
        outcome = "The model is rejected" if p <= alpha else "The model is not rejected"
        meaning = (
            "the data stray further from it than chance explains"
            if p <= alpha
            else "the data are consistent with it, which does not prove it"
        )
        known = " Held parameters count as known in advance." if analysis.settings.fit.held else ""
        said.append(
            f"{outcome} at the {level} level: {meaning} (bootstrap p = {number(p, 2)}, "
            f"{len(resamples.models):,} resamples).{known}"
        )
    if critical:
        said.append(
            f"By the table, D is {'within' if d <= critical else 'above'} the critical value "
            f"{number(critical)}, so the "
            f"model is {'accepted' if d <= critical else 'rejected'} at {level}. That value assumes a model fixed in "
            "advance and flatters a fitted one"
            + (", so go by the bootstrap." if p is not None else "; the bootstrap allows for the fitting.")
        )
    else:
        cause, estimate = (
            ("overlapping intervals", "Turnbull's estimate")
            if result.sample.steps.overlapping
            else ("suspensions", "Kaplan-Meier")
        )
        said.append(
            f"With {cause}, D is measured against {estimate}. The table assumes that every life was observed, so its "
            "verdict does not apply; only the bootstrap gives one."
        )
    return said


def rivals_verdict(analysis: Analysis) -> str:
    rivals, order = analysis.need(RIVALS), best_rival(analysis)
    ranked = [
        (spec_title(rivals[place].spec), result.bic or 0.0) for place in order if (result := rivals[place].result)
    ]
    if not ranked:
        return "None of these models can be fitted soundly to the data."
    (best, lowest), close = ranked[0], [title for title, bic in ranked[1:] if bic - ranked[0][1] < 2]
    said = (
        "By BIC the data support a single Weibull and no more parts."
        if best == "Weibull"
        else f"By BIC the data best support: {best}."
    )
    if close:
        return f"{said} They cannot tell it from: {'; '.join(close)}."
    if len(ranked) > 1:
        lead = ranked[1][1] - lowest
        said += f" It leads the next ({ranked[1][0]}) by {lead:.1f}, {'strong' if lead >= 6 else 'modest'} evidence."
    return said


def ranking_verdict(analysis: Analysis) -> str:
    ranked = [(spec_title(c.outcome.spec), c.aicc) for c in analysis.need(RANKING) if c.aicc is not None]
    if not ranked:
        return "There are too few units to rank the distributions by AICc."
    close = [title for title, aicc in ranked[1:] if aicc - ranked[0][1] < 2]
    rest = f"The data cannot tell it from: {'; '.join(close)}." if close else "No other comes within 2."
    best, critical = (
        analysis.need(RANKING)[0].outcome.result,
        critical_value(round(analysis.need(SAMPLE).data.failures), 0.05),
    )
    if best and best.ks and best.ks[0] > critical:
        rest = f"Even so it fits poorly (D = {_distance(best.ks[0])}), so try a compound model under Rivals."
    return f"Best by AICc: {ranked[0][0]}. {rest}"


def comparison_verdict(comparison: Comparison) -> list[str]:
    left_out = [
        f"{c.analysis.dataset.name} is left out. {c.outcome.problem}"
        for c in comparison.compared_sets
        if not c.outcome.result
    ]
    if not (test := comparison.test):
        return [comparison.problem, *left_out]
    fitted = [(c.analysis.dataset, c.outcome.result) for c in comparison.compared_sets if c.outcome.result]
    figures = (
        f"likelihood ratio χ² = {number(test.statistic, 3)}, {test.freedom} degrees of freedom, p = {number(test.p, 2)}"
    )
    if test.p <= comparison.alpha:
        said = f"The data sets differ at the {percent(comparison.alpha)} level ({figures})."
        b10, median = (max(fitted, key=lambda each: float(each[1].model.quantile(q)))[0].name for q in (0.1, 0.5))
        said += f" {b10} has the longest B10 life" + (
            " and median life." if b10 == median else f", but {median} the longest median life."
        )
    else:
        said = (
            f"The data do not show a difference at the {percent(comparison.alpha)} level ({figures}). "
            "That is no proof that they are alike."
        )
    if min(result.sample.data.failures for _, result in fitted) < 10:
        said += " With under 10 failures in a set, this test finds a difference somewhat too readily."
    basis = (
        f"Each set is fitted here as a {comparison.family.title} by maximum likelihood, whatever its own settings, "
        f"with {percent(comparison.confidence, 5)} likelihood-ratio bounds on B10."
    )
    return [said, basis, *left_out]


def system_verdict(result: SystemResult) -> list[str]:
    if not (series := result.series):
        return [result.problem]
    system = result.system
    hazards = series.cumulative_hazards(system.target)
    said = (
        f"The system's reliability at {with_unit(system.target, system.unit)} is "
        f"{percent(float(series.reliability(system.target)), 5)}"
    )
    said += f" (cumulative hazard {number(float(hazards.sum()), 5)})."
    if 0 < hazards.sum() < float("inf"):
        said += (
            f" Part {result.names[int(hazards.argmax())]} weighs most, "
            f"with {percent(float(hazards.max() / hazards.sum()))}."
        )
    confidences = [part.confidence for part in system.parts if part.confidence]
    if len(confidences) < len(system.parts):
        return [said]
    return [
        said,
        f"Johnson's superposition of the parts' confidences gives {percent(superposed_confidence(confidences), 4)}. "
        "It is a rule of thumb, not a confidence bound.",
    ]
