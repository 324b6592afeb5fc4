"""The part of a compound model that each row belongs to."""

import numpy as np

from workbench.analysis.alternatives import MEMBERSHIPS
from workbench.analysis.analysis import SAMPLE, Analysis
from workbench.errors import WorkbenchError
from workbench.progress import no_progress
from workbench.stats.arrays import Floats
from workbench.stats.data.life_data import SUSPENDED


def row_memberships(analysis: Analysis) -> dict[str, Floats]:
    """The window's shares of each failure, and those of the survivors where the parts are subpopulations."""
    model, data = analysis.compound, analysis.need(SAMPLE).data
    if not model:
        raise WorkbenchError("This model has no parts. Fit a compound one, such as --model summation.")
    shares = MEMBERSHIPS.work(analysis, no_progress)
    for part, mode in enumerate(model.labels):
        shares[part, data.row[data.failed]] = data.mode[data.failed] == data.modes.index(mode)
    if not model.structure.has_competing_parts:
        working = (data.state == SUSPENDED) & (data.count > 0)
        ages = data.time[working]
        for part, (weight, life) in enumerate(zip(model.weights, model.parts, strict=False)):
            with np.errstate(divide="ignore", invalid="ignore"):
                logs = np.log(weight) + life.log_reliability(ages) - model.log_reliability(ages)
            shares[part, data.row[working]] = np.exp(logs)
    return dict(zip(model.part_names, shares, strict=True))
