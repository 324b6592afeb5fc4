"""The calculator's and the planner's questions, with defaults that suit the data."""

import math

import numpy as np

from workbench.analysis.analysis import FIT, Analysis
from workbench.formatting import with_unit
from workbench.stats.arrays import Floats, floats
from workbench.stats.planning.decisions import CostOptimum, age_at_share, best_replacement, cheapest_burn_in

MAX_TABLE_ROWS = 2000


def round_step(value: float) -> float:
    """The largest of 1, 2, 5, 10, 20 ... that is not above `value`."""
    decade = 10.0 ** math.floor(math.log10(value))
    return float(f"{max(step for step in (1, 2, 5) if step * decade <= value * 1.0001) * decade:.0e}")


def observed_span(analysis: Analysis) -> float:
    return abs(analysis.need(FIT).sample.data.last_time) or 1.0


def mission_length(analysis: Analysis) -> float:
    return analysis.settings.questions.mission or round_step(observed_span(analysis) / 20)


def curve_range(analysis: Analysis) -> tuple[float, float]:
    """The data's span, stretched towards the model's tail by at most a half."""
    result = analysis.need(FIT)
    model, last = result.model, result.sample.data.last_time
    start = 0.0
    if result.sample.data.negative.any():
        start = min(float(model.quantile(0.001)), float(result.sample.data.time.min()))
    if not start and (first := float(model.quantile(1e-4))) > 0.6 * last:
        start = min(first, 2 * result.sample.as_given.first_failure - last, last * (1 - 1e-6))
    span = (last - start) or 1.0
    if last <= 0:
        return start, last + 0.1 * span
    return start, float(np.clip(age_at_share(model, 0.995), last + 0.02 * span, last + 0.5 * span))


def curve_times(analysis: Analysis) -> Floats:
    start, end = curve_range(analysis)
    first = analysis.need(FIT).sample.positive.first_failure if start == 0 else end
    near_start = np.geomspace(min(first / 2, end / 1000), end, 150) if start == 0 else np.empty(0)
    return np.unique(np.append(np.linspace(start, end, 300)[1:], near_start))


def table_ages(analysis: Analysis) -> Floats:
    """The life table's ages. Past its limit, failure times are thinned evenly and steps stop early."""
    questions, steps = analysis.settings.questions, analysis.need(FIT).sample.steps
    if questions.table_at_failures and steps.time.size:
        return floats(steps.time[np.unique(np.linspace(0, steps.time.size - 1, MAX_TABLE_ROWS).round().astype(int))])
    step = table_step(analysis)
    return floats(step * np.arange(1, min(math.ceil(observed_span(analysis) / step), MAX_TABLE_ROWS) + 1))


def table_step(analysis: Analysis) -> float:
    return analysis.settings.questions.table_step or round_step(observed_span(analysis) / 18)


def burn_in_optimum(analysis: Analysis) -> CostOptimum | None:
    questions = analysis.settings.questions
    if not questions.cost_failure or (questions.cost_per_test_time is None and questions.cost_per_test_loss is None):
        return None
    costs = questions.cost_per_test_time or 0.0, questions.cost_per_test_loss or 0.0, questions.cost_failure
    return cheapest_burn_in(analysis.need(FIT).model, mission_length(analysis), *costs)


def replacement_optimum(analysis: Analysis) -> CostOptimum | None:
    questions = analysis.settings.questions
    if not (questions.cost_failure and questions.cost_planned):
        return None
    return best_replacement(analysis.need(FIT).model, questions.cost_planned, questions.cost_failure)


def far_beyond_data(analysis: Analysis, time: float) -> bool:
    """More than twice the longest time observed, or under a tenth of the first failure."""
    sample = analysis.need(FIT).sample
    first, last = sample.as_given.first_failure, sample.data.last_time
    if sample.data.negative.any():
        return not first - (last - first) <= time <= last + (last - first)
    return bool(time > 2 * last or 0 < time < first / 10 < math.inf)


def one_unit(unit: str) -> str:
    """The unit of time as it follows "per"."""
    return with_unit(1, unit).removeprefix("1").strip() or "unit of time"
