"""A formula typeset by mathtext, as outlines that need no font."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from workbench.plotting.toolkit.fonts import DEFAULT_FAMILY
from workbench.plotting.toolkit.settings import own_settings

_COMMANDS = {int(Path.MOVETO): "M", int(Path.LINETO): "L", int(Path.CURVE3): "Q", int(Path.CURVE4): "C"}


@dataclass(frozen=True)
class Outline:
    """In points from the left end of the baseline, with y downwards. `steps` are SVG's path commands."""

    steps: tuple[tuple[str, tuple[float, ...]], ...]
    width: float
    ascent: float
    descent: float

    @property
    def svg_path(self) -> str:
        return "".join(command + " ".join(f"{value:.2f}" for value in values) for command, values in self.steps)


@lru_cache(maxsize=64)
def typeset(mathtext: str, size: float) -> Outline:
    with own_settings():
        font = FontProperties(family=[DEFAULT_FAMILY], math_fontfamily="dejavusans")
        path = TextPath((0, 0), f"${mathtext}$", size, font)
        vertices, codes = np.asarray(path.vertices) * (1, -1), np.asarray(path.codes)
    steps = tuple(
        (_COMMANDS[int(code)], tuple(values.tolist())) if code != Path.CLOSEPOLY else ("Z", ())
        for values, code in Path(vertices, codes).iter_segments(simplify=False)
    )
    x, y = vertices[codes != Path.CLOSEPOLY].T
    return Outline(steps, float(x.max()), float(-y.min()), float(y.max()))
