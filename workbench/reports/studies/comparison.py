"""The comparison of data sets, in words and as tables."""

import math
from collections.abc import Iterator, Sequence

from workbench.analysis.captions import bounds_title, method_title, model_title, parameter_list
from workbench.analysis.comparison import ComparedSet, Comparison, checked_comparison, compare
from workbench.analysis.notes import notes_on
from workbench.analysis.questions import far_beyond_data
from workbench.formatting import counted, in_unit, number, percent, uncapitalised, with_article
from workbench.plotting.comparison import comparison_picture, contour_picture
from workbench.reports.document import Beside, Block, Text
from workbench.reports.model.tables import bound_cells, digits_for
from workbench.reports.subject import Subject
from workbench.reports.table import Cell, Column, Table, exact
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.parameters import symbol


def listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]


def comparison_headline(comparison: Comparison) -> str:
    if not (test := comparison.test):
        return "There is no test between the sets."
    return "The data sets differ." if test.p <= comparison.alpha else "The data do not show a difference."


def comparison_verdict(comparison: Comparison) -> str:
    if not (test := comparison.test):
        return comparison.problem
    figures = f"The likelihood-ratio test gives p = {number(test.p, 2)}"
    if test.resamples and test.p * (1 + test.resamples) < 1.5:
        figures += " or less"
    if test.p > comparison.alpha:
        return f"{figures}, above the {percent(comparison.alpha)} level. That is no proof that the sets are alike."
    return f"{figures}, significant at the {percent(comparison.alpha)} level. {_longest(comparison)}".strip()


def _longest(comparison: Comparison) -> str:
    """By the sets' own models. A Weibayes line is a bound and no estimate, so it cannot be ranked."""
    results = {each: result for each in comparison.compared_sets if (result := each.analysis.result)}
    has_bound = any(result.estimate.method.gives_bound for result in results.values())
    if has_bound or len(results) < max(len(comparison.compared_sets), 2):
        return ""

    def leader(fraction: float) -> str:
        lives = sorted((float(r.model.quantile(fraction)), each.analysis.dataset.name) for each, r in results.items())
        return lives[-1][1] if lives[-1][0] > lives[-2][0] else ""

    early, median = leader(comparison.percent / 100), leader(0.5)
    if not early:
        return ""
    longest = "longest" if len(results) > 2 else "longer"
    said = f"{early} has the {longest} estimated B{comparison.percent:g} life"
    return f"{said}, but {median} the {longest} median life." if median not in ("", early) else f"{said}."


def comparison_basis(comparison: Comparison) -> str:
    """How the test was made, and where it parts from the models on show."""
    if not (test := comparison.test):
        return ""
    source = f"χ² with {counted(test.df, 'degree')} of freedom"
    if test.resamples:
        source = f"{test.resamples:,} simulated comparisons"
    said = f"The test fits {with_article(comparison.family.title)} distribution to each set by maximum likelihood"
    tested = [each for each in comparison.compared_sets if each.outcome.result]
    if other := [each.analysis.dataset.name for each in tested if not each.is_tested_as_shown]:
        said += f", which is not how the plot and the table fit {listed(other)}"
    return f"{said}. Its statistic is {number(test.statistic, 3)}, and p comes from {source}."


def comparison_cautions(comparison: Comparison) -> list[str]:
    said, test, sets = [], comparison.test, comparison.compared_sets
    for each in sets:
        name = each.analysis.dataset.name
        if not comparison.shares_unit and each.analysis.result:
            continue  # there is no test for it to be left out of
        if not each.outcome.result:
            said.append(f"The test leaves out {name}. {each.outcome.problem}")
        elif not each.analysis.result:
            said.append(f"The plot leaves out {name}. {each.analysis.problem}")
    failures = [each.outcome.result.sample.data.failures for each in sets if each.outcome.result]
    if test and not test.resamples and min(failures) < 10:
        said.append("With under 10 failures in a set, this test finds a difference somewhat too readily.")
    if test and (compound := [each.analysis.dataset.name for each in sets if each.analysis.compound]):
        said.append(f"One distribution may suit {listed(compound)} poorly, and then p is only a rough guide.")
    if warned := [each.analysis.dataset.name for each in comparison.modelled if _has_warning(each)]:
        said.append(f"See the warnings on {listed(warned)}.")
    return said


