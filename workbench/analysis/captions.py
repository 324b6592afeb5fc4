"""The short statements of what was fitted, how, and to what."""

from workbench.analysis.analysis import STRESS_FIT, Analysis
from workbench.analysis.left_out import left_out_words
from workbench.analysis.stress.reach import at_use, reach_caption
from workbench.analysis.uncertainty import BOUNDS, bounds_kind
from workbench.formatting import counted, in_unit, named, number, percent, uncapitalised
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.model_kinds import MODEL_KINDS
from workbench.stats.inference.confidence.bounds import BOUNDS_TITLES
from workbench.stats.inference.ranking import RankedModel
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import LocationScale
from workbench.stats.models.parameters import symbol
from workbench.stats.models.part_families import with_family_words

RANK_TITLES = {
    "benard": "Benard ranks",
    "exact": "Exact median ranks",
    "mean": "Mean ranks",
    "km": "Kaplan-Meier ranks",
}
TIE_TITLES = {"each": "a point for each tie", "highest": "ties at their top rank"}


def counts_of(data: LifeData) -> str:
    suspended = f", {data.suspensions:,.0f} suspended" if data.suspensions else ""
    late = f", {data.late_units:,.0f} entered late" if data.late_units else ""
    return f"{counted(data.units, 'unit')}, {data.failures:,.0f} failed{suspended}{late}"


def time_title(analysis: Analysis) -> str:
    """For an axis or a column of the sample's ages, which with a stress are not those that were recorded."""
    return in_unit(f"Equivalent age{at_use(analysis)}" if analysis.has_stress else "Time", analysis.dataset.unit)


def model_title(model: Distribution) -> str:
    families = model.families if isinstance(model, Compound) else ()
    return with_family_words(MODEL_KINDS[model.name].title_with(len(families)), families)


def parameter_list(model: Distribution, digits: int = 0) -> str:
    digits = digits or _digits(model)
    return ", ".join(f"{symbol(name)} = {number(value, digits)}" for name, value in model.parameters.items())


def _digits(model: Distribution) -> int:
    """Data in a very narrow range need more digits to show anything."""
    narrow = isinstance(model, LocationScale) and model.family.logarithmic and model.sigma < 0.002
    return 7 if narrow else 4


def method_title(analysis: Analysis) -> str:
    if not analysis.result:
        return analysis.method.title
    estimate, held = analysis.result.estimate, analysis.settings.fit.held
    shapes = [name for name in estimate.model.parameters if not name.startswith("weight")]
    weights_estimated = estimate.method.by_likelihood and estimate.free_count > 0
    if held and all(name in held for name in shapes) and not weights_estimated:
        return "Held parameters"
    title = estimate.method.title
    if estimate.graphical:
        title = f"Graphical method ({uncapitalised(title)})"
    names = list(map(symbol, held))
    if fit := analysis.get(STRESS_FIT):
        given = zip(fit.data.stresses, fit.spec.coefficients, strict=True)
        names += [stress.law.coefficient_title.lower() for stress, value in given if value is not None]
    if names:
        title += f", {', '.join(names)} held"
    return title


def data_caption(analysis: Analysis, with_use_level: bool = True) -> list[str]:
    sample, settings = analysis.sample, analysis.settings
    if not sample:
        return []
    plotted = [each.steps for each in analysis.plotted_samples]
    overlapping = any(steps.overlapping for steps in plotted)
    ranks = RANK_TITLES[settings.fit.ranks] + (" on Turnbull's estimate" if overlapping else "")
    if any(steps.has_exact_ties for steps in plotted) and not overlapping:
        ranks += f", {TIE_TITLES[settings.fit.ties]}"
    if len(plotted) > 1 and any(steps.is_conditional for steps in plotted):
        ranks += ", given survival to a level's first entry"
    elif sample.steps.is_conditional:
        ranks += f", given survival to {number(sample.steps.since)}"
    mode = [named("mode", settings.fit.mode)] if settings.fit.mode else []
    return [
        ranks,
        counts_of(sample.data) + (" (intervals)" if sample.data.has_intervals else ""),
        *mode,
        *([f"results {reach_caption(analysis)}"] if analysis.has_stress and with_use_level else []),
        *left_out_words(analysis.dataset.sheet),
    ]


def caption(analysis: Analysis, with_use_level: bool = True) -> str:
    """The method, the rank rule and the counts, which every result and plot states."""
    return " · ".join([method_title(analysis), *data_caption(analysis, with_use_level)])


def bounds_title(analysis: Analysis) -> str:
    settings, kind = analysis.settings, bounds_kind(analysis)
    if kind is None or analysis.why_not(BOUNDS):
        return ""
    side = {"two": "bounds", "lower": "lower bound", "upper": "upper bound"}[settings.fit.sides]
    return f"{percent(settings.fit.confidence, 5)} {BOUNDS_TITLES[kind]} {side}"


def negative_lives(row: RankedModel) -> str:
    """A sentence, with a space before it, on a ranked model that has units failing before time 0."""
    if not row.before_zero:
        return ""
    return f" That model has {percent(row.before_zero, 2)} of the units failed before time 0."
