"""The comparison of data sets, in words and as a table."""

from collections.abc import Iterator

from workbench.analysis.comparison import Comparison, compare
from workbench.formatting import counted, number, percent
from workbench.plotting.comparison import draw_comparison
from workbench.reports.document import Block, Plot, Text
from workbench.reports.subject import Subject
from workbench.reports.table import Cell, Column, Table
from workbench.stats.models.parameters import symbol


def comparison_verdict(comparison: Comparison) -> list[str]:
    left_out = [
        f"{c.analysis.dataset.name} is left out. {c.outcome.problem}"
        for c in comparison.compared_sets
        if not c.outcome.result
    ]
    if not (test := comparison.test):
        return [comparison.problem, *left_out]
    fitted = [(c.analysis.dataset, c.outcome.result) for c in comparison.compared_sets if c.outcome.result]
    figures = f"likelihood ratio {number(test.statistic, 3)}, p = {number(test.p, 2)}"
    if test.resamples:
        figures += f" from {test.resamples:,} simulated comparisons"
    else:
        figures += f" from χ² with {counted(test.freedom, 'degree')} of freedom"
    if test.p <= comparison.alpha:
        said = f"The data sets differ at the {percent(comparison.alpha)} level ({figures})."
        b10, median = (max(fitted, key=lambda each: float(each[1].model.quantile(q)))[0].name for q in (0.1, 0.5))
        said += f" {b10} has the longest estimated B10 life" + (
            " and median life." if b10 == median else f", but {median} the longest median life."
        )
    else:
        said = (
            f"The data do not show a difference at the {percent(comparison.alpha)} level ({figures}). "
            "That is no proof that they are alike."
        )
    if not test.resamples and min(result.sample.data.failures for _, result in fitted) < 10:
        said += " With under 10 failures in a set, this test finds a difference somewhat too readily."
    basis = (
        f"Each set is fitted here by maximum likelihood ({comparison.family.title}), whatever its own settings, "
        f"with {percent(comparison.confidence, 5)} likelihood-ratio bounds on B10."
    )
    return [said, basis, *left_out]


def comparison_table(comparison: Comparison) -> Table:
    names = comparison.family.parameter_names
    rows: list[list[Cell]] = []
    for compared in comparison.compared_sets:
        result, name = compared.outcome.result, compared.analysis.dataset.name
        if not result:
            rows.append([name, *[None] * (len(names) + 5)])
            continue
        data, b10 = result.sample.data, compared.b10
        ends = [float(b10.low[0]), float(b10.high[0])] if b10 else [None, None]
        rows.append(
            [
                name,
                data.units,
                data.failures,
                *result.model.parameters.values(),
                float(result.model.quantile(0.1)),
                *ends,
            ]
        )
    titles = ("Units", "Failures", *map(symbol, names), "B10", "Lower", "Upper")
    return Table(
        "Data sets", [Column("Data set", None), *map(Column, titles)], rows, styles={i: i for i in range(len(rows))}
    )


def comparison_blocks(subject: Subject) -> Iterator[Block]:
    comparison, own = compare(subject.project, subject.analyses), subject.project.labels.get("compare")
    if comparison.test:
        yield from map(Text, comparison_verdict(comparison))
        yield Plot("Data sets compared", lambda figure, theme: draw_comparison(figure, comparison, theme, own))
        yield comparison_table(comparison)
