"""Row order, the unit of time, and counts against repeated rows never change a result."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.samples import analysis_of
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.model_kinds import MODEL_KINDS

ROWS = st.lists(
    st.tuples(st.integers(1, 60), st.sampled_from("FFFSI"), st.integers(0, 4), st.sampled_from([0, 0.5])),
    min_size=5,
    max_size=14,
)
SETTINGS = st.fixed_dictionaries(
    {
        "model": st.sampled_from([name for name in MODEL_KINDS if name not in ("competing", "combined", "summation")]),
        "method": st.sampled_from(["rry", "rrx", "mle"]),
        "ranks": st.sampled_from(["benard", "exact", "mean", "km"]),
        "ties": st.sampled_from(["each", "highest"]),
    }
)


def outcome(rows, settings, unit=1.0):
    """The fraction failed at three ages and D; or None if the fit is refused."""
    times, states, counts, starts = zip(*rows, strict=True)
    starts = [time * start * unit if state == "I" else np.nan for time, state, _, start in rows]
    settings = settings | {"cuts": tuple(cut * unit for cut in settings.get("cuts", ()))}
    analysis = analysis_of(LifeData.of(np.multiply(times, unit), states, counts, starts), **settings)
    return analysis.result and [*analysis.model.fraction_failed(np.array([5, 20, 45]) * unit), analysis.result.ks[0]]


def same(expected):
    return expected and approx(expected, abs=2e-4)


either = pytest.mark.parametrize(
    "fixed", [{}, {"model": "summation", "method": "rry", "cuts": (25.5,)}], ids=["single", "segments"]
)


@either
@given(ROWS, SETTINGS, st.randoms())
def test_row_order(fixed, rows, settings, random):
    assert outcome(random.sample(rows, len(rows)), settings | fixed) == same(outcome(rows, settings | fixed))


@either
@given(ROWS, SETTINGS, st.sampled_from([1e-9, 1 / 24, 3600, 1e12]))
def test_unit_of_time(fixed, rows, settings, unit):
    assert outcome(rows, settings | fixed, unit) == same(outcome(rows, settings | fixed))


@either
@given(ROWS.filter(lambda rows: any(row[2] for row in rows)), SETTINGS)
def test_counts_against_repeated_rows(fixed, rows, settings):
    repeated = [(time, state, 1, start) for time, state, count, start in rows for _ in range(count)]
    assert outcome(repeated, settings | fixed) == same(outcome(rows, settings | fixed))
