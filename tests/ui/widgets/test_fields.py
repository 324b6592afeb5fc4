"""A field's text reads back as the value that it shows."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from PySide6.QtCore import QPoint

from workbench.ui.widgets.fields import NUMBER, NUMBERS, PERCENT

numbers = st.floats(allow_nan=False, allow_infinity=False)


@given(numbers, st.lists(numbers, max_size=3).map(tuple))
def test_numbers_read_back(one, several):
    assert NUMBER.parse(NUMBER.show(one)) == one
    assert NUMBERS.parse(NUMBERS.show(several)) == several


@given(st.floats(0, 1))
@example(1 - 1e-12)
@example(0.12345678901234566)
def test_percentages_read_back(fraction):
    assert PERCENT.parse(PERCENT.show(fraction)) == fraction


@pytest.mark.parametrize(("text", "fraction"), [("90", 0.9), ("57", 0.57), ("99.9", 0.999), ("0.07", 0.0007)])
def test_a_round_percentage_stays_round(text, fraction):
    assert PERCENT.show(fraction) == text
    assert PERCENT.parse(text) == PERCENT.parse(text.replace(".", ",") + " %") == fraction


@pytest.fixture
def drawn(user):
    """Three lines through times of 17 digits, each of which rounds down to fewer."""
    times = np.geomspace(1, 5000, 18).round(1) + 1e-10 / 3
    user.paste("\n".join(map(repr, times.tolist())))
    for first, last in ((1, 6), (7, 12), (13, 18)):
        user.drag(user.point(first), user.point(last))
    assert len(user.session.settings.fit.lines) == 3
    return user


def sizes(user):
    return [segment.size for segment in user.analysis.segments]


@pytest.mark.parametrize("separator", ["; ", " "])
def test_entering_the_same_cuts_keeps_the_drawn_lines(drawn, separator):
    before = drawn.session.project
    drawn.fill(drawn.panel.cuts, drawn.panel.cuts.text().replace("; ", separator))
    assert drawn.session.project == before


def test_editing_one_cut_leaves_the_other_where_it_was(drawn):
    first, early = drawn.analysis.cuts[0], sizes(drawn)[0]
    drawn.fill(drawn.panel.cuts, drawn.panel.cuts.text().split(";")[0] + "; 1000")
    assert (drawn.analysis.cuts, sizes(drawn)[0]) == ((first, 1000), early)


def test_entering_a_rounded_parameter_again_changes_nothing(user):
    user.open_example("magnetron")
    field = user.go_to("subpopulations").rows[1].fields["beta"]
    user.drag(user.grip("Chance line", "end"), user.grip("Chance line", "end") + QPoint(-15, 0))
    before = user.session.project
    user.fill(field, field.text())
    assert user.session.project == before
