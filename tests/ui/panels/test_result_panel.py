"""The answer, the KS line, and the warnings with their remedies."""

import re
from dataclasses import replace

import pytest
from pytest import approx
from scipy import stats

from workbench.analysis.notes import notes_on
from workbench.analysis.notes.headlines import HEADLINES, OWN_FIRST_SENTENCE
from workbench.bundled import bundled
from workbench.formatting import without_flags
from workbench.project.plot_edits import Look, SeriesStyle
from workbench.ui.panels.remedies import REMEDIES
from workbench.ui.widgets.table_base import Role

TIMES = [16, 34, 53, 75, 93, 120, 150, 191]


def enter(user, rows, **fit):
    user.session.edit_settings("Set up", user.session.settings.with_fit(**{"bootstrap": "off", "resamples": 39, **fit}))
    user.paste(rows if isinstance(rows, str) else "\n".join(map(str, rows)))
    user.settle()


def answer(user):
    card = user.panel.answer
    return [label.text() for label in (card.title, card.life, card.bounds, card.basis) if label.isVisible()]


def test_the_panel_leads_with_the_life_and_its_bounds(user):
    enter(user, TIMES, method="mle")
    title, life, bounds, basis = answer(user)
    shape, _, scale = stats.weibull_min.fit(TIMES, floc=0)
    assert float(life.removesuffix(" hours")) == approx(stats.weibull_min.ppf(0.1, shape, scale=scale), rel=1e-3)
    name, value, low, high = user.panel.predictions.table.texts()[0]
    assert [title, life, bounds, basis] == [name, f"{value} hours", f"{low} to {high} hours", "90% Fisher bounds"]
    user.fill(user.panel.percents, "1; 50")
    user.click(user.panel.show_options)
    user.choose(user.panel.options.sides, "Lower, on life")
    user.settle()
    low = user.panel.predictions.table.text(0, 2)
    assert answer(user)[::2] == ["B1 life", f"At least {low} hours"]
    user.fill(user.panel.percents, "")
    user.settle()
    assert answer(user)[0] == "Mean life"
    assert float(answer(user)[1].split()[0]) == approx(stats.weibull_min.mean(shape, scale=scale), rel=1e-3)


def test_no_life_is_shown_while_the_data_cannot_be_fitted(user):
    enter(user, TIMES, method="mle")
    user.press("Ctrl+A")
    user.paste("5\tS\n9\tS")
    assert answer(user) == ["B10 life"] and user.panel.problem.isVisible() and not user.panel.verdict.isVisible()


def test_a_weibayes_bound_is_not_shown_as_an_estimate(user):
    enter(user, "time\tstate\tcount\n1000\tS\t10", method="weibayes", held={"beta": 2.0})
    eta = (10 * 1000**2 / (stats.chi2.ppf(0.9, 2) / 2)) ** 0.5
    life = stats.weibull_min.ppf(0.1, 2, scale=eta)
    assert answer(user)[1:] == [f"≥ {life:.1f} hours", "90% Weibayes lower bound, if β is 2"]


@pytest.mark.parametrize(
    ("times", "bootstrap", "words", "sign"),
    [
        (TIMES, "on", "not rejected", "circle-check"),
        (TIMES, "off", "no verdict", "circle-dashed"),
        ([*range(1, 21), *range(100_000, 100_020)], "on", "rejected", "triangle-alert"),
    ],
)
def test_the_ks_verdict_is_one_line_with_a_sign(user, times, bootstrap, words, sign):
    enter(user, times, bootstrap=bootstrap)
    line = user.panel.ks
    assert line.verdict.text().startswith(f"KS: {words} (") and line.sign.property("lucide").startswith(sign)
    assert line.height() < 2 * line.fontMetrics().height()


def test_warnings_are_short_and_notes_folded_but_nothing_is_lost(user):
    user.open_example("magnetron")
    user.settle()
    panel, notes = user.panel.notes, notes_on(user.analysis)
    assert user.panel.answer.warnings.text() == "2 warnings" and list(panel.cards) == ["not-supported", "undetermined"]
    assert panel.show_others.text() == f"{len(notes) - 2} notes" and not panel.others.isVisible()
    for card in panel.cards.values():
        assert len(card.headline.text()) < 70 and card.button.isVisible() and not card.details.isVisible()
        user.click(card.why)
    user.click(panel.show_others)
    labels = [panel.others, *(card.details for card in panel.cards.values())]
    shown = " ".join(label.text() for label in labels if label.isVisible())
    assert all(without_flags(note.text) in shown for note in notes)
    user.click(panel.remedies["undetermined"])
    user.type("0.7\n")
    assert user.session.settings.fit.held == {"beta1": 0.7}


