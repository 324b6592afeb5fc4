"""Maximum likelihood from a given model, staying with it."""

import itertools
import math
from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.formatting import number
from workbench.notes import Note
from workbench.progress import Progress, no_progress
from workbench.stats.arrays import Floats
from workbench.stats.data.observations import Observations
from workbench.stats.estimation.mixtures.condensed_data import Columns
from workbench.stats.estimation.mixtures.diagnostics import holding, part_phrase
from workbench.stats.estimation.mixtures.final_fit import finish, require_converged, require_reachable
from workbench.stats.estimation.mixtures.parameterization import Layout
from workbench.stats.estimation.mixtures.soundness import collapsed
from workbench.stats.estimation.mixtures.starts import from_stretches
from workbench.stats.estimation.optimizer import climb
from workbench.stats.estimation.result import Fit
from workbench.stats.estimation.spec import Recipe
from workbench.stats.models.compound import Compound


def refine(
    seen: Observations, start: Compound, recipe: Recipe, progress: Progress = no_progress, tolerance: float = 1e-8
) -> Fit:
    """Climbs from `start`, a model of the recipe's structure or a summation model. Parts keep their numbers."""
    steps = itertools.count()

    def pulse() -> None:
        progress(1 - 0.95 ** next(steps))

    columns = Columns.of(seen)
    layout, origin = _origin(columns.fine, start, recipe)
    require_reachable(layout, columns)
    notes: tuple[Note, ...] = ()
    while True:
        summit = climb(layout, columns.fine, origin[None], pulse, tolerance, damping=0.02, stop_at_limit=True)
        ran_off = np.flatnonzero(collapsed(layout, columns, summit)[0]).tolist()
        if not ran_off:
            break
        shapes = {part: min(math.exp(origin[layout.shapes][part]), layout.max_shape) for part in ran_off}
        notes += tuple(_kept(layout.model(origin), part, shape, layout.max_shape) for part, shape in shapes.items())
        layout = holding(layout, {layout.name("beta", part): shape for part, shape in shapes.items()})
    return replace(finish(layout, columns, require_converged(summit), recipe, notes, pulse), start=start)


def _origin(columns: Columns, start: Compound, recipe: Recipe) -> tuple[Layout, Floats]:
    parts = start.parts[:1] if recipe.model == "defective" else start.parts
    if recipe.model == "combined" and len(parts) != 3:
        raise WorkbenchError("The combined model has three parts: early, chance and wearout. Draw three lines.")
    layout = Layout.of(recipe, len(parts), columns.unit, tuple(part.gamma for part in parts))
    if start.structure == recipe.model:
        return layout, layout.point_of(start)
    if start.structure != "summation":
        raise WorkbenchError(f"A {start.structure} model cannot be refined as {recipe.model}. Start from lines.")
    log_scale = np.array([[part.location - math.log(columns.unit) for part in parts]])
    shape, share = np.array([[part.slope for part in parts]]), np.array([start.weights[: len(parts)]])
    return layout, from_stretches(layout, columns, log_scale, shape, share, np.zeros(1))[0]


def _kept(model: Compound, part: int, shape: float, limit: float) -> Note:
    return Note(
        "collapsed",
        f"{part_phrase(model, part)} collapses: the likelihood keeps rising as its β runs off, past {number(limit)} "
        f"or onto one or two times. It keeps its starting β of {number(shape)}, which the data do not confirm.",
    )
