"""An optimum as an estimate: the model, the surface around it, and notes on what in it cannot be trusted."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from workbench.formatting import counted, number, the_part
from workbench.notes import Note, warning
from workbench.stats.estimation.estimate import Estimate
from workbench.stats.estimation.methods import MLE
from workbench.stats.estimation.mixtures import soundness
from workbench.stats.estimation.mixtures.parameter_space import ParameterSpace
from workbench.stats.estimation.mixtures.stacked_data import StackedData
from workbench.stats.estimation.mixtures.surface import compound_surface, likelihood_near
from workbench.stats.estimation.optimizer import Optima
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import Compound

_FAR = 10.0  # times the oldest age in the data
_FEW = 4.5  # failures


def estimate_of(
    space: ParameterSpace, stacked: StackedData, optimum: Optima, spec: FitSpec, notes: tuple[Note, ...]
) -> Estimate:
    """`space` holds what the spec does, and whatever else had to be kept where it was."""
    point = optimum.points[0]
    model = space.model(point)
    kept = space.held.keys() & (model.parameters.keys() | set(spec.freed))
    # A shape that ran off was still the data's choice, so it counts against the model in AICc and BIC.
    chosen = [name for name in kept - spec.held.keys() if not name.startswith("gamma")]
    estimated = int(space.estimated.sum())
    notes += tuple(_cautions(space, stacked, optimum, model))
    surface = (lambda: compound_surface(space, point, likelihood_near(space, stacked, point))) if estimated else None
    return Estimate(model, MLE, estimated + len(chosen), frozenset(kept | spec.held.keys()), notes, surface=surface)


def with_held(space: ParameterSpace, values: dict[str, float]) -> ParameterSpace:
    return replace(space, held=space.held | values)


def part_phrase(model: Compound, part: int) -> str:
    return the_part(model.part_names[part], "The")


def _cautions(space: ParameterSpace, stacked: StackedData, optimum: Optima, model: Compound) -> Iterator[Note]:
    observations, empty = stacked.observations, soundness.empty(optimum)[0]
    oldest = max(observations.longest_life, float(observations.high.max(initial=0)))
    clustered = soundness.clustered(space, optimum)[0]
    for index, (part, failures) in enumerate(zip(model.parts, optimum.failures[0].tolist(), strict=True)):
        name = part_phrase(model, index)
        if empty[index]:
            text = "has practically no failures in it, so its β and η mean nothing. A model with fewer parts"
            yield warning("empty-part", f"{name} {text} describes the failures as well.")
            continue
        if (failures < _FEW or clustered[index]) and space.free[space.shapes][index]:
            text = f"rests on about {counted(max(round(failures), 1), 'failure')}, too few to tell it from chance."
            yield warning("thin-part", f"{name} {text} Compare the model with a simpler one.")
        if part.location > math.log(_FAR * oldest) and space.free[index]:
            text = f"has its η at {number(part.scale)}, far beyond the oldest unit at {number(oldest)}."
            yield Note("beyond-data", f"{name} {text} The data show only its beginning; the rest is extrapolation.")
    twins = np.argwhere(soundness.twins(space, optimum.points)[0] & ~empty & ~empty[:, None])
    for first, second in twins:
        names = f"{part_phrase(model, first)} and {the_part(model.part_names[second])}"
        yield warning("coincident-parts", f"{names} act as one, so how they divide means nothing. Use fewer parts.")
    if model.structure.has_immune_group and "fraction" not in space.held and model.weights[0] > 0.999:
        text = "The defective fraction runs to 100%: nothing shows that any unit is immune. Use a plain Weibull."
        yield warning("all-defective", text)
    if not (empty.any() or twins.size) and not soundness.in_order(space, optimum.points)[0]:
        text = "The parts do not run from the earliest to the latest, so go by their β and η and not by their names."
        yield Note("out-of-order", text)
    if not observations.exact.size and stacked.failure_marks.size < space.estimated.sum():
        times = counted(stacked.failure_marks.size, "inspection time")
        text = f"{times} cannot settle {counted(space.estimated.sum(), 'parameter')}: other values fit just as well."
        yield warning("underdetermined", f"{text} Use fewer parts, or hold some parameters.")
