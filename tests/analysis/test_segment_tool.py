from dataclasses import replace

import numpy as np
import pytest

from workbench.analysis.analysis import analyse
from workbench.analysis.segment_tool import SegmentTool
from workbench.errors import WorkbenchError
from workbench.examples import open_example
from workbench.stats.estimation.graphical.drawn_lines import Line


def after(analysis, settings):
    return analyse(replace(analysis.dataset, settings=settings))


@pytest.mark.parametrize("example", ["magnetron", "klystron", "mortality"])
def test_whatever_is_accepted_leaves_the_cuts_apart_and_every_segment_a_line(example):
    random, analysis = np.random.default_rng(3), analyse(open_example(example).dataset)
    accepted = refused = 0
    for step in range(80):
        tool, points = SegmentTool(analysis), analysis.sample.points.after(0)
        if step % 2:
            index = random.integers(len(analysis.cuts))
            cuts = list(analysis.cuts)
            cuts[index] = tool.room_for_cut(index)[random.integers(2)]
            settings = tool.with_cuts(cuts)
        else:
            (first, last), stretch = np.sort(random.choice(len(points), 2, replace=False)), random.lognormal(0, 0.5)
            times = points.time[[first, last]] * stretch
            line = Line(times[0], points.fraction[first], times[1], points.fraction[last])
            others = [analysis.lines[place] for place in random.permutation(len(analysis.lines))[:3]]
            try:
                settings = tool.with_lines(sorted([*others, line], key=lambda each: each.time1 * each.time2), line)
            except WorkbenchError:
                refused += 1
                continue
            accepted += 1
        analysis = after(analysis, settings)
        assert (np.diff(analysis.cuts) > 0).all() and analysis.model
    assert accepted > 3 and refused > 3


def test_two_cuts_at_one_time_are_refused():
    with pytest.raises(WorkbenchError, match="same time"):
        SegmentTool(analyse(open_example("magnetron").dataset)).with_cuts([50.0, 50.0])
