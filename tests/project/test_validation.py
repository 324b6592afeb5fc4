import math

import pytest

from workbench.errors import WorkbenchError
from workbench.project.questions import Questions


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"mission": 0}, "mission length must be a number above 0"),
        ({"mission": math.nan}, "mission length must be a number above 0"),
        ({"mission": 1e-200}, "above 1e-100"),
        ({"mission": 1e200}, "at most 1e100"),
        ({"burn_in": -1}, "0 or more"),
        ({"cost_planned": 0}, "cost of a planned replacement"),
    ],
)
def test_a_refusal_names_the_limit_that_was_passed(given, message):
    with pytest.raises(WorkbenchError, match=message):
        Questions(**given)
