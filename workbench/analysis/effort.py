"""Which stages take less than a blink, so that the window can do them on the spot."""

from typing import Any

from workbench.analysis.alternatives import LIKELIEST_WEIBULL, MEMBERSHIPS, MODES
from workbench.analysis.analysis import FIT, FITTING, Analysis, Stage
from workbench.analysis.uncertainty import ANSWERS, BAND, BOUNDS, CURVE_BOUNDS, PARAMETER_BOUNDS, bounds_kind
from workbench.stats.data.life_data import FAILED, INTERVAL

_SMALL, _LARGE = 2_000, 200_000


def is_quick(analysis: Analysis, stage: Stage[Any]) -> bool:
    sheet, settings = analysis.dataset.sheet, analysis.settings
    size = float(len(sheet))
    if size > _LARGE:
        return False
    if analysis.sample:
        size = max(size, len(analysis.sample.points))
    elif size > _SMALL and (sheet.state == INTERVAL).any():  # may need Turnbull's iteration
        return False
    elif not settings.fit.grouped:
        size = max(size, float(sheet.count[sheet.state == FAILED].sum()))
    if stage in (FIT, MODES):
        family = analysis.kind.family
        if family and (not family.has_gamma or "gamma" in settings.fit.held):
            return size <= (_SMALL if family.shape.bounded or stage is MODES else _LARGE)
        by_regression = not analysis.method.by_likelihood and stage is FIT
        if analysis.kind.has_graphical_method:
            return by_regression and bool(analysis.given_cuts) and size <= (_SMALL if settings.fit.freed else _LARGE)
        return by_regression and analysis.kind.has_regression and size <= _SMALL
    if stage in (BOUNDS, PARAMETER_BOUNDS, ANSWERS, BAND, CURVE_BOUNDS):
        return bounds_kind(analysis) == "fisher" and not analysis.compound and size <= 10 * _SMALL
    return stage in (*FITTING, LIKELIEST_WEIBULL, MEMBERSHIPS) and size <= _LARGE
