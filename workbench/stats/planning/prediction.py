"""Prediction bounds on a future count of failures, allowing for its own scatter and for the model's uncertainty."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import percent
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats, floats
from workbench.stats.inference.bootstrap import resamples_needed, tail_rank
from workbench.stats.models.distribution import Distribution
from workbench.stats.planning import failure_count
from workbench.stats.planning.forecast import Fleet, Horizon, summed_over_units

_CHANCES_A_MODEL, _FEWEST_GROUPS = 10_000, 64


@dataclass(frozen=True, eq=False)
class PredictedCounts:
    """The distribution of the number failed by each period's end, averaged over equally plausible models.

    Each of the `sums` has a row for each model and a column for each period. `most` is the number of units by then.
    """

    sums: Floats
    most: Floats

    @staticmethod
    def of(
        models: Sequence[Distribution], fleet: Fleet, horizon: Horizon, progress: Progress = no_progress
    ) -> "PredictedCounts":
        covered = fleet.under(horizon.warranty).pooled(max(_CHANCES_A_MODEL // horizon.periods, _FEWEST_GROUPS))
        sums = []
        for done, model in enumerate(models):
            progress(done / len(models))
            sums.append(summed_over_units(failure_count.unit_terms, model, covered, horizon))
        return PredictedCounts(np.stack(sums, axis=1), covered.units + np.cumsum(horizon.shipped))

    def chance_of_at_most(self, counts: Floats) -> Floats:
        """`counts` has a whole number for each period."""
        within = failure_count.chance_of_at_most(np.broadcast_to(counts, self.sums.shape[1:]), self.sums)
        return np.where(counts >= self.most, 1.0, within.mean(axis=0))

    def quantile(self, chance: float, progress: Progress = no_progress) -> Floats:
        """For each period, the smallest count that is not exceeded with at least this chance."""
        models, tail = self.sums.shape[1], min(chance, 1 - chance)
        if models > 1 and not tail_rank(models, tail):
            raise WorkbenchError(
                f"{models:,} resamples cannot resolve a one-sided confidence of {percent(1 - tail, 6)}, which takes at "
                f"least {resamples_needed(tail):,}. Lower the confidence, or use more resamples."
            )
        mean, reach = self.sums[0], failure_count.reach(self.sums)
        too_few = np.maximum(np.floor((mean - reach).min(axis=0)), -1)
        enough = np.minimum(np.ceil((mean + reach).max(axis=0)), self.most)
        while (enough - too_few > 1).any():
            progress(0.5)
            middle = np.ceil((too_few + enough) / 2)
            covers = (self.chance_of_at_most(middle) >= chance) | (middle == enough)
            too_few, enough = np.where(covers, too_few, middle), np.where(covers, middle, enough)
        return floats(np.maximum.accumulate(enough) + 0.0)
