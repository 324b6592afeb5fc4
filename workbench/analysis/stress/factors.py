"""The acceleration factors that a test plan can take from the project's accelerated tests."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from workbench.analysis.analysis import STRESS_DATA, STRESS_FIT, Analysis
from workbench.formatting import rounded_down
from workbench.project.data.stress_columns import stress_roles
from workbench.stats.models.life_stress import level_label

_LARGEST = 1e12


@dataclass(frozen=True)
class LevelFactor:
    """`factor` is rounded down, since too high a factor would make the test too short."""

    dataset: str
    level: str
    use: str
    factor: float


def level_factors(analyses: Iterable[Analysis]) -> Iterator[LevelFactor]:
    """Of the levels that are harsher than a use level that was given. A slow fit counts only once it is done."""
    for analysis in analyses:
        roles = stress_roles(analysis.dataset.sheet).values()
        if not roles or any(role.use is None for role in roles):
            continue
        ready = analysis.run([STRESS_DATA, STRESS_FIT]) if STRESS_FIT.is_quick(analysis) else analysis
        if not (fit := ready.get(STRESS_FIT)):
            continue
        stresses, use = fit.data.stresses, ready.use
        if not all(stress.allows(value) for stress, value in zip(stresses, use, strict=True)):
            continue
        for values in fit.compared_levels:
            if 1 < (factor := float(fit.model.acceleration(values, use))) <= _LARGEST:
                names = ready.dataset.name, level_label(stresses, values), level_label(stresses, use)
                yield LevelFactor(*names, rounded_down(factor, 4))
