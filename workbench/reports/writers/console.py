"""What the command prints: the JSON object and the readable summary."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from workbench.analysis.alternatives import RANKING
from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.captions import bounds_title, caption, model_title
from workbench.analysis.checks import likelier_fit
from workbench.analysis.forecast.expected import FORECAST
from workbench.analysis.ks_test import ks_test
from workbench.analysis.notes import with_reading_notes
from workbench.analysis.questions import burn_in_optimum, replacement_optimum
from workbench.analysis.stress.stages import LEVEL_CHECKS
from workbench.analysis.stress.words import law_verdict, laws_title, shape_verdict
from workbench.analysis.uncertainty import ANSWERS, BOUNDS, PARAMETER_BOUNDS, bounds_kind, p_value
from workbench.formatting import number
from workbench.notes import Note
from workbench.reports.forecast import words as forecast_words
from workbench.reports.forecast.output import forecast_json
from workbench.reports.forecast.tables import period_key, period_table
from workbench.reports.model.ranking_table import ranking_table
from workbench.reports.model.tables import parameter_table, prediction_table
from workbench.reports.model.verdicts import ks_headline, ranking_verdict
from workbench.reports.stress.tables import coefficient_table, level_table
from workbench.reports.writers.plain_text import Block, Paragraph, cells, laid_out
from workbench.reports.writers.stress import stress_json
from workbench.stats.inference.confidence.bounds import ConfidenceInterval
from workbench.stats.inference.ranking import RankedModel


def _finite(value: Any) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _pair(found: ConfidenceInterval | None, index: int = 0) -> list[float | None] | None:
    return [_finite(found.low[index]), _finite(found.high[index])] if found else None


def as_json(analysis: Analysis, extra_notes: Sequence[Note] = ()) -> dict[str, Any]:
    """docs/command.md lists the keys. What does not apply is None."""
    result, settings, answers = analysis.need(FIT), analysis.settings, analysis.get(ANSWERS)
    model, data, critical = result.model, result.sample.data, analysis.ks_critical
    d, at = result.ks or (None, None)
    bounds, ranking, likelier = analysis.get(PARAMETER_BOUNDS), analysis.get(RANKING), likelier_fit(analysis)
    lives = [float(model.quantile(percent / 100)) for percent in settings.questions.percents]
    return {
        "name": analysis.dataset.name,
        "unit": analysis.dataset.unit or None,
        "columns": dict(analysis.dataset.sheet.headers) or None,
        "excluded": (analysis.dataset.sheet.excluded_rows + 1).tolist(),
        "units": round(data.units),
        "failures": round(data.failures),
        "suspensions": round(data.suspensions),
        "model": model.name,
        "method": result.estimate.method.name,
        "ranks": settings.fit.ranks,
        "ties": settings.fit.ties,
        "split": list(analysis.cuts) or None,
        "parameters": model.parameters,
        "part_names": list(analysis.compound.part_names) if analysis.compound else None,
        "families": [family.name for family in analysis.compound.families] if analysis.compound else None,
        "bounds": None if bounds is None else {name: _pair(bounds.get(name)) for name in model.parameters},
        "bounds_method": bounds_kind(analysis) if analysis.get(BOUNDS) else None,
        "confidence": settings.fit.confidence,
        "r": result.estimate.r,
        "loglik": result.log_likelihood,
        "aicc": result.aicc,
        "bic": result.bic,
        "mean": _finite(model.mean()),
        "ks": {
            "d": d,
            "at": at,
            "alpha": settings.fit.alpha,
            "critical": critical,
            "accepted": None if critical is None or d is None else d <= critical,
            "p": p_value(analysis),
            "rejected": test.rejected if (test := ks_test(analysis)) else None,
        },
        "at": [
            {
                "time": age,
                "reliability": _finite(model.reliability(age)),
                "hazard": _finite(model.hazard(age)),
                "bounds": _pair(answers.reliability if answers else None, index),
            }
            for index, age in enumerate(settings.questions.ages)
        ],
        "b_life": [
            {
                "percent": percent,
                "time": _finite(life),
                "bounds": _pair(answers.b_lives if answers else None, index),
                "slope": _finite(model.weibull_slope(life)) if math.isfinite(life) else None,
            }
            for index, (percent, life) in enumerate(zip(settings.questions.percents, lives, strict=True))
        ],
        "rivals": [rival.parameters for rival in result.estimate.rivals],
        "likelihood_fit": {"parameters": likelier.model.parameters, "loglik": likelier.log_likelihood}
        if likelier
        else None,
        **({"stress": stress_json(analysis)} if analysis.has_stress else {}),
        "decisions": _decisions(analysis),
        **forecast_json(analysis),
        **({"models": ranking_json(ranking)} if ranking is not None else {}),
        "notes": [asdict(note) for note in all_notes(analysis, extra_notes)],
    }


def all_notes(analysis: Analysis, extra_notes: Sequence[Note]) -> list[Note]:
    return [*with_reading_notes(analysis, extra_notes), *forecast_words.forecast_notes(analysis)]


def _decisions(analysis: Analysis) -> dict[str, Any] | None:
    burn_in, replacement = burn_in_optimum(analysis), replacement_optimum(analysis)
    if not (burn_in or replacement):
        return None
    return {
        "burn_in": {"age": burn_in.age, "cost": _finite(burn_in.cost)} if burn_in else None,
        "replacement": {"age": replacement.age, "cost_rate": _finite(replacement.cost)} if replacement else None,
    }


def ranking_json(ranking: Sequence[RankedModel]) -> list[dict[str, Any]]:
    return [_ranked(row) for row in ranking if row.outcome.result]


def _ranked(row: RankedModel) -> dict[str, Any]:
    result = row.outcome.result
    assert result
    return {
        "model": result.model.name,
        "parts": row.parts,
        "families": list(row.outcome.spec.families) or None,
        "by_mode": row.outcome.spec.by_mode,
        "standing": row.standing,
        "loglik": result.log_likelihood,
        "aicc": row.aicc,
        "bic": row.bic,
        "parameters": result.model.parameters,
    }


def _forecast_blocks(analysis: Analysis) -> list[Block]:
    answer = [forecast_words.headline(analysis), *forecast_words.answer(analysis)]
    rest = filter(None, (period_key(analysis), forecast_words.back_test_verdict(analysis)))
    return ["", *answer, "", cells(period_table(analysis)), *map(Paragraph, rest), ""]


def _stress_blocks(analysis: Analysis) -> list[Block]:
    blocks: list[Block] = []
    for table in (coefficient_table(analysis), level_table(analysis)):
        blocks += ["", cells(table.without_empty_columns())]
    checks = analysis.need(LEVEL_CHECKS)
    # A rejection, and a law that cannot be tested, are among the notes.
    said = [] if checks.common_shape and checks.common_shape.rejected else [shape_verdict(analysis)]
    said += [law_verdict(analysis)] if checks.law and not checks.law.rejected else []
    return [*blocks, *([""] if said else []), *map(Paragraph, said)]


def summary(analysis: Analysis, extra_notes: Sequence[Note] = ()) -> list[Block]:
    result, bounded = analysis.need(FIT), analysis.get(BOUNDS)
    scores = {"r": result.estimate.r, "log-likelihood": result.log_likelihood}
    if result.estimate.method.by_likelihood and not result.kind.is_on_boundary(result.estimate):  # where they hold
        scores |= {"AICc": result.aicc, "BIC": result.bic}
    blocks: list[Block] = [
        f"{analysis.dataset.name}: {model_title(result.model)}"
        + (f", {laws_title(analysis)}" if analysis.has_stress else ""),
        caption(analysis) + (f" · {bounds_title(analysis)}" if bounded else ""),
    ]
    for table in (parameter_table(analysis), prediction_table(analysis)):
        blocks += ["", cells(table, 4 if bounded else 2)]
    if analysis.has_stress:
        blocks += _stress_blocks(analysis)
    blocks += [
        "",
        ", ".join(f"{name} = {number(value, 6)}" for name, value in scores.items() if value is not None),
        Paragraph(ks_headline(analysis)),
    ]
    if analysis.get(RANKING):
        blocks += ["", cells(ranking_table(analysis), 7), Paragraph(ranking_verdict(analysis)), ""]
    if analysis.get(FORECAST):
        blocks += _forecast_blocks(analysis)
    return [*blocks, *all_notes(analysis, extra_notes)]


def as_text(analysis: Analysis, extra_notes: Sequence[Note] = ()) -> str:
    return laid_out(summary(analysis, extra_notes))
