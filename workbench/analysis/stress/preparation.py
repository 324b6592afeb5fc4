"""From the sheet and the settings to what a fit of life against stress needs."""

from dataclasses import replace

import numpy as np

from workbench.errors import WorkbenchError
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_columns import stress_roles, stress_values, why_outside_law
from workbench.project.data.stress_role import MAX_STRESSES
from workbench.project.data.text_column import TextColumn
from workbench.project.fit_options import FitOptions
from workbench.project.validation import require
from workbench.stats.estimation.fitting import check_held
from workbench.stats.estimation.model_kinds import MODEL_KINDS, ModelKind
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.estimation.stress.data import StressData
from workbench.stats.estimation.stress.fit import StressSpec
from workbench.stats.nonparametric.sample import Sample


def takes_stress(kind: ModelKind) -> bool:
    family = kind.family
    return bool(family and family.logarithmic and not (family.has_gamma or kind.ends_at_limit))


def stress_cells(sheet: Sheet) -> tuple[TextColumn, ...]:
    """The stress columns without their use levels and held coefficients, on which the data do not depend."""
    return tuple(
        replace(sheet.extras[place], stress=replace(role, use=None, coefficient=None))
        for place, role in stress_roles(sheet).items()
    )


def stress_data(sheet: Sheet, pooled: Sample) -> StressData:
    roles = stress_roles(sheet)
    require(len(roles) <= MAX_STRESSES, "At most two columns can be stresses. Take the role from the others.")
    if not pooled.data.units:
        pooled.data.require_failures()
    values = np.array([stress_values(sheet.extras[place], pooled.data.row) for place in roles]).T
    return StressData(pooled, tuple(role.named(sheet.extras[place].name) for place, role in roles.items()), values)


def stress_spec(sheet: Sheet, options: FitOptions) -> StressSpec:
    kind = options.kind
    if not (kind.family and takes_stress(kind)):
        titles = [each.title for each in MODEL_KINDS.values() if takes_stress(each)]
        cause = f"The model “{kind.title}” cannot take a stress."
        other = "or take the Stress role away and fit one level at a time"
        if kind.structure:
            cause = "A model with several parts cannot take a stress, since each part would need a law of its own."
            other = "and if the failure modes are labelled, fit one mode at a time (--mode LABEL)"
        raise WorkbenchError(f"{cause} Choose {', '.join(titles[:-1])} or {titles[-1]}, {other}.")
    check_held(kind, FitSpec(kind.name, held=options.held, freed=options.freed))
    name = kind.family.location_name
    require(
        name not in options.held,
        f"With a stress, {name} follows from the law and cannot be held. Release it; a coefficient can be held.",
    )
    return StressSpec(kind.family, options.held, held_coefficients(sheet))


def held_coefficients(sheet: Sheet) -> tuple[float | None, ...]:
    return tuple(role.coefficient for role in stress_roles(sheet).values())


def use_level(sheet: Sheet, data: StressData) -> tuple[float, ...]:
    """A stress that has no use level yet stands at its lowest tested value, which a warning says."""
    roles = stress_roles(sheet).values()
    each = zip(roles, data.tested, strict=True)
    return tuple(low if role.use is None else float(role.use) for role, (low, _) in each)


def require_usable(data: StressData, use: tuple[float, ...]) -> None:
    for stress, value in zip(data.stresses, use, strict=True):
        if problem := why_outside_law(stress, value):
            raise WorkbenchError(f"The use level of “{stress.name}”: {problem}")