def test_every_warning_in_the_manual_has_a_headline_and_a_remedy():
    manual = (bundled("docs") / "notes.md").read_text(encoding="utf-8").partition("## Other notes")[0]
    codes = set(re.findall(r"`([a-z-]+)`", manual))
    assert len(codes) > 25 and codes <= REMEDIES.keys()
    assert codes - {*HEADLINES, *OWN_FIRST_SENTENCE} == {"not-supported", "unreadable-rows"}  # made from the result


LATE = "time\tstate\tentry\n" + "".join(f"{100 + time}\tF\t100\n" for time in TIMES)
TWO_CLUSTERS = [1, 2, 3, 4, 6, 8, 500, 520, 555, 580, 600, 640]


@pytest.mark.parametrize(
    ("code", "rows", "fit"),
    [
        ("conditional", LATE, {"method": "rry"}),
        ("fewer-parts", TWO_CLUSTERS, {"model": "summation", "method": "rry", "bounds": "none"}),
        ("few-failures", TWO_CLUSTERS[3:], {"model": "summation", "method": "rry", "cuts": (8.0,)}),
        ("cuts-as-given", TWO_CLUSTERS, {"model": "summation", "cuts": (8.0,), "bounds": "bootstrap"}),
        ("all-defective", TIMES, {"model": "defective", "method": "mle", "bounds": "none"}),
        (
            "fisher-with-gamma",
            [500 + t for t in (*TIMES, 60, 85, 101, 110)],
            {"model": "weibull3", "method": "mle", "bounds": "fisher"},
        ),
    ],
)
def test_a_remedy_deals_with_its_warning_and_can_be_undone(user, code, rows, fit):
    enter(user, rows, **fit)
    before = user.session.project
    user.click(user.panel.notes.remedies[code])
    user.settle()
    assert user.analysis.result and code not in user.panel.notes.cards
    user.press("Ctrl+Z")
    assert user.session.project == before


def test_a_collapsed_part_is_dropped_from_its_warning(user):
    user.open_example("magnetron", method="mle", bounds="none", bootstrap="off")
    user.settle()
    user.click(user.panel.notes.remedies["collapsed"])
    user.settle()
    assert len(user.analysis.compound.parts) == 2 and "collapsed" not in user.panel.notes.cards


def test_two_equal_typed_cuts_are_refused(user):
    enter(user, TIMES, method="mle")
    user.fill(user.panel.cuts, "100; 100")
    assert user.banner.startswith("Cuts: ") and not user.analysis.cuts


def test_few_failures_lead_to_weibayes_with_its_beta_ready_to_type(user):
    enter(user, "100\tF\n200\tF\n300\tS", method="mle")
    user.click(user.panel.notes.remedies["few-failures"])
    user.type("1.5\n")
    assert answer(user)[-1] == "90% Weibayes lower bound, if β is 1.5"


def test_a_poorly_known_lambda_leads_to_the_parameters_to_hold_it(user):
    enter(user, TIMES, model="gengamma", method="mle", bounds="none")
    assert "Hold λ" in user.panel.notes.text()
    user.click(user.panel.notes.remedies["few-failures"])
    user.type("1\n")
    assert user.session.settings.fit.held == {"lambda": 1}


def test_cancelled_work_is_resumed_from_its_warning(user):
    user.open_example("lecture_weibull_15")
    user.session.cancel()
    user.click(next(card.button for card in user.panel.notes.cards.values() if card.button.text() == "Resume"))
    user.settle()
    assert not user.panel.notes.cards and "bootstrap" in answer(user)[-1]


def test_a_remedy_leads_to_where_the_choice_is_the_users(user):
    enter(user, TIMES, method="mle")
    user.fill(user.panel.ages, "9000")
    user.click_cell(user.grid, 2, 0)
    user.type("soon\n")
    user.settle()
    user.click(user.panel.notes.remedies["extrapolated"])
    assert user.focus() is user.panel.ages
    user.click(user.panel.notes.remedies["unreadable-rows"])
    assert user.focus() is user.grid and user.grid.currentIndex().row() == 2


def test_the_users_colour_for_a_part_marks_its_rows(user):
    user.open_example("magnetron", bounds="none", bootstrap="off")
    look = replace(Look(), series={"part 1": SeriesStyle(colour="#ff0000")})
    user.session.edit_settings("Colour", user.session.settings.with_style(look=look))
    for table in (user.grid, user.panel.parameters):
        marker = table.model().index(0, 0).data(Role.DecorationRole).toImage()
        assert marker.pixelColor(18, 20).name() == "#ff0000"


def test_a_verdict_still_to_come_does_not_read_as_a_pass(user):
    enter(user, TIMES)
    user.panel.ks.show_analysis(user.session.analysis, busy=True)
    assert user.panel.ks.verdict.text().startswith("KS: verdict pending (")
