"""Drawing a figure a few milliseconds at a time, so that a window can answer its user in between."""

from collections.abc import Iterable, Iterator

from matplotlib.artist import Artist
from matplotlib.backend_bases import DrawEvent, RendererBase
from matplotlib.figure import Figure

Steps = Iterator[None]
"""Work that does a little more each time that it is advanced."""


def complete(steps: Steps) -> None:
    for _ in steps:
        pass


class Stepwise(Artist):
    """An artist that takes too long for one step."""

    def drawing(self, renderer: RendererBase) -> Steps:
        raise NotImplementedError

    def draw(self, renderer: RendererBase) -> None:
        complete(self.drawing(renderer))


def drawing_each(artists: Iterable[Artist], renderer: RendererBase) -> Steps:
    for artist in sorted(artists, key=lambda artist: artist.zorder):
        if isinstance(artist, Stepwise):
            yield from artist.drawing(renderer)
        else:
            artist.draw(renderer)
        yield


def drawing_figure(figure: Figure, renderer: RendererBase) -> Steps:
    """Gives the same picture as `figure.draw`."""
    figure.patch.draw(renderer)
    yield from drawing_each((child for child in figure.get_children() if child is not figure.patch), renderer)
    figure.canvas.callbacks.process("draw_event", DrawEvent("draw_event", figure.canvas, renderer))
