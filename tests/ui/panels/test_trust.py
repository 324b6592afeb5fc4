"""Biased lines, the method and the parts' names, in the window."""

import pytest
from pytest import approx

from tests.benchmarks.truths import MODELS, simulated
from workbench.analysis.analysis import analyse
from workbench.analysis.checks import likelier_fit
from workbench.reports.model.findings import findings
from workbench.storage.project_file import load_project


def paste(user, truth, units, kind="complete"):
    data = simulated(MODELS[truth], units, kind, 1)
    user.paste(
        "time\tstate\n"
        + "".join(f"{time:.5f}\t{'FS'[state]}\n" for time, state in zip(data.time, data.state, strict=True))
    )
    user.session.edit_settings("No p-value", user.session.settings.with_fit(bootstrap="off"))


def legend(user):
    return [text.get_text() for text in user.page.canvas.plot.settled[-1].get_texts()]


def test_one_click_takes_the_likelihood_fit_from_biased_lines(user):
    paste(user, "Two overlapping", 3000)
    user.menu("Analysis", "Suggest 2 lines")
    user.settle()
    faint = likelier_fit(user.analysis).model
    assert {"Likeliest fit of this form", "90% likelihood-ratio bounds"} <= set(legend(user))
    user.click(user.panel.notes.remedies["lines-biased"])
    user.settle()
    assert user.analysis.model.parameters == approx(faint.parameters)
    assert not user.panel.notes.remedies["lines-biased"].isVisible() and "Likeliest fit of this form" not in legend(
        user
    )
    user.press("Ctrl+Z")
    user.settle()
    assert user.analysis.result.estimate.graphical and user.panel.notes.remedies["lines-biased"].isVisible()


@pytest.mark.parametrize("method", ["Automatic", "Maximum likelihood", "Regression on X"])
def test_suggest_keeps_the_method(user, method):
    paste(user, "Two apart", 80, "suspended")
    user.choose(user.panel.method, method)
    user.menu("Analysis", "Suggest 2 lines")
    user.settle()
    assert user.panel.method.currentText() == method and len(user.analysis.cuts) == 1
    assert user.analysis.result.estimate.method.by_likelihood == (method != "Regression on X")


def test_suggest_says_why_it_offers_fewer_parts_or_none(user):
    paste(user, "Two apart", 12)
    user.press("Ctrl+G")
    assert len(user.analysis.cuts) == 1 and "3 parts need at least 16 failures" in user.banner
    user.press("Ctrl+T")
    paste(user, "Two apart", 6)
    user.press("Ctrl+G")
    assert not user.analysis.cuts and "at least 10 failures" in user.banner


def test_a_part_is_renamed_by_typing_and_the_name_is_saved(user):
    user.open_example("magnetron")
    user.click_cell(user.panel.parameters, 0, 0)
    user.type("<b>$Seal$\n")
    user.settle()
    assert any(line.startswith("<b>$Seal$: ") for line in legend(user))
    assert any("The <b>$Seal$ part" in finding for finding in findings(user.analysis))
    assert analyse(load_project(user.save_as("named.ppw")).dataset).compound.part_names[0] == "<b>$Seal$"
    user.click_cell(user.panel.parameters, 2, 0)
    user.type("Wearout\n")
    assert "a name of its own" in user.banner
    user.press("Ctrl+Z")
    assert user.analysis.compound.part_names == ("Early", "Chance", "Wearout")
