"""The series system, in words and as a table."""

import math
from collections.abc import Iterator

import numpy as np

from workbench.analysis.system import SystemResult, checked_system, system_of
from workbench.formatting import number, percent, with_unit
from workbench.plotting.system import system_picture
from workbench.reports.document import Block, Text
from workbench.reports.studies.comparison import listed
from workbench.reports.subject import Subject
from workbench.reports.table import Cell, Column, Table, fixed, probability
from workbench.stats.models.series import superposed_confidence

SYSTEM_BASIS = "The parts are taken to fail independently. The figures have no confidence bounds."


def system_figures(result: SystemResult) -> list[tuple[str, str]]:
    """The name and the value of the reliability, the B-life and the mean life."""
    system, series = result.system, result.series
    names = f"Reliability at {with_unit(system.target, system.unit, 10)}", f"B{system.percent:g} life", "Mean life"
    if not series:
        return [(name, "–") for name in names]
    lives = (with_unit(life, system.unit) if 0 < life < math.inf else "none" for life in (result.b_life, result.mean))
    return list(zip(names, (percent(float(series.reliability(system.target)), 5), *lives), strict=True))


def system_verdict(result: SystemResult) -> str:
    if not (series := result.series):
        return ""
    system, said = result.system, []
    hazards = series.cumulative_hazards(system.target)
    if 0 < hazards.sum() < math.inf and hazards.size > 1:
        weakest = [
            name for name, hazard in zip(result.names, hazards, strict=True) if hazard >= hazards.max() * (1 - 1e-9)
        ]
        share = f"{percent(float(hazards.max() / hazards.sum()))} of the cumulative hazard at the target time"
        if len(weakest) == 1:
            said.append(f"The weakest part is {weakest[0]}, with {share}.")
        else:
            said.append(f"{len(weakest)} parts are the weakest, each with {share}.")
    ever, unborn = series.fraction_failed([1e120, 0]).tolist()
    if math.isinf(result.b_life):
        said.append(f"There is no B{system.percent:g} life: only {percent(ever)} of the systems ever fail.")
    elif result.b_life <= 0:
        said.append(f"There is no B{system.percent:g} life: the parts' models fail {percent(unborn)} before time 0.")
    if math.isinf(result.mean):
        cause = "some systems never fail" if ever < 1 - 1e-15 else "reliability falls too slowly at great ages"
        said.append(f"There is no finite mean life, since {cause}.")
    elif result.mean <= 0:
        said.append("There is no mean life, since the parts' models put so many failures before time 0.")
    confidences = [part.confidence for part in system.parts if part.confidence]
    if len(confidences) == len(system.parts):
        superposed = percent(superposed_confidence(confidences), 4)
        said.append(
            f"Johnson's superposition of the parts' confidences gives {superposed}. "
            "It is a rule of thumb, not a confidence bound."
        )
    return " ".join(said)


def system_cautions(result: SystemResult) -> list[str]:
    said = []
    if result.bounded:
        said.append(f"A Weibayes lower bound stands for {listed(result.bounded)}, so the figures are pessimistic.")
    if result.extrapolated:
        said.append(f"The target time or the B-life lies far beyond the data of {listed(result.extrapolated)}.")
    if result.doubted:
        said.append(f"See the warnings on the data set behind {listed(result.doubted)}.")
    if result.series and result.b_life > 0 and (unborn := float(result.series.fraction_failed(0))) > 1e-3:
        said.append(f"The parts' models have {percent(unborn)} of the systems failed before time 0.")
    return said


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
    title = f"Parts at {with_unit(result.system.target, result.system.unit, 10)}"
    return Table(title, columns, rows, len(rows) - 1 if rows else None)


def system_blocks(subject: Subject) -> Iterator[Block]:
    result = checked_system(system_of(subject.project, subject.analyses))
    if not result.series:
        yield Text(result.problem)
        return
    yield Text(" ".join(f"{name}: {value}." for name, value in system_figures(result)), "lead")
    yield Text(f"{system_verdict(result)} {SYSTEM_BASIS}".strip())
    if cautions := system_cautions(result):
        yield Text(" ".join(cautions), "warning")
    yield system_table(result)
    yield subject.plot("Series system", system_picture(result))
