"""Row order, the unit of time, and counts against repeated rows never change a result."""

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from pytest import approx

from tests.samples import analysis_of
from workbench.stats.data.life_data import LifeData
from workbench.stats.estimation.model_kinds import MODEL_KINDS

CUT = 25.5
FITS = 12
ANY_ROWS = st.lists(
    st.tuples(st.integers(1, 60), st.sampled_from("FFFSI"), st.integers(0, 4), st.sampled_from([0, 0.5])), max_size=6
)


def failures(first, last):
    times = st.lists(st.integers(first, last), min_size=4, max_size=5, unique=True)
    return times.map(lambda times: [(time, "F", 1, 0) for time in times])


# Distinct failures on both sides of the cut, so that each model has enough to fit.
ROWS = st.tuples(failures(1, 25), failures(26, 60), ANY_ROWS).map(lambda parts: [row for part in parts for row in part])
OPTIONS = st.fixed_dictionaries(
    {
        "method": st.sampled_from(["rry", "rrx", "mle"]),
        "ranks": st.sampled_from(["benard", "exact", "mean", "km"]),
        "ties": st.sampled_from(["each", "highest"]),
    }
)
MODELS = {name: {"model": name} for name in MODEL_KINDS if name not in ("competing", "combined", "summation")}
MODELS["segments"] = {"model": "summation", "method": "rry", "cuts": (CUT,)}


def outcome(rows, options, unit=1.0):
    """The fraction failed at three ages, and D; or None if the fit is refused."""
    times, states, counts, starts = zip(*rows, strict=True)
    starts = [time * start * unit if state == "I" else np.nan for time, state, _, start in rows]
    options = options | {"cuts": tuple(cut * unit for cut in options.get("cuts", ()))}
    analysis = analysis_of(LifeData.of(np.multiply(times, unit), states, counts, starts), **options)
    return analysis.result and [*analysis.model.fraction_failed(np.array([5, 20, 45]) * unit), analysis.result.ks[0]]


def shuffled(rows, options, draw):
    return outcome(draw(st.permutations(rows)), options)


def in_another_unit(rows, options, draw):
    return outcome(rows, options, draw(st.sampled_from([1e-9, 1 / 24, 3600, 1e12])))


def with_repeated_rows(rows, options, draw):
    return outcome([(time, state, 1, start) for time, state, count, start in rows for _ in range(count)], options)


@pytest.mark.parametrize("restated", [shuffled, in_another_unit, with_repeated_rows])
@pytest.mark.parametrize("model", MODELS)
def test_the_same_data_give_the_same_fit(model, restated):
    family, fitted = MODEL_KINDS[MODELS[model]["model"]].family, []

    @settings(max_examples=FITS)
    @given(ROWS, OPTIONS, st.data())
    def compare(rows, options, data):
        expected, found = outcome(rows, options | MODELS[model]), restated(rows, options | MODELS[model], data.draw)
        if expected is None and family and family.has_gamma:  # some data have no best γ
            assert found is None
            reject()
        assert expected is not None
        assert found == approx(expected, abs=2e-4)
        fitted.append(rows)

    compare()
    assert len(fitted) >= FITS
