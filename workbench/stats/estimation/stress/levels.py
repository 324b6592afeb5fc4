"""Each level on its own, and the two likelihood-ratio tests of a fit of life against stress."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from workbench.caching import cached_property
from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.maximum_likelihood import maximum_likelihood
from workbench.stats.estimation.stress.data import Level
from workbench.stats.estimation.stress.fit import StressFit
from workbench.stats.estimation.stress.likelihood import LinearLikelihood

ALPHA = 0.05
_CLEAR_ODDS = 3.0  # of the level that is named, against all the others together


@dataclass(frozen=True)
class RatioTest:
    """`levels` is how many levels took part, and `failures` how many they hold."""

    statistic: float
    df: int
    levels: int
    failures: float

    @property
    def p(self) -> float:
        from scipy.special import chdtrc

        return float(chdtrc(self.df, self.statistic))

    @property
    def rejected(self) -> bool:
        return self.p < ALPHA


@dataclass(frozen=True, eq=False)
class OwnFit:
    """A level fitted by itself, or the reason that it cannot be."""

    level: Level
    estimate: Estimate | None
    problem: str = ""


@dataclass(frozen=True, eq=False)
class Outlier:
    """The level that breaks the law. It lasts `factor` times as long as the law of the other levels says.

    The law would also pass, though less well, without the `rival`.
    """

    level: Level
    factor: float
    rival: Level | None


@dataclass(frozen=True, eq=False)
class LevelChecks:
    """`own` follows the data's levels. A test that cannot be made is None, with the reason beside it."""

    own: tuple[OwnFit, ...]
    common_shape: RatioTest | None
    why_no_shape_test: str
    law: RatioTest | None
    why_no_law_test: str
    outlier: Outlier | None


def check_levels(fit: StressFit, progress: Progress = no_progress) -> LevelChecks:
    own = tuple(_own_fit(fit, level) for level in fit.data.levels)
    if not own:
        reason = "The stress takes too many different values to form levels. Judge the fit by the residuals."
        return LevelChecks((), None, reason, None, reason, None)
    failing = _Levels(fit, [level for level in fit.data.levels if level.sample.data.failures])
    shape, no_shape = _test_shapes(fit, own, failing)
    law, no_law = _test_law(failing)
    outlier = _outlier(failing, law, progress) if law and law.rejected else None
    return LevelChecks(own, shape, no_shape, law, no_law, outlier)


def _observations(fit: StressFit, level: Level) -> Observations:
    return Observations.of(fit.data.positive.take(level.places))


def _own_fit(fit: StressFit, level: Level) -> OwnFit:
    if not level.sample.data.failures:
        return OwnFit(level, None, "No failures")
    try:
        return OwnFit(level, maximum_likelihood(_observations(fit, level), fit.spec.family, fit.spec.held))
    except WorkbenchError:
        return OwnFit(level, None, "Too few distinct failure times for a line of its own")


class _Levels:
    """Some of the levels, to be fitted with one shape and a location that is linear in columns given by level."""

    def __init__(self, fit: StressFit, levels: Sequence[Level]) -> None:
        self.levels, self._spec = levels, fit.spec
        self._data = fit.data.positive.take(np.concatenate([level.places for level in levels]))
        self._index = np.repeat(np.arange(len(levels)), [level.places.size for level in levels])
        self.columns, self._offset = fit.spec.design(fit.data, [level.values for level in levels])

    def best(self, columns: Floats) -> tuple[float, Floats] | None:
        """The highest log-likelihood, which need not be reached, and the coefficients. None if it has no limit."""
        spec, index = self._spec, self._index
        likelihood = LinearLikelihood(self._data, spec.family.shape, columns[index], self._offset[index], spec.sigma)
        summit = likelihood.maximize()
        if not summit.converged or likelihood.sigma(summit.point) < 1e-7:
            return None
        return summit.loglik, likelihood.coefficients(summit.point)

    @cached_property
    def with_own_scales(self) -> float | None:
        """The highest log-likelihood with a scale for each level."""
        found = self.best(np.eye(len(self.levels))[:, 1:])
        return found[0] if found else None

    def test(self, gain: float, df: int) -> RatioTest:
        return RatioTest(max(2 * gain, 0.0), df, len(self.levels), self._data.failures)


def _test_shapes(fit: StressFit, own: Sequence[OwnFit], failing: _Levels) -> tuple[RatioTest | None, str]:
    if fit.spec.sigma is not None:
        return None, "The shape is held." if fit.spec.family.sigma_name else "This model has no shape to estimate."
    fitted = [(each.level, each.estimate.model) for each in own if each.estimate]
    if len(fitted) >= 2:
        levels = failing if len(fitted) == len(failing.levels) else _Levels(fit, [level for level, _ in fitted])
        apart = sum(model.log_likelihood(_observations(fit, level)) for level, model in fitted)
        if (together := levels.with_own_scales) is not None:
            return levels.test(apart - together, len(fitted) - 1), ""
    return None, "It needs two levels with enough failures for a line of their own."


def _test_law(failing: _Levels) -> tuple[RatioTest | None, str]:
    count, needed = len(failing.levels), failing.columns.shape[1] + 2
    if count < needed:
        return None, f"It needs failures at {needed} levels: with fewer, the law fits whatever the lives are."
    free, by_law = failing.with_own_scales, failing.best(failing.columns)
    if free is None or by_law is None:
        return None, "The levels have too few failures to be given a scale each."
    return failing.test(free - by_law[0], count - needed + 1), ""


def _outlier(failing: _Levels, law: RatioTest, progress: Progress) -> Outlier | None:
    """Each level in turn is freed from the law. The clearly likeliest is named, if the rest then obey the law."""
    free, count = failing.with_own_scales, len(failing.levels)
    if law.df < 2 or free is None:  # freeing any level would leave nothing to test
        return None
    freed = []
    for place, level in enumerate(failing.levels):
        progress(place / count)
        columns = np.column_stack((failing.columns, np.eye(count)[place]))
        centred = columns - columns.mean(axis=0)
        # A level that alone settles a coefficient is free already.
        is_bound = np.linalg.matrix_rank(centred / np.abs(centred).max(axis=0), 1e-6) == columns.shape[1]
        if is_bound and (found := failing.best(columns)):
            freed.append((found[0], level, float(np.exp(np.clip(found[1][-1], -200, 200)))))
    if len(freed) < 2:
        return None
    (best, level, factor), *others = sorted(freed, key=lambda each: -each[0])
    is_clear = _CLEAR_ODDS * sum(math.exp(loglik - best) for loglik, _, _ in others) <= 1
    if not is_clear or failing.test(free - best, law.df - 1).rejected:
        return None
    second, rival, _ = others[0]
    return Outlier(level, factor, None if failing.test(free - second, law.df - 1).rejected else rival)
