"""The JSON key `stress`."""

import math
from typing import Any

from workbench.analysis.analysis import STRESS_FIT, Analysis
from workbench.analysis.stress.reach import reach_of
from workbench.analysis.stress.stages import EFFECTS, LEVEL_CHECKS, Bounded
from workbench.stats.estimation.stress.levels import RatioTest


def _pair(found: Bounded) -> list[float | None] | None:
    if not found.bounds:
        return None
    return [float(end[0]) if math.isfinite(end[0]) else None for end in (found.bounds.low, found.bounds.high)]


def _test(test: RatioTest | None) -> dict[str, Any] | None:
    return {"statistic": test.statistic, "df": test.df, "p": test.p, "rejected": test.rejected} if test else None


def stress_json(analysis: Analysis) -> dict[str, Any]:
    fit, effects, checks = analysis.need(STRESS_FIT), analysis.need(EFFECTS), analysis.need(LEVEL_CHECKS)
    stresses, reach = fit.data.stresses, reach_of(analysis)

    def by_column(values: Any) -> dict[str, Any]:
        return dict(zip((stress.name for stress in stresses), values, strict=True))

    beyond = {gap.stress.name: gap.distance for gap in reach.gaps}
    return {
        "laws": by_column(stress.law.name for stress in stresses),
        "units": by_column(stress.unit or None for stress in stresses),
        "use": by_column(analysis.use),
        "beyond_tested": by_column(beyond.get(stress.name, 0.0) for stress in stresses),
        "intercept": fit.model.intercept,
        "intercept_bounds": _pair(effects.intercept),
        "coefficients": by_column(fit.model.coefficients),
        "coefficient_bounds": by_column(map(_pair, effects.coefficients)),
        "common_shape": _test(checks.common_shape),
        "law": _test(checks.law),
        "outlier": by_column(checks.outlier.level.values) if checks.outlier else None,
        "acceleration": [
            {"level": by_column(each.values), "factor": each.factor.value, "bounds": _pair(each.factor)}
            for each in effects.factors
        ],
        "levels": [
            {
                "level": by_column(own.level.values),
                "units": round(own.level.sample.data.units),
                "failures": round(own.level.sample.data.failures),
                "parameters": own.estimate.model.parameters if own.estimate else None,
            }
            for own in checks.own
        ],
    }
