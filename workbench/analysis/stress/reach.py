"""How far the use level lies beyond the levels that were tested."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from workbench.analysis.analysis import FIT, STRESS_DATA, STRESS_FIT, Analysis
from workbench.formatting import number, percent, with_unit
from workbench.project.data.stress_columns import stress_roles
from workbench.stats.models.life_stress import Stress, level_label


@dataclass(frozen=True)
class Gap:
    """`distance` runs from the `nearest` end of the tested range to the use level. It is 0 within the range."""

    stress: Stress
    distance: float
    nearest: float

    @property
    def amount(self) -> str:
        """Gives "30 °C below". Under a power law it is the ratio that counts."""
        size = f"{number(abs(self.distance))} {self.stress.unit}".strip()
        if self.stress.law.logarithmic:
            size = percent(abs(self.distance) / self.nearest, 2)
        return f"{size} {'below' if self.distance < 0 else 'above'}"

    @property
    def words(self) -> str:
        end = "lowest" if self.distance < 0 else "highest"
        return f"{self.amount} the {end} tested level ({self.stress.label(self.nearest)})"


@dataclass(frozen=True)
class Reach:
    """`gaps` are those of the stresses whose use level is outside the tested range.

    `gaps_to_failures` are the same for the range that has failures.
    Life at the use level is `factor` times that at `mildest`, the longest-lived level that has failures.
    """

    use: str
    is_given: bool
    gaps: tuple[Gap, ...]
    gaps_to_failures: tuple[Gap, ...]
    mildest: str
    factor: float


def use_label(analysis: Analysis) -> str:
    return level_label(analysis.need(STRESS_DATA).stresses, analysis.use)


def at_use(analysis: Analysis) -> str:
    """Gives " at 10 °C", to follow the name of a result; blank without a stress."""
    return f" at {use_label(analysis)}" if analysis.use else ""


def reach_of(analysis: Analysis) -> Reach:
    fit, use = analysis.need(STRESS_FIT), analysis.use
    data = fit.data

    def gaps(ranges: Sequence[tuple[float, float]]) -> tuple[Gap, ...]:
        nearest = [min(max(value, low), high) for value, (low, high) in zip(use, ranges, strict=True)]
        each = zip(data.stresses, use, nearest, strict=True)
        return tuple(Gap(stress, value - end, end) for stress, value, end in each if value != end)

    mildest = data.values[np.argmax(np.where(data.data.failed, fit.locations, -np.inf))]
    return Reach(
        level_label(data.stresses, use),
        all(role.use is not None for role in stress_roles(analysis.dataset.sheet).values()),
        gaps(data.tested),
        gaps(data.failing),
        level_label(data.stresses, mildest.tolist()),
        float(fit.model.acceleration(mildest, use)),
    )


def reach_caption(analysis: Analysis) -> str:
    """For a caption: "at 10 °C (30 °C below the tested range)"."""
    reach = reach_of(analysis)
    gaps = reach.gaps or reach.gaps_to_failures
    named = len(analysis.use) > 1
    if not reach.is_given:
        return f"at {reach.use} ({'a stress has no use level' if named else 'no use level is given'})"
    if not gaps:
        return f"at {reach.use} (within the tested range)"
    amounts = " and ".join(f"{gap.stress.name} {gap.amount}" if named else gap.amount for gap in gaps)
    return f"at {reach.use} ({amounts} {'the tested range' if reach.gaps else 'any failure'})"


def reach_line(analysis: Analysis) -> str:
    """To stand under a life whose title names the use level."""
    reach, named = reach_of(analysis), len(analysis.use) > 1
    if reach.gaps:
        return "; ".join(f"{gap.stress.name} is {gap.words}" if named else gap.words for gap in reach.gaps)
    within = "Within the tested range" + (" of each stress" if named else "")
    return f"{within}, but milder than any level with failures" if reach.factor > 1.05 else within


def reach_sentences(analysis: Analysis) -> str:
    reach = reach_of(analysis)
    place = ", and ".join(gap.words for gap in reach.gaps) or "within the tested range"
    if len(analysis.use) > 1 and not reach.gaps:
        place += " of each stress"
    if not reach.gaps and reach.gaps_to_failures:
        place += f", but {' and '.join(gap.amount for gap in reach.gaps_to_failures)} any failure"
    said = f"These results are at {reach.use}: {place}."
    if reach.factor > 1.05:
        said += (
            f" The law makes life there {number(reach.factor, 3)} times as long as at {reach.mildest}, the mildest "
            "level with failures. The bounds assume that the law, and the way units fail, hold that far."
        )
    return said + _beyond_the_test(analysis)


def _beyond_the_test(analysis: Analysis) -> str:
    """The equivalent ages can reach a life that no unit came near, even at a tested level."""
    fit, percents = analysis.need(STRESS_FIT), analysis.settings.questions.percents
    longest = fit.data.data.last_time
    life = float(analysis.need(FIT).model.quantile(max(percents) / 100)) if percents else 0.0
    if not 2 * longest < life < np.inf:
        return ""
    times, on_test = number(life / longest, 2), with_unit(longest, analysis.dataset.unit)
    return (
        f" B{max(percents):g} is {times} times the longest time on test ({on_test}), so it rests on the law and on "
        "the distribution's form."
    )
