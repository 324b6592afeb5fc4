"""Plain columns become life data."""

import numpy as np
import pytest

from workbench.errors import WorkbenchError
from workbench.stats.data.life_data import FAILED, INTERVAL, SUSPENDED, LifeData

LETTERS = ["S", "F", "I"]


@pytest.mark.parametrize(
    "states",
    [
        LETTERS,
        "SFI",
        np.array(LETTERS),
        np.array(LETTERS, object),
        np.array(LETTERS, "U5"),
        np.array(LETTERS, ">U1"),
        np.array(list("IxFxS"))[::-2],
    ],
)
def test_states_are_read_from_any_kind_of_column(states):
    data = LifeData.of([1, 2, 3], states, starts=[np.nan, np.nan, 1])
    assert data.state.tolist() == [SUSPENDED, FAILED, INTERVAL] and data.state.dtype == np.int8


@pytest.mark.parametrize(
    "states", [np.array(["F", "f"]), np.array(["F", ""]), np.array(["F", "FS"]), ["FS", ""], [0, 1]]
)
def test_other_states_are_refused(states):
    with pytest.raises(WorkbenchError, match="A state must be"):
        LifeData.of([1, 2], states)


@pytest.mark.parametrize(
    ("column", "value", "reason"),
    [
        ("times", np.nan, "is missing"),
        ("times", 1e101, "is outside"),
        ("times", -1e-101, "is outside"),
        ("counts", np.nan, "whole number"),
        ("starts", 1, "Only an interval"),
        ("entries", 6, "before its entry"),
    ],
)
def test_one_bad_cell_is_found_in_a_column_that_is_otherwise_plain(column, value, reason):
    columns = {"times": [5] * 4, "counts": [1] * 4, "starts": [np.nan] * 4, "entries": [np.nan] * 4}
    columns[column][2] = value
    with pytest.raises(WorkbenchError, match=f"Row 3: .*{reason}"):
        LifeData.of(**columns)
