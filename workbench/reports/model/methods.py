"""The report's statement of the methods behind one analysis."""

import math
from collections.abc import Iterator

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.captions import TIE_TITLES, bounds_title
from workbench.analysis.checks import likelier_fit
from workbench.analysis.questions import burn_in_optimum
from workbench.analysis.uncertainty import BOUNDS, bounds_kind, p_value
from workbench.project.data.cell_text import plain_precision
from workbench.reports.document import Block, Formula, Text
from workbench.reports.stress.section import stress_methods
from workbench.reports.subject import Subject
from workbench.stats.inference.confidence.bounds import SpanningBounds

_RANKS = {
    "benard": "Benard's median rank",
    "exact": "the median of Beta(r, N − r + 1)",
    "mean": "the mean rank",
    "km": "the middle of the Kaplan-Meier step",
}
_RANK_FORMULAS = {
    "benard": Formula((r"F = \dfrac{r - 0.3}{N + 0.4}",)),
    "mean": Formula((r"F = \dfrac{r}{N + 1}",)),
}
_TESTING = r"C_{\mathrm{time}} \int_{0}^{b} R(t)\,dt + C_{\mathrm{loss}}\ F(b)"
_BURN_IN_COST = Formula(
    (rf"\dfrac{{{_TESTING}}}{{R(b)}}", r"+\ C_{\mathrm{failure}} \left[1 - \dfrac{R(b + m)}{R(b)}\right]")
)
_SERVICE = r"C_{\mathrm{replacement}}\ R(T) + C_{\mathrm{failure}}\ [F(T) - F(b)]"
_COST_RATE = Formula((rf"\dfrac{{{_TESTING} + {_SERVICE}}}{{\int_{{b}}^{{T}} R(t)\,dt}}",))
_BOUNDS = {
    "fisher": "from the observed information, on scales that keep each value in range",
    "likelihood": "the extremes over all models within χ² (1 degree of freedom) of the best",
    "bootstrap": (
        "from seeded data sets simulated from the model, censored and grouped like the real one, "
        "and fitted the same way"
    ),
}


def _methods(analysis: Analysis) -> Iterator[str | Formula]:
    result, settings, kind = analysis.need(FIT), analysis.settings, bounds_kind(analysis)
    data, plotted = result.sample.data, [sample.steps for sample in analysis.plotted_samples]
    overlapping = any(steps.overlapping for steps in plotted)
    adjusted = ""
    if overlapping:
        adjusted = " Ranks come from Turnbull's estimate."
    elif data.late_units and settings.fit.ranks != "km":
        adjusted = " Ranks are product-limit estimates, as in Johnson's method."
    elif data.suspensions and settings.fit.ranks != "km":
        adjusted = " Ranks are adjusted for suspensions by Johnson's method."
    ties = TIE_TITLES[settings.fit.ties]
    if overlapping or (data.has_intervals and all(steps.grouped.all() for steps in plotted)):
        ties = "one point at the end of each interval"
    elif data.has_intervals:
        ties += " and one at the end of each interval"
    adjusted += " Each stress level is ranked by itself." if analysis.plotted_levels else ""
    steps = result.sample.steps
    said = f"Points are plotted at {_RANKS[settings.fit.ranks]}, with {ties}.{adjusted}"
    if formula := _RANK_FORMULAS.get(settings.fit.ranks):
        yield from (f"{said} For rank r among N units:", formula)
    else:
        yield said
    if data.late_units:
        yield (
            "A unit that entered late joins the risk set after its entry, keeps that entry in a bootstrap, and has its "
            "likelihood term divided by the reliability there. Ranks and segment sizes are out of "
            f"{'' if analysis.plotted_levels else f'N = {steps.units:,.0f}, '}the fewest units that, starting "
            "together, could have supplied every risk set."
        )
    compound = analysis.compound
    if analysis.cuts:
        line = "line, on its family's paper" if compound and not compound.all_weibull else "Weibull line"
        yield (
            f"The points are cut into segments after {' and '.join(map(plain_precision, analysis.cuts))}. "
            "Each segment is ranked anew and "
            f"given its own {line}, and its weight is its share of the units (Starsman, 1970)."
            + (" Those lines are the start of the fit." if result.estimate.method.by_likelihood else "")
        )
    if compound and compound.earliest == -math.inf and not data.negative.any():
        yield "A part on a linear axis is not cut off at time 0: any lives before then count as failed when new."
    held = " Held parameters are taken as given." if settings.fit.held else ""
    yield f"Parameters are estimated by {result.estimate.method.description}.{held}"
    if analysis.has_stress:
        yield from stress_methods(analysis)
    if kind and analysis.get(BOUNDS):
        whose = (
            ", for the maximum-likelihood fit of this form" if kind != "bootstrap" and likelier_fit(analysis) else ""
        )
        if isinstance(analysis.need(BOUNDS), SpanningBounds):
            whose += ", widened to span the same bounds around the optimum nearest to the lines"
        yield f"{bounds_title(analysis)}: {_BOUNDS[kind]}{whose}. The model's form is assumed to be right."
    if result.ks:
        where = "on either side of each step"
        if steps.grouped.any():
            where = "at the ends of the intervals" + ("" if steps.grouped.all() else f" and {where} at an exact time")
        bootstrap = (
            " The bootstrap p-value repeats the censoring, the grouping and the fitting." if p_value(analysis) else ""
        )
        yield f"D is the largest gap between the model and the observed fraction failed, {where}.{bootstrap}"
    if burn_in_optimum(analysis):
        yield "The cheapest burn-in b minimises this cost for each unit shipped, over a first mission of length m:"
        yield _BURN_IN_COST
    if settings.questions.cost_failure and settings.questions.cost_planned:
        yield "With burn-in b, which may be 0, and retirement at age T, the cost per unit of time in service is"
        yield _COST_RATE


def method_blocks(subject: Subject) -> Iterator[Block]:
    return (Text(each, "bullet") if isinstance(each, str) else each for each in _methods(subject.analysis))
