"""Notes on the data, whatever the model."""

from collections.abc import Iterator

from workbench.analysis.analysis import Analysis
from workbench.formatting import counted, named
from workbench.notes import Note, warning
from workbench.stats.nonparametric.ranks import MAX_POINTS
from workbench.stats.nonparametric.sample import Sample


def on_data(analysis: Analysis, sample: Sample) -> Iterator[Note]:
    data, plotted = sample.data, analysis.plotted_samples
    if (mode := analysis.settings.fit.mode) is not None and data.failures < analysis.dataset.sheet.life_data.failures:
        yield Note(
            "one-mode",
            f"These results are for {named('mode', mode)} alone, as if no other mode acted. Failures of the other "
            "modes count as suspensions, so a whole unit is less reliable than this.",
        )
    if data.failures_at_zero and not (analysis.kind.takes_negative_times or data.negative.any()):
        yield Note(
            "zero-time",
            f"{counted(data.failures_at_zero, 'failure')} at time 0: counted in N, the ranks and KS, marked at the "
            "left edge of a log axis, and left out of its regression. A likelihood takes it as failed by the "
            "smallest positive time.",
        )
    if any(each.looks_grouped for each in plotted):
        yield warning(
            "looks-grouped",
            "The times are evenly spaced and repeat, like a grouped table, but are read as exact. If they are "
            "the ends of intervals, switch to that (--grouped).",
        )
    if any(each.steps.overlapping for each in plotted):
        cause = "The intervals overlap" + (", or units enter inside them" if data.late_units else "")
        yield Note("turnbull", f"{cause}, so the points are Turnbull's estimate.")
    if data.failures > MAX_POINTS and sample.points.weight.max() > 1:
        yield Note("ties-thinned", "Very long runs of tied failures are represented by evenly spaced, weighted points.")
