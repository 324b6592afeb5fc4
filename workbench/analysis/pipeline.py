"""The one list of stages behind the window, the command, the API and the report."""

from collections.abc import Collection
from typing import Any

from workbench.analysis.alternatives import MEMBERSHIPS, MODES, RANKING
from workbench.analysis.analysis import FITTING, Analysis, Stage
from workbench.analysis.checks import LIKELIHOOD_CHECK, SUPPORT
from workbench.analysis.forecast.back_test import BACK_TEST
from workbench.analysis.forecast.bounds import PLAUSIBLE_MODELS, PREDICTION
from workbench.analysis.forecast.expected import FORECAST
from workbench.analysis.forecast.rivals import RIVALS
from workbench.analysis.plan.mission_bounds import MISSION_BOUNDS
from workbench.analysis.stress.stages import EFFECTS, LEVEL_CHECKS, LIFE_LINES
from workbench.analysis.uncertainty import (
    ANSWERS,
    BAND,
    BOUNDS,
    CURVE_BOUNDS,
    PARAMETER_BOUNDS,
    RESAMPLES,
    SHAPE_EVIDENCE,
    STRESS_RESAMPLES,
)
from workbench.progress import Progress, no_progress

Stages = Collection[Stage[Any]]

STAGES: tuple[Stage[Any], ...] = (
    *FITTING,
    LEVEL_CHECKS,
    FORECAST,
    MODES,
    MEMBERSHIPS,
    LIKELIHOOD_CHECK,
    BOUNDS,
    PARAMETER_BOUNDS,
    ANSWERS,
    BAND,
    EFFECTS,
    LIFE_LINES,
    SUPPORT,
    SHAPE_EVIDENCE,
    *CURVE_BOUNDS.values(),
    MISSION_BOUNDS,
    PLAUSIBLE_MODELS,
    PREDICTION,
    RANKING,
    RIVALS,
    STRESS_RESAMPLES,
    RESAMPLES,
    BACK_TEST,
)
"""The most urgent first. A stage that waits for a later one, as bootstrap bounds do, gets its turn afterwards."""


def wanted_stages(requested: Stages = (), skipped: Stages = ()) -> list[Stage[Any]]:
    if RESAMPLES in skipped:
        skipped = (*skipped, STRESS_RESAMPLES)
    wanted = [stage for stage in STAGES if (stage.routine or stage in requested) and stage not in skipped]
    if RESAMPLES in requested:  # bounds are waiting for it, and the ranking can take long
        wanted.sort(key=lambda stage: stage in (RANKING, BACK_TEST))
    return wanted


def next_stage(analysis: Analysis, requested: Stages = (), skipped: Stages = ()) -> Stage[Any] | None:
    return next(filter(analysis.awaits, wanted_stages(requested, skipped)), None)


def finish(
    analysis: Analysis, requested: Stages = (), skipped: Stages = (), progress: Progress = no_progress
) -> Analysis:
    """Runs every routine or requested stage that applies and has not been done."""
    while stage := next_stage(analysis, requested, skipped):
        analysis = analysis.run([stage], progress)
    return analysis


def paper_stages(analysis: Analysis) -> Stages:
    """What the probability plot shows beyond the routine stages."""
    return (MODES, BAND, RANKING) if analysis.settings.style.overlays else (MODES, BAND)


def curve_stages(kind: str) -> Stages:
    """What gives a curve against age its band."""
    return [CURVE_BOUNDS.get(kind, MISSION_BOUNDS)]
