"""An optimum as an estimate: the model, the surface around it, and notes on what in it cannot be trusted."""

from collections.abc import Iterator, Sequence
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
from workbench.stats.models.compound import THIN_PART, Compound
from workbench.stats.models.families import Family
from workbench.stats.models.parameters import symbol
from workbench.stats.models.part_families import family_word

_FAR = 10.0  # times the oldest age in the data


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


def part_phrase(model: Compound, part: int) -> str:
    return the_part(model.part_names[part], "The")


def shape_of(model: Compound, part: int) -> tuple[str, float]:
    """The symbol and the value of a part's β or σ."""
    key = model.parts[part].family.sigma_name or ""
    return symbol(key), model.parts[part].parameters[key]


def with_shapes_held(space: ParameterSpace, model: Compound, parts: list[int]) -> ParameterSpace:
    return replace(space, held=space.held | {space.shape_name(part): shape_of(model, part)[1] for part in parts})


def _symbols(families: Sequence[Family]) -> str:
    names = {family.parameter_names for family in families}
    return " and ".join(map(symbol, names.pop())) if len(names) == 1 else "parameters"


def _cautions(space: ParameterSpace, stacked: StackedData, optimum: Optima, model: Compound) -> Iterator[Note]:
    observations, empty = stacked.observations, soundness.empty(optimum)[0]
    oldest = max(observations.longest_life, float(observations.high.max(initial=0)))
    clustered = soundness.clustered(space, optimum)[0]
    for index, (part, failures) in enumerate(zip(model.parts, optimum.failures[0].tolist(), strict=True)):
        name, family = part_phrase(model, index), space.families[index]
        if empty[index]:
            mean = f"{_symbols([family])} {'mean' if family.sigma_name else 'means'}"
            text = f"has practically no failures in it, so its {mean} nothing. A model with fewer parts"
            yield warning("empty-part", f"{name} {text} describes the failures as well.")
            continue
        if (failures < THIN_PART or clustered[index]) and (
            space.free[space.shapes][index] or (not family.sigma_name and space.free[index])
        ):
            text = f"rests on about {counted(max(round(failures), 1), 'failure')}, too few to tell it from chance."
            yield warning("thin-part", f"{name} {text} Compare the model with a simpler one.")
        middle, key = (part.scale if family.logarithmic else part.location), family.location_name
        if middle - space.origin > _FAR * oldest and space.free[index]:
            sign = "exp μ" if family.logarithmic and key == "mu" else symbol(key)
            text = f"has its {sign} at {number(middle)}, far beyond the oldest unit at {number(space.origin + oldest)}."
            yield Note("beyond-data", f"{name} {text} The data show only its beginning; the rest is extrapolation.")
    twins = np.argwhere(soundness.twins(space, optimum.points)[0] & ~empty & ~empty[:, None])
    for first, second in twins:
        names = f"{part_phrase(model, first)} and {the_part(model.part_names[second])}"
        yield warning("coincident-parts", f"{names} act as one, so how they divide means nothing. Use fewer parts.")
    if model.structure.has_immune_group and "fraction" not in space.held and model.weights[0] > 0.999:
        text = "The defective fraction runs to 100%: nothing shows that any unit is immune. Use a plain"
        yield warning("all-defective", f"{text} {family_word(space.families[0])}.")
    if not (empty.any() or twins.size) and not soundness.in_order(space, optimum.points)[0]:
        text = f"The parts do not run from the earliest to the latest, so go by their {_symbols(space.families)}"
        yield Note("out-of-order", f"{text} and not by their names.")
    if not observations.exact.size and stacked.failure_marks.size < space.estimated.sum():
        times = counted(stacked.failure_marks.size, "inspection time")
        text = f"{times} cannot settle {counted(space.estimated.sum(), 'parameter')}: other values fit just as well."
        yield warning("underdetermined", f"{text} Use fewer parts, or hold some parameters.")