def _has_warning(compared: ComparedSet) -> bool:
    return any(note.level == "warning" for note in notes_on(compared.analysis))


def lives_table(comparison: Comparison) -> Table:
    """The same figures as each set's result panel."""
    rows: list[list[Cell]] = []
    for each in comparison.compared_sets:
        analysis = each.analysis
        counts = (analysis.sample.data.units, analysis.sample.data.failures) if analysis.sample else (None, None)
        figures: list[Cell] = [None, None, None, ""]
        if analysis.result:
            life, bounds = each.b_life(comparison.percent)
            kind = "Weibayes lower bound" if analysis.result.estimate.method.gives_bound else bounds_title(analysis)
            remarks = [kind, "far beyond the data" if math.isfinite(life) and far_beyond_data(analysis, life) else ""]
            remarks.append("" if comparison.shares_unit else analysis.dataset.unit)
            figures = [life if math.isfinite(life) else "never", *bound_cells(analysis, bounds)]
            figures.append("; ".join(filter(None, remarks)))
        rows.append([analysis.dataset.name, *counts, *figures])
    digits = max((digits_for(each.analysis) for each in comparison.modelled), default=4)
    title = in_unit(f"B{comparison.percent:g} life", comparison.unit if comparison.shares_unit else "")
    columns = [Column("Data set", None), Column("Units", exact), Column("Failed", exact)]
    columns += [Column(each, lambda value: number(value, digits)) for each in (title, "Lower", "Upper")]
    return Table("Lives", [*columns, Column("Bounds", None)], rows, styles=_styles(comparison))


def models_table(comparison: Comparison) -> Table:
    """A model with parts has a row for each."""
    rows: list[list[Cell]] = []
    styles = {}
    for each in comparison.compared_sets:
        analysis, model = each.analysis, each.analysis.model
        fitted = f"{model_title(model)}, {uncapitalised(method_title(analysis))}" if model else None
        first, *others = _parameter_lines(model) if model else [None]
        styles[len(rows)] = each.style
        rows.append([analysis.dataset.name, fitted, first])
        rows += [["", "", line] for line in others]
    columns = [Column(title, None) for title in ("Data set", "Model and method", "Parameters")]
    return Table("Models", columns, rows, styles=styles)


def _parameter_lines(model: Distribution) -> list[str]:
    if not isinstance(model, Compound) or len(model.parts) == 1:
        return [parameter_list(model)]
    names = model.structure.weight_names(len(model.parts))
    weights = [f"{symbol(name)} = {number(model.parameters[name])}, " for name in names] + [""] * len(model.parts)
    parts = zip(model.part_names, weights, model.parts, strict=False)
    return [f"{name}: {weight}{parameter_list(part)}" for name, weight, part in parts]


def comparison_table(comparison: Comparison) -> Table:
    """The lives and the models side by side, for a window that is wider than a page."""
    lives, models = lives_table(comparison), models_table(comparison)
    beside, blank = dict(zip(models.styles, lives.rows, strict=True)), [""] * len(lives.columns)
    rows = [[*beside.get(place, blank), *model[1:]] for place, model in enumerate(models.rows)]
    return Table("Data sets compared", [*lives.columns, *models.columns[1:]], rows, styles=models.styles)


def _styles(comparison: Comparison) -> dict[int, int]:
    return {row: each.style for row, each in enumerate(comparison.compared_sets)}


def comparison_blocks(subject: Subject) -> Iterator[Block]:
    comparison = checked_comparison(compare(subject.project, subject.analyses))
    if comparison.test:
        yield Text(comparison_headline(comparison), "lead")
    yield Text(comparison_verdict(comparison))
    if len(comparison.compared_sets) < 2:
        return
    paper = comparison_picture(comparison)
    if cautions := comparison_cautions(comparison):
        yield Text(" ".join(cautions), "warning")
    yield subject.keyed(lives_table(comparison), paper)
    if len(comparison.modelled) > 1 and comparison.shares_unit:
        yield subject.plot("Data sets compared", paper, height=3.8)
    yield subject.keyed(models_table(comparison), paper)
    if not comparison.test:
        return
    basis = Text(comparison_basis(comparison))
    if any(each.contour for each in comparison.compared_sets):
        yield Beside((basis,), (subject.plot("Likelihood contours", contour_picture(comparison), height=2.8),))
    else:
        yield basis
