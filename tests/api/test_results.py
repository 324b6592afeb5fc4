import pickle
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx
from scipy import integrate, stats

from workbench import WorkbenchError, draw_paper, fit, life_data, make_project, open_example, open_project, plan_test
from workbench.api import result as result_module
from workbench.scripting.pictures import PICTURES
from workbench.storage.project_file import load_project, save_project

TIMES = np.array([90, 1, 2, 100, 3, 5, 40, 105, 110, 30, 8, 60, 95, 4.0])
STATES = np.array(list("FFFFFFFFFSSIFF"))
STARTS = np.where(STATES == "I", 10, np.nan)
DATA = life_data(TIMES, STATES, starts=STARTS)


def weibull(result, suffix):
    return stats.weibull_min(result.parameters[f"beta{suffix}"], scale=result.parameters[f"eta{suffix}"])


def test_fisher_bounds_of_an_exponential_match_their_closed_form():
    result = fit(life_data([10, 30, 50], "FFS", [2, 2, 4]), "exponential", "mle", bounds="fisher", confidence=0.8)
    ends = 70 * np.exp(np.array([-1, 1]) * stats.norm.ppf(0.9) / 2)
    assert result.parameter_bounds() == {"mttf": approx(ends)}
    assert result.b_life_bounds(10) == approx(-np.log(0.9) * ends)
    assert result.hazard_bounds(5) == approx(1 / ends[::-1])
    assert np.array(result.reliability_bounds([[5, 20]])) == approx(np.exp(-np.array([[5, 20]]) / ends[:, None, None]))
    assert result.refit(sides="lower", confidence=0.9).b_life_bounds(10) == approx(
        (-np.log(0.9) * ends[0], np.nan), nan_ok=True
    )


@pytest.mark.parametrize("options", [{"method": "mle", "bounds": "likelihood"}, {"bounds": "auto", "bootstrap": 59}])
def test_what_is_read_first_does_not_change_the_answer(options):
    data = life_data([16, 34, 53, 75, 93, 120])
    expected, result = fit(data, at=[20], **options).to_dict(), fit(data, at=[20], **options)
    assert result.reliability_bounds(20) == approx(expected["at"][0]["bounds"])
    assert result.parameter_bounds() == {name: approx(ends) for name, ends in expected["bounds"].items()}
    assert result.ranking() == fit(data, rank_models=True).to_dict()["models"]
    assert result.to_dict() == expected


def test_parameter_bounds_wait_for_no_other_stage(monkeypatch):
    monkeypatch.setattr(result_module, "completed", pytest.fail)
    assert fit(DATA, method="mle", bounds="fisher", bootstrap=99_999).parameter_bounds().keys() == {"beta", "eta"}


@pytest.mark.parametrize("method", ["rry", "mle"])
def test_membership_of_subpopulations_follows_bayes_rule(method):
    result = fit(DATA, "summation", method, split=[20], exclude=[2])
    terms = []
    for number in (1, 2):
        part = weibull(result, number)
        chance = np.select(
            [STATES == "F", STATES == "S"], [part.pdf(TIMES), part.sf(TIMES)], part.cdf(60) - part.cdf(10)
        )
        terms.append(result.parameters[f"weight{number}"] * chance)
    expected = np.array(terms) / sum(terms)
    expected[:, 1] = np.nan
    found = result.memberships()
    assert list(found) == ["Early", "Late"] and np.array(list(found.values())) == approx(expected, nan_ok=True)


def test_membership_of_competing_parts_is_their_share_of_the_hazard():
    result = fit(DATA, "competing", "mle", split=[20])
    early, late = weibull(result, 1), weibull(result, 2)

    def caused(time):
        return early.pdf(time) * late.sf(time)

    expected = caused(TIMES) / (caused(TIMES) + late.pdf(TIMES) * early.sf(TIMES))
    expected[STATES == "I"] = integrate.quad(caused, 10, 60)[0] / -np.diff(result.reliability([10, 60]))[0]
    expected[STATES == "S"] = np.nan
    assert result.memberships()["Early"] == approx(expected, nan_ok=True, rel=1e-3)


def test_a_survivor_may_still_be_defective():
    result = fit(life_data([1, 2, 3, 5, 4, 90], "FFFFSS", [1, 1, 1, 1, 1, 20]), "defective", "mle")
    fraction, lasting = result.parameters["fraction"], weibull(result, "").sf([4, 90])
    expected = fraction * lasting / (fraction * lasting + 1 - fraction)
    assert result.memberships()["Defective"] == approx([1, 1, 1, 1, *expected])


def test_a_labelled_failure_belongs_to_its_mode():
    result = fit(life_data([5, 8, 9, 12, 20, 30], "FFFFFS", modes=["A", "B", "A", "B", "A", None]), "competing", "mle")
    assert result.memberships()["B"] == approx([0, 1, 0, 1, 0, np.nan], nan_ok=True)


def oven_test():
    return open_example("capacitor_oven_test").result(bounds="fisher", bootstrap=0)


