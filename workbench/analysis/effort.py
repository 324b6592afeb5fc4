"""How much work a data set makes, so that each stage can say whether it is quick enough to do on the spot."""

import math

from workbench.project.project import DataSet
from workbench.stats.data.life_data import FAILED
from workbench.stats.estimation.model_kinds import ModelKind
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.nonparametric.sample import Sample

SMALL, MEDIUM, LARGE = 2_000, 20_000, 200_000
ON_THE_SPOT = 30_000
"""The largest work size at which ranking and fitting on the GUI thread make no pause that can be felt."""


def work_size(dataset: DataSet, sample: Sample | None) -> float:
    """The number of rows or of plotted points, whichever is larger."""
    sheet = dataset.sheet
    if len(sheet) > LARGE:
        return len(sheet)
    if sample:
        return max(len(sheet), len(sample.points))
    if len(sheet) > SMALL and sheet.has_intervals:  # may need Turnbull's iteration
        return math.inf
    if dataset.settings.fit.grouped:
        return len(sheet)
    return max(len(sheet), float(sheet.count[sheet.state == FAILED].sum()))


def largest_quick_fit(kind: ModelKind, spec: FitSpec) -> int:
    """The largest work size at which this fit is quick; -1 if it is a search, which never is."""
    if kind.starts_at_first_failure:
        return LARGE
    if kind.family and (not kind.family.has_gamma or "gamma" in spec.held):
        return SMALL if kind.ends_at_limit else LARGE
    if spec.method.by_likelihood or not kind.has_regression:
        return -1
    if not kind.has_graphical_method:
        return SMALL
    if not spec.cuts:
        return -1
    return SMALL if spec.freed else LARGE
