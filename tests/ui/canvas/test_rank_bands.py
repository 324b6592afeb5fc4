"""The rank bands on the paper."""

import numpy as np
from pytest import approx
from scipy.stats import beta


def curves_at(user, fractions):
    """How many curves on the paper pass through just these fractions failed."""
    user.draw()
    plot = user.page.canvas.plot
    return sum(
        plot.paper.fraction(np.asarray(line.get_ydata())).tolist() == approx(fractions) for line in plot.axes.lines
    )


def test_rank_bands_are_beta_quantiles_and_follow_the_confidence(user):
    user.open_example("lecture_weibull_5")
    ranks = np.arange(1, 6)
    edges = {level: beta.ppf(level, ranks, 6 - ranks).tolist() for level in (0.05, 0.1, 0.9, 0.95)}

    def shown():
        return [level for level, fractions in edges.items() if curves_at(user, fractions)]

    assert shown() == []
    user.menu("View", "Rank bands")
    assert shown() == [0.05, 0.95]
    user.click(user.panel.show_options)
    user.fill(user.panel.options.confidence, "80")
    assert shown() == [0.1, 0.9]
    user.menu("View", "Rank bands")
    assert shown() == []
