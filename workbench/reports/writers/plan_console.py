"""A test plan as the command prints it, and as JSON."""

import math
from typing import Any

from workbench.analysis.demonstration.result import Claim, DemonstrationResult, LifeTest
from workbench.reports.studies.demonstration import options_table, plan_headline, statements
from workbench.reports.writers.plain_text import Block, Paragraph, cells


def plan_summary(result: DemonstrationResult) -> list[Block]:
    blocks: list[Block] = [Paragraph(plan_headline(result)), "", cells(options_table(result))]
    for said in statements(result):
        blocks += ["", Paragraph(said)]
    return blocks


def _judged(claim: Claim, test: LifeTest) -> dict[str, Any]:
    return {"units": test.units, "time": test.time, "failures": test.failures, "confidence": claim.confidence(test)}


def _planned(claim: Claim, test: LifeTest) -> dict[str, Any]:
    return _judged(claim, test) | {"pass_probability": claim.chance_of_passing(test)}


def _finished(claim: Claim, test: LifeTest) -> dict[str, Any]:
    risk = 1 - claim.inputs.confidence
    life = claim.life_passing(test, risk) if claim.beta else math.nan
    return _judged(claim, test) | {
        "passed": claim.is_shown_by(test),
        "reliability": claim.reliability_passing(test, risk),
        "life": life if math.isfinite(life) else None,
    }


def plan_as_json(result: DemonstrationResult) -> dict[str, Any]:
    """docs/test-plan.md lists the keys."""
    claim, wrong = result.claim, result.wrong_shape
    assert result.plan
    return _planned(claim, result.plan) | {
        "beta": claim.beta,
        "acceleration": claim.inputs.acceleration,
        "options": [_planned(claim, test) for test in result.options],
        "wrong_beta": wrong and {"range": list(wrong.span), "beta": wrong.beta, "confidence": wrong.confidence},
        "finished": result.finished and _finished(claim, result.finished),
    }
