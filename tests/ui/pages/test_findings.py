"""The findings on models other than the Weibull."""

import pytest

from workbench.formatting import number
from workbench.stats.estimation.model_kinds import MODEL_KINDS


@pytest.mark.parametrize("model", ["lognormal", "normal", "exponential"])
def test_the_findings_follow_the_chosen_model(user, model):
    user.open_example("lecture_weibull_15")
    page = user.go_to("failure_rate")
    user.settle()
    user.click(page.show_findings)
    on_weibull = page.findings.text()
    user.choose(user.panel.model, MODEL_KINDS[model].title)
    user.settle()
    text, life = page.findings.text(), float(user.analysis.model.quantile(0.1))
    assert text != on_weibull and "failure rate" in text and "β" not in text
    assert "B10" in text and any(number(life, digits) in text for digits in (2, 3, 4))
