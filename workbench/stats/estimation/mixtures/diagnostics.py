"""An optimum as a Fit: the model, the surface around it, and notes on what in it cannot be trusted."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from workbench.formatting import counted, number
from workbench.notes import Note
from workbench.stats.arrays import Floats
from workbench.stats.estimation.mixtures import soundness
from workbench.stats.estimation.mixtures.condensed_data import Columns
from workbench.stats.estimation.mixtures.likelihood import evaluate, levels
from workbench.stats.estimation.mixtures.parameterization import Layout
from workbench.stats.estimation.optimizer import Summits
from workbench.stats.estimation.result import Fit, Surface
from workbench.stats.estimation.spec import Recipe
from workbench.stats.models.compound import Compound

_FAR = 10.0  # times the oldest age in the data
_FEW = 4.5  # failures


def fit_of(layout: Layout, columns: Columns, summit: Summits, recipe: Recipe, notes: tuple[Note, ...]) -> Fit:
    """`layout` holds what the recipe does, and whatever else had to be kept where it was."""
    point = summit.points[0]
    model = layout.model(point)
    kept = layout.held.keys() & (model.parameters.keys() | set(recipe.freed))
    # A shape that ran off was still the data's choice, so it counts against the model in AICc and BIC.
    chosen = [name for name in kept - recipe.held.keys() if not name.startswith("gamma")]
    estimated = int(layout.estimated.sum())
    notes += tuple(_cautions(layout, columns, summit, model))
    surface = (lambda: _surface(layout, columns, point)) if estimated else None
    return Fit(model, "mle", estimated + len(chosen), frozenset(kept | recipe.held.keys()), notes, surface=surface)


def holding(layout: Layout, values: dict[str, float]) -> Layout:
    return replace(layout, held=layout.held | values)


def part_phrase(model: Compound, part: int) -> str:
    return f"The {model.part_names[part]} part"


def _surface(layout: Layout, columns: Columns, point: Floats) -> Surface:
    estimated = layout.estimated

    def whole(coordinates: Floats) -> Floats:
        full = point.copy()
        full[estimated] = np.clip(coordinates, -300, 300)
        return full

    information = -evaluate(layout, columns, point[None]).hessian[0][np.ix_(estimated, estimated)]
    return Surface(
        point[estimated],
        information,
        lambda coordinates: layout.model(whole(coordinates)),
        lambda coordinates: float(levels(layout, columns, whole(coordinates)[None])[0]),
    )


def _cautions(layout: Layout, columns: Columns, summit: Summits, model: Compound) -> Iterator[Note]:
    seen, empty = columns.seen, soundness.empty(summit)[0]
    oldest = max(seen.longest_life, float(seen.high.max(initial=0)))
    clustered = soundness.clustered(layout, summit)[0]
    for index, (part, failures) in enumerate(zip(model.parts, summit.failures[0].tolist(), strict=True)):
        name = part_phrase(model, index)
        if empty[index]:
            text = "has practically no failures in it, so its β and η mean nothing. A model with fewer parts"
            yield Note("empty-part", f"{name} {text} describes the failures as well.")
            continue
        if (failures < _FEW or clustered[index]) and layout.free[layout.shapes][index]:
            text = f"rests on about {counted(max(round(failures), 1), 'failure')}, too few to tell it from chance."
            yield Note("thin-part", f"{name} {text} Compare the model with a simpler one.")
        if part.location > math.log(_FAR * oldest) and layout.free[index]:
            text = f"has its η at {number(part.scale)}, far beyond the oldest unit at {number(oldest)}."
            yield Note("beyond-data", f"{name} {text} The data show only its beginning; the rest is extrapolation.")
    twins = np.argwhere(soundness.twins(layout, summit.points)[0] & ~empty & ~empty[:, None])
    for first, second in twins:
        names = f"The {model.part_names[first]} and {model.part_names[second]} parts"
        yield Note("coincident-parts", f"{names} act as one, so how they divide means nothing. Use fewer parts.")
    if model.structure == "defective" and "fraction" not in layout.held and model.weights[0] > 0.999:
        text = "The defective fraction runs to 100%: nothing shows that any unit is immune. Use a plain Weibull."
        yield Note("all-defective", text)
    if not (empty.any() or twins.size) and not soundness.in_order(layout, summit.points)[0]:
        text = "The parts do not run from the earliest to the latest, so go by their β and η and not by their names."
        yield Note("out-of-order", text)
    if not seen.exact.size and columns.failure_marks.size < layout.estimated.sum():
        times = counted(columns.failure_marks.size, "inspection time")
        text = f"{times} cannot settle {layout.estimated.sum()} parameters: other values fit just as well."
        yield Note("underdetermined", f"{text} Use fewer parts, or hold some parameters.")