@pytest.mark.parametrize(
    "make",
    [
        lambda: fit(DATA, "summation", "mle", parts=2, bounds="fisher"),
        lambda: fit(life_data([16, 34, 53, 75]), bounds="bootstrap", bootstrap=59, rank_models=True),
        lambda: open_example("warranty_returns").result(bootstrap=0).forecast(1, 3, back_test=2, bounds=False),
        oven_test,
        lambda: plan_test(reliability=0.9, at=100, beta=2, time=150, true_eta=900),
    ],
)
def test_a_pickled_result_still_works(make):
    original = make()
    expected = original.to_dict(), str(original), repr(original)
    copy = pickle.loads(pickle.dumps(original))
    assert (copy.to_dict(), str(copy), repr(copy)) == expected and copy.draw().axes


def test_pickles_open_in_another_process():
    result = fit(DATA, method="mle", bounds="likelihood")
    script = (
        "import pickle, sys, workbench; data, result, project = pickle.load(sys.stdin.buffer); "
        "print(workbench.fit(data).mean, result.parameter_bounds(), project.result().mean)"
    )
    sent = pickle.dumps((DATA, result, make_project([result])))
    done = subprocess.run([sys.executable, "-c", script], input=sent, capture_output=True, check=True)
    assert done.stdout.decode().strip() == f"{fit(DATA).mean} {result.parameter_bounds()} {result.mean}"


def test_reprs_are_short_and_the_users_text_stays_text():
    text = '<i a="1">&$x$ --mode</i>'
    data = life_data(TIMES, modes=[text, "b"] * 7, name=text * 9, unit=text)
    result = fit(data, "competing", "mle")
    for shown in (data, result, make_project([result]), plan_test(reliability=0.9, at=5, unit=text)):
        page = ElementTree.fromstring(shown._repr_html_())
        assert {element.tag for element in page.iter()} <= {
            "div",
            "p",
            "b",
            "table",
            "thead",
            "tbody",
            "tr",
            "th",
            "td",
        }
        assert text in "".join(page.itertext()) and page.find("table") is not None
        assert len(repr(shown)) < 140 and "\n" not in repr(shown)


def test_every_kind_of_plot_is_drawn():
    results = {
        "segments": fit(DATA, "summation", split=[20]),
        "stress": oven_test(),
        "forecast": open_example("warranty_returns").result(bootstrap=0).forecast(1, 3, back_test=2, bounds=False),
        "stress2": fit(
            life_data(
                [90, 140, 60, 70, 26, 37, 12, 19], stresses={"a": [1, 1, 1, 1, 2, 2, 2, 2], "b": [1, 1, 2, 2] * 2}
            ),
            stress={"a": "power", "b": "linear"},
        ),
    }
    results |= dict.fromkeys(("forecast_by_period", "back_test"), results["forecast"]) | {
        "residuals": results["stress"]
    }
    plain, figure = fit(life_data([16, 34, 53, 75]), method="mle", bounds="fisher"), Figure()
    for kind in PICTURES:
        assert results.get(kind, plain).draw(kind, figure) is figure
        assert any(axes.lines or axes.collections for axes in figure.axes), kind
    assert draw_paper(plain, figure) is figure


def test_plots_and_reports_are_written(tmp_path):
    results = [fit(life_data(times, name=name)) for name, times in (("Ours", [16, 34, 53]), ("Theirs", [75, 93, 120]))]
    results[0].write_plot(tmp_path / "rate.svg", "hazard")
    make_project(results).write_report(str(tmp_path / "both.html"), title="Two <suppliers>", page="Letter")
    plan_test(reliability=0.9).write_report(tmp_path / "plan.html", analyst="QA")
    assert "Failure rate" in (tmp_path / "rate.svg").read_text(encoding="utf-8")
    report = (tmp_path / "both.html").read_text(encoding="utf-8")
    assert all(words in report for words in ("Two &lt;suppliers&gt;", "Data sets compared", "Theirs"))
    assert "22 units" in (tmp_path / "plan.html").read_text(encoding="utf-8")


def test_saving_a_projects_result_changes_only_its_analysis(tmp_path):
    path = tmp_path / "project.ppw"
    make_project([fit(DATA), fit(life_data([3, 5, 9], name="Other"))]).save(path)
    before = load_project(path)
    before = replace(before, report=replace(before.report, company="Acme"))
    save_project(before, path)
    open_project(path).result("Other", method="mle").save(path)
    other = before.datasets[1]
    changed = replace(other, settings=other.settings.with_fit(method="mle"))
    assert load_project(path) == replace(before.with_dataset(changed), current=other.key)


@pytest.mark.parametrize("question", ["reliability", "hazard", "reliability_bounds", "hazard_bounds"])
def test_an_age_in_another_unit_than_the_datas_is_refused(question):
    ask = getattr(fit(life_data(TIMES, unit="hours"), method="mle", bounds="fisher"), question)
    assert ask(np.timedelta64(48, "h")) == ask(48)
    with pytest.raises(WorkbenchError, match="in days, but `unit` is “hours”"):
        ask(np.timedelta64(2, "D"))
