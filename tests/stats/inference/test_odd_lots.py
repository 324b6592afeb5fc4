import numpy as np
import pytest
from scipy import stats

from tests.simulated_charts import share_pointed_out
from workbench.stats.inference.odd_lots import find_odd_lots


@pytest.mark.parametrize(("lots", "size", "scatter"), [(12, 3000, 0), (12, 50_000, 0.2)])
def test_false_alarms_are_rare_even_where_all_lots_differ_a_little(lots, size, scatter):
    assert share_pointed_out(200, lots, size, scatter) < 0.09


def test_two_bad_lots_do_not_hide_each_other():
    assert share_pointed_out(30, 24, 1000, factor=3, bad=[8, 9]) > 0.9


def test_an_old_lot_is_not_blamed_for_its_age():
    at_risk = np.triu(np.full((8, 8), 1e4))[:, ::-1]
    assert find_odd_lots(at_risk * 1e-4 * np.arange(1, 9) ** 3, at_risk) == []


def test_with_one_age_p_is_at_least_the_binomial_chance():
    (odd,) = find_odd_lots(np.array([*[[1.0]] * 39, [12]]), np.full((40, 1), 1000.0))
    assert (odd.lot, odd.returns, odd.expected) == (39, 12, 1)
    assert 40 * 2 * stats.binom.sf(11, 51, 1 / 40) * 0.999 <= odd.p < 0.05


def test_lots_without_returns_are_alike():
    assert find_odd_lots(np.zeros((5, 3)), np.full((5, 3), 100.0)) == []
