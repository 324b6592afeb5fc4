"""The window's renderer, against matplotlib's own."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure

from tests.samples import example
from workbench.plotting.paper import draw_paper
from workbench.plotting.toolkit.fonts import set_typed
from workbench.plotting.toolkit.text_stamps import StampingRenderer
from workbench.plotting.toolkit.theme import DARK, LIGHT


def pixels(figure, renderer):
    renderer.clear()
    figure.draw(renderer)
    return np.asarray(renderer.buffer_rgba()).astype(int)


@pytest.mark.parametrize(("theme", "dpi"), [(LIGHT, 96), (DARK, 144)])
def test_a_plot_from_stamps_looks_like_one_from_letters(theme, dpi, monkeypatch):
    figure = Figure((8, 6), dpi)
    draw_paper(figure, example("magnetron"), theme)
    for place, colour in enumerate(("red", "blue")):  # the same words in two colours
        set_typed(figure.axes[0].text(1, -place, "", color=colour), "Ågjy ≤ β₁ Müller")
    stamping = StampingRenderer(8 * dpi, 6 * dpi, dpi)
    expected = pixels(figure, RendererAgg(8 * dpi, 6 * dpi, dpi))
    for _ in range(2):
        assert np.abs(pixels(figure, stamping) - expected).max() <= 3
    lettered, draw_text = [], RendererAgg.draw_text
    monkeypatch.setattr(RendererAgg, "draw_text", lambda *given: (lettered.append(given[4]), draw_text(*given)))
    assert np.abs(pixels(figure, stamping) - expected).max() <= 3
    assert lettered == ["Percent failed"]  # which is turned
