"""The models that are not a line on a paper of their own, in the window and in the report's equation."""

import math
import re

import pytest
from pytest import approx
from scipy import special, stats

from workbench.plotting.formula import typeset
from workbench.reports.model.equation import equation
from workbench.stats.models.gamma import Gamma, GeneralisedGamma
from workbench.stats.models.shifted_exponential import ShiftedExponential


def test_the_gamma_is_chosen_fitted_by_likelihood_and_undone(user):
    user.open_example("lecture_weibull_15")
    user.window.session.edit_settings("Quick", user.window.session.settings.with_fit(resamples=19))
    user.choose(user.panel.model, "Gamma")
    user.settle()
    shape, _, scale = stats.gamma.fit(user.analysis.sample.data.time, floc=0)
    assert user.analysis.model.parameters == approx({"shape": shape, "scale": scale}, rel=1e-4)
    assert user.panel.method.currentText() == "Maximum likelihood"
    assert [row[0] for row in user.panel.parameters.table.rows] == ["Shape", "Scale (hours)"]
    user.press("Ctrl+Z")
    assert user.analysis.model.name == "weibull"


@pytest.mark.parametrize(
    "model",
    [ShiftedExponential(40, 7), Gamma.of(2.5, 40), *(GeneralisedGamma(3, 0.5, lam) for lam in (-1.7, 0, 0.002, 0.6))],
)
def test_the_equation_is_typeset_and_gives_the_reliability(model):
    formula = equation(model, 6)
    text = re.sub(r"(?<=\d),(?=\d)", "", formula.plain).translate(str.maketrans({"−": "-", "·": "*"}))
    text, _, where = re.split(r" (?:for|where Γ|and Γ)", text)[0].partition(" where z = ")
    names = {"t": float(model.quantile(0.3)), "exp": math.exp, "ln": math.log, "Φ": stats.norm.cdf}
    names["Γ"] = lambda k, x=0: special.gammaincc(k, x)  # only ratios at one k appear
    value = eval(text.removeprefix("R(t) = ").strip(", "), names | {"z": eval(where or "0", names)})
    assert value == approx(0.7, abs=1e-3)
    assert all(typeset(term, 9).width > 20 for term in formula.terms)
