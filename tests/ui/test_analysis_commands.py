"""Search, Cancel, and the drag of a refined model."""

import threading

from pytest import approx

from workbench.analysis.analysis import FIT
from workbench.stats.estimation.fitting import fit_model


def test_search_replaces_the_lines_by_a_likelier_mixture_in_one_step(user):
    user.open_example("mortality", resamples=5)
    drawn, likelihood = user.session.project, user.analysis.result.log_likelihood
    user.menu("Analysis", "Search without lines")
    user.settle()
    assert not user.analysis.given_cuts and len(user.analysis.compound.parts) == 3
    assert user.analysis.result.log_likelihood > likelihood
    assert user.panel.method.currentText() == user.analysis.method.title == "Maximum likelihood"
    assert user.panel.parts.isVisible()
    user.press("Ctrl+Z")
    assert (user.session.project, user.analysis.result.log_likelihood) == (drawn, likelihood)


def test_the_cancel_button_stops_a_fit_and_resume_finishes_it(user, monkeypatch):
    user.open_example("mortality", bootstrap="off", bounds="none")
    released = threading.Event()

    def slow_fit(sample, spec, progress, segments):
        while not released.wait(0.01):
            progress(0.5)
        return fit_model(sample, spec, progress, segments)

    monkeypatch.setattr("workbench.analysis.analysis.fit_model", slow_fit)
    user.tool("Refine")
    user.qtbot.waitUntil(lambda: user.session.running is FIT and user.window.cancel.isVisible())
    task = user.session.runner.task
    user.click(user.window.cancel)
    assert task.finished(30) and not user.session.busy and not user.window.cancel.isVisible()
    assert user.analysis.result is None and "Cancelled" in user.panel.problem.text()
    released.set()
    user.menu("Analysis", "Resume")
    user.settle()
    assert user.analysis.result.estimate.method.by_likelihood and not user.panel.problem.isVisible()


def test_a_refined_model_previews_by_least_squares_and_is_refined_again_on_release(user):
    user.open_example("mortality", bootstrap="off", bounds="none")
    user.tool("Refine")
    user.settle()
    refined, model, previews = user.session.project, user.analysis.model, []
    user.session.previewed.connect(previews.append)
    first, last = user.analysis.cuts
    end = user.spot(first * 1.5, 0.97)

    user.drag(user.grip("Cut 1", "upright"), end, release=False)
    assert previews[-1].result.estimate.graphical and user.session.project == refined
    user.press("Esc")
    user.release(end)
    assert (user.session.project, user.analysis.model) == (refined, model)

    user.drag(user.grip("Cut 1", "upright"), end)
    user.settle()
    assert user.analysis.given_cuts == (approx(first * 1.5, rel=0.03), last)
    assert user.analysis.result.estimate.method.by_likelihood
    assert user.analysis.result.log_likelihood > previews[-1].result.log_likelihood
    user.press("Ctrl+Z")
    assert user.session.project == refined
