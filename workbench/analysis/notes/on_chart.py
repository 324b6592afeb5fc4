"""Notes on a warranty chart."""

from collections.abc import Iterator, Sequence

import numpy as np

from workbench.analysis.lots import compare_lots, lots_verdict
from workbench.formatting import counted, with_unit
from workbench.notes import Note, warning
from workbench.project.project import DataSet
from workbench.project.warranty.chart import Chart

_MOST_NAMED = 6


def on_chart(dataset: DataSet) -> Iterator[Note]:
    if not (chart := dataset.chart):
        return
    yield Note("nevada", ageing_words(chart, dataset.unit))
    if chart.set_aside:
        first = chart.set_aside[0]
        reason = next(reason for (lot, _), reason in chart.problems.items() if lot == first)
        text = f"Set aside for a bad cell: {_lots(chart, chart.set_aside)}. {chart.lot_name(first)}: {reason}"
        yield warning("bad-lots", text)
    if chart.same_period == "ask" and chart.same_period_returns:
        yield warning(
            "same-period",
            f"{counted(chart.same_period_returns, 'unit')} came back in the period of shipment. Until you choose "
            "their age, they are counted with the next period's returns.",
        )
    if waiting := chart.returns[chart.analysed & (chart.ages == 0)].sum():
        text = f"The fit leaves out {counted(waiting, 'return')} of the newest lots until their next period is entered."
        yield Note("returns-waiting", text)
    if chart.left_out.any():
        yield Note("excluded", f"Left out of the analysis: {_lots(chart, np.flatnonzero(chart.left_out).tolist())}.")
    if compare_lots(chart).odd:
        yield warning("odd-lot", f"{lots_verdict(chart)} The fit pools all the lots.")


def ageing_words(chart: Chart, unit: str) -> str:
    if chart.ageing == "interval":
        words = "A return at age j failed between ages j − 1 and j. Taking it as exactly j (--nevada exact)"
    else:
        words = "A return at age j failed at exactly j. Taking it as between j − 1 and j (--nevada interval)"
    first = "of" if chart.same_period == "first" else "after"
    words = f"The period {first} shipment is age 1. {words} can change a forecast twofold."
    if chart.age_limit:
        words += (
            f" Returns are not recorded past {with_unit(chart.age_limit, unit)}, so older lots are suspended there."
        )
    return words


def _lots(chart: Chart, lots: Sequence[int]) -> str:
    names = ", ".join(map(chart.lot_name, lots[:_MOST_NAMED])) + (" and more" if len(lots) > _MOST_NAMED else "")
    return f"{counted(len(lots), 'lot')} ({names})"
