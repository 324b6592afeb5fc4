"""The rules that say when a forecast may mislead. docs/forecast.md gives each with its reason."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from workbench.analysis.analysis import FIT, Analysis
from workbench.analysis.forecast.back_test import BACK_TEST
from workbench.analysis.forecast.bounds import PREDICTION, Prediction
from workbench.analysis.forecast.expected import FORECAST
from workbench.analysis.forecast.rivals import RIVALS, Rival

Code = Literal["forecast-missed", "forecast-rival", "forecast-off-centre", "forecast-far", "forecast-few"]

_ENOUGH_FAILURES = 5  # for a single distribution
_ENOUGH_A_PARAMETER = 10  # for a model with parts
_FAR_SHARE = 0.2
_FACTOR = 2.0
_STANDARD_DEVIATIONS = 2.0  # of a Poisson count


@dataclass(frozen=True, eq=False)
class Caution:
    """`figure` is the count or the share that set the rule off."""

    code: Code
    figure: float
    rival: Rival | None = None


def differs(own: float, other: float, prediction: Prediction | None) -> bool:
    """Twofold, or outside the bounds; and in either case by more than the count itself would scatter."""
    least, most = sorted((own, other))
    apart = most >= _FACTOR * least or (prediction is not None and not prediction.holds(other))
    return apart and most - least > max(_STANDARD_DEVIATIONS * math.sqrt(least), 1)


def cautions(analysis: Analysis) -> Iterator[Caution]:
    """The gravest first."""
    forecast, prediction, result = analysis.need(FORECAST), analysis.get(PREDICTION), analysis.need(FIT)
    if (test := analysis.get(BACK_TEST)) and test.held is False:
        yield Caution("forecast-missed", float(test.actual[-1]))
    if not forecast.has_units:
        return
    close = (rival for rival in analysis.get(RIVALS) or () if rival.is_close)
    rival = next((rival for rival in close if differs(forecast.total, rival.total, prediction)), None)
    if rival:
        yield Caution("forecast-rival", rival.total, rival)
    other = prediction.other_total if prediction else None
    if other is not None and differs(other, forecast.total, prediction) and not (rival and rival.own_form):
        yield Caution("forecast-off-centre", other)
    if forecast.far_past > _FAR_SHARE * forecast.total:
        yield Caution("forecast-far", forecast.far_past / forecast.total)
    failures, estimate = result.sample.data.failures, result.estimate
    enough = _ENOUGH_A_PARAMETER * estimate.free_count if analysis.compound else _ENOUGH_FAILURES
    if estimate.free_count and not estimate.method.gives_bound and failures < enough:
        yield Caution("forecast-few", failures)
