"""Verdicts in words: on the fit and on its rivals."""

from workbench.analysis.alternatives import RANKING, spec_title
from workbench.analysis.analysis import SAMPLE, SINGLE, Analysis
from workbench.analysis.captions import negative_lives
from workbench.analysis.ks_test import KsTest, ks_test
from workbench.analysis.uncertainty import RESAMPLES, can_resample, wants_p_value
from workbench.formatting import counted, number, percent, with_unit
from workbench.stats.inference.ranking import DECISIVE_AICC


def ks_headline(analysis: Analysis) -> str:
    if not (test := ks_test(analysis)):
        return "KS does not apply to a Weibayes bound."
    said = f"KS{' of the residuals' if analysis.has_stress else ''}: D = {_distance(test.d)}"
    level = percent(test.alpha)
    if test.by_bootstrap and test.p is not None:
        outcome = "Rejected" if test.rejected else "Not rejected"
        return f"{said}, bootstrap p = {number(test.p, 2)}. {outcome} at {level}."
    if test.rejected and test.critical:
        return f"{said} > {_distance(test.critical)}. Rejected at {level}."
    return f"{said}. {_why_no_verdict(analysis, test)}"


def _why_no_verdict(analysis: Analysis, test: KsTest) -> str:
    if test.p is not None:
        return f"No verdict: {counted(test.resamples, 'resample')} cannot reject a model at {percent(test.alpha)}."
    if analysis.why_not(RESAMPLES):
        return "No verdict: the bootstrap did not finish."
    if not can_resample(analysis):
        return "No verdict: the bootstrap needs levels of stress."
    if wants_p_value(analysis):
        return "The verdict awaits the bootstrap."
    return "No verdict without the bootstrap p-value (--bootstrap 999)."


def _distance(d: float) -> str:
    return f"{d:.3f}" if d >= 0.01 else number(d, 2)


def _gap(analysis: Analysis, test: KsTest) -> str:
    age = with_unit(test.at, analysis.dataset.unit)
    return f"D = {number(test.d, 3)}, at {f'an equivalent age of {age}' if analysis.has_stress else age}"


def ks_summary(analysis: Analysis) -> tuple[str, str]:
    """The verdict, and the figures behind it."""
    if not (test := ks_test(analysis)):
        return ks_headline(analysis), ""
    figures = f"Largest gap {_gap(analysis, test)}"
    if test.rejected is None:
        return _why_no_verdict(analysis, test), f"{figures}."
    if test.by_bootstrap and test.p is not None:
        figures += f"; bootstrap p = {number(test.p, 2)}"
    elif test.critical:
        figures += f"; critical value {number(test.critical)}"
    outcome = "rejects" if test.rejected else "does not reject"
    return f"The KS test {outcome} this model at the {percent(test.alpha)} level.", f"{figures}."


def ks_verdict(analysis: Analysis) -> list[str]:
    if not (test := ks_test(analysis)):
        return [ks_headline(analysis)]
    gap = f"The largest gap is {_gap(analysis, test)}."
    single = analysis.get(SINGLE)
    if single and single.result and single.result.ks:
        gap += f" A single Weibull by the same method has D = {number(single.result.ks[0], 3)}."
    said = [gap]
    if test.by_bootstrap and test.p is not None:
        outcome = "not rejected at the {} level: the data are consistent with it, which does not prove it"
        if test.rejected:
            outcome = "rejected at the {} level: the data stray further from it than chance readily explains"
        known = " Held parameters count as known in advance." if analysis.settings.fit.held else ""
        said.append(
            f"The model is {outcome.format(percent(test.alpha))} (bootstrap p = {number(test.p, 2)}, "
            f"from {test.resamples:,} resamples).{known}"
        )
    elif test.rejected is None:
        said.append(_why_no_verdict(analysis, test))
    return [*said, _by_the_table(analysis, test)]


def _by_the_table(analysis: Analysis, test: KsTest) -> str:
    if analysis.has_stress:
        return (
            "With a stress, D compares the model with all the units at their equivalent ages at the use level. "
            "The table of critical values does not apply to those."
        )
    if test.critical is None:
        cause = "With suspensions, D is measured against Kaplan-Meier"
        if analysis.need(SAMPLE).data.late_units:
            estimate = "Turnbull's" if analysis.need(SAMPLE).steps.overlapping else "the product-limit"
            cause = f"With late entry, D is measured against {estimate} estimate"
        elif analysis.need(SAMPLE).steps.overlapping:
            cause = "With overlapping intervals, D is measured against Turnbull's estimate"
        return f"{cause}. The table of critical values assumes that every life was observed, so it does not apply."
    said = (
        f"D is {'within' if test.d <= test.critical else 'above'} the table's critical value at "
        f"{percent(test.alpha)}, {number(test.critical)}. That value assumes a model fixed in advance and flatters "
        "a fitted one"
    )
    if test.by_bootstrap:
        return f"{said}, so go by the bootstrap."
    return f"{said}, and even so it rejects this model." if test.rejected else f"{said}, so passing it says little."


def ranking_verdict(analysis: Analysis) -> str:
    rows = [row for row in analysis.need(RANKING) if row.standing == "ranked"]
    if not rows:
        return "No model can be fitted soundly to these data."
    leads = [(spec_title(row.outcome.spec), (row.bic or 0.0) - (rows[0].bic or 0.0)) for row in rows]
    said = f"The lowest BIC of the models tried: {leads[0][0]}.{negative_lives(rows[0])}"
    gains = [(row, rows[0].aicc - row.aicc) for row in rows if rows[0].aicc is not None and row.aicc is not None]
    if preferred := [(spec_title(row.outcome.spec), gain) for row, gain in gains if gain > DECISIVE_AICC]:
        title, gain = preferred[0]
        said += f" The data do not settle it: AICc prefers another ({title}) by {gain:.1f}."
    elif close := [title for title, lead in leads[1:] if lead < 2]:
        said += f" BIC cannot tell it from: {'; '.join(close)}."
        # BIC charges a parameter by all the units, so with few failures it can tie a form that fits clearly worse.
        if ahead := [(gain, title) for row, gain in gains if (title := spec_title(row.outcome.spec)) in close]:
            gain, title = max(ahead)
            said += f" Of these, AICc prefers {title} to it by {gain:.1f}." if gain >= 2 else ""
    elif len(leads) > 1:
        title, lead = leads[1]
        said += f" It leads the next ({title}) by {lead:.1f}, {'strong' if lead >= 6 else 'modest'} evidence."
    if analysis.has_stress:
        said += " Only the models that can take a stress are tried, each with its own fit of the law."
    best, critical = rows[0].outcome.result, analysis.ks_critical
    if best and best.ks and critical and best.ks[0] > critical:
        said += f" Even so, the KS test rejects it (D = {_distance(best.ks[0])})."
    return said
