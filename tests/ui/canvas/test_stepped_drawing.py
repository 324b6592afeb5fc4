"""Plots are drawn over many turns of the event loop."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtTest import QTest

from tests.ui.user import LEFT, Key


def wait_until_drawn(user):
    canvas = user.window.workspace.page.canvas
    user.qtbot.waitUntil(lambda: not user.session.busy and not canvas.is_drawing, timeout=60_000)


@pytest.mark.parametrize("page", ["paper", "subpopulations", "models", "explore"])
def test_the_steps_give_the_picture_that_matplotlib_draws_in_one_go(user, page):
    user.open_example("magnetron", bootstrap="off", bounds="none")
    canvas = user.go_to(page).canvas
    user.window.resize(1300, 720)
    wait_until_drawn(user)
    canvas.draw_idle()  # a second time, so that both pictures have their words from stamps
    wait_until_drawn(user)
    stepped = np.array(canvas.buffer_rgba())
    FigureCanvasAgg.draw(canvas)
    assert len(np.unique(stepped[..., 0])) > 100
    assert np.array_equal(stepped, canvas.buffer_rgba())


def test_the_old_plot_stays_whole_and_the_window_runs_until_the_new_one_is_drawn(user, monkeypatch):
    monkeypatch.setattr("workbench.ui.tasks._SLICE", 0)
    user.open_example("magnetron", bootstrap="off", bounds="none")
    wait_until_drawn(user)
    canvas, seen, timer = user.page.canvas, [], QTimer(interval=0)
    before = canvas.grab().toImage()
    timer.timeout.connect(lambda: canvas.is_drawing and seen.append(canvas.grab().toImage() == before))
    canvas.mpl_connect("draw_event", lambda _: timer.stop())
    timer.start()
    user.fill(user.panel.cuts, "200; 1630", end="")
    QTest.keyClick(user.panel.cuts, Key.Key_Return)
    wait_until_drawn(user)
    assert len(seen) > 20 and all(seen)
    assert canvas.grab().toImage() != before


def test_a_press_during_the_drawing_meets_the_new_plot_and_a_hover_leaves_it_be(user):
    user.open_example("magnetron", bootstrap="off", bounds="none")
    canvas, new_cut = user.page.canvas, user.spot(200, 0.97)
    user.session.edit_settings("Cut", user.session.settings.with_fit(cuts=(200, 1630)))
    QTest.mouseMove(canvas, new_cut + QPoint(1, 1))
    assert canvas.is_drawing
    QTest.mouseClick(canvas, LEFT, pos=new_cut)
    assert canvas.chosen == ("Cut 1", "upright")
