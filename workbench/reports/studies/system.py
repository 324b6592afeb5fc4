"""The series system, in words and as a table."""

from collections.abc import Iterator

import numpy as np

from workbench.analysis.system import SystemResult, system_of
from workbench.formatting import in_unit, number, percent, with_unit
from workbench.plotting.system import draw_system
from workbench.reports.document import Block, Plot, Text
from workbench.reports.subject import Subject
from workbench.reports.table import Cell, Column, Table, exact, fixed, probability
from workbench.stats.models.series import superposed_confidence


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


def system_table(result: SystemResult) -> Table:
    rows: list[list[Cell]] = []
    if series := result.series:
        hazards = series.cumulative_hazards(result.system.target)
        with np.errstate(invalid="ignore"):
            shares = hazards / hazards.sum()
        for name, quantity, hazard, share in zip(result.names, series.quantities, hazards, shares, strict=True):
            rows.append([name, quantity, hazard, share, np.exp(-hazard)])
        rows.append(["System", sum(series.quantities), hazards.sum(), shares.sum(), np.exp(-hazards.sum())])
    columns = [Column("Part", None), Column("Quantity"), Column("Cumulative hazard", lambda value: number(value, 5))]
    columns += [
        Column("Share", lambda share: f"{share:.1%}"),
        Column("Reliability", lambda r: fixed(5)(r) if r < 0.9999 else probability(r)),
    ]
    return Table(
        f"Parts at {in_unit(exact(result.system.target), result.system.unit)}",
        columns,
        rows,
        len(rows) - 1 if rows else None,
    )


def system_blocks(subject: Subject) -> Iterator[Block]:
    if subject.project.system.parts:
        result, own = system_of(subject.project, subject.analyses), subject.project.labels.get("system")
        yield from map(Text, system_verdict(result))
        if result.series:
            yield system_table(result)
            yield Plot("Series system", lambda figure, theme: draw_system(figure, result, theme, own), 3.6)
