"""The inputs of the first or the second stress: its use level, its law and its unit."""

from dataclasses import replace
from typing import Any

from workbench.errors import WorkbenchError
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_columns import changing_stress, stress_roles, why_outside_law, with_stress
from workbench.project.data.stress_role import StressRole
from workbench.project.project import Project
from workbench.project.validation import require
from workbench.stats.models.life_stress import LAWS, TEMPERATURE_UNITS, Stress
from workbench.ui.session import Session
from workbench.ui.widgets.fields import NUMBER, TEXT, Binding, Choice, Field, Form, optional

UNIT_TIP = "The unit that the column and the use level are written in. Changing it converts no number."


class StressFields:
    """Makes bound inputs for the stress of that `order`. They are blank while the data set has no such stress."""

    def __init__(self, session: Session, form: Form, order: int) -> None:
        self._session, self._form, self._order = session, form, order

    @property
    def place(self) -> int | None:
        places = list(stress_roles(self._sheet))
        return places[self._order] if self._order < len(places) else None

    @property
    def role(self) -> StressRole | None:
        return None if self.place is None else self._sheet.extras[self.place].stress

    @property
    def stress(self) -> Stress | None:
        return self.role.named(self._sheet.extras[self.place].name) if self.role and self.place is not None else None

    @property
    def _sheet(self) -> Sheet:
        return self._session.dataset.sheet

    def _with_sheet(self, sheet: Sheet) -> Project:
        return self._session.project.with_dataset(replace(self._session.dataset, sheet=sheet))

    def _changing(self, **changes: Any) -> Project:
        return self._with_sheet(
            self._sheet if self.place is None else changing_stress(self._sheet, self.place, **changes)
        )

    def _with_use(self, use: float | None) -> Project:
        problem = why_outside_law(self.stress, use) if self.stress and use is not None else ""
        require(not problem, problem)
        return self._changing(use=use)

    def _with_law(self, law: str) -> Project:
        try:
            return self._with_sheet(self._sheet if self.place is None else with_stress(self._sheet, self.place, law))
        except WorkbenchError as error:
            self._session.told.emit(str(error))
            return self._session.project

    def _unit(self) -> Binding:
        return Binding(lambda: self.role.unit if self.role else "", lambda unit: self._changing(unit=unit))

    def use_field(self) -> Field:
        binding = Binding(lambda: self.role.use if self.role else None, self._with_use)
        tip = "The stress in service, at which all results are given."
        return self._form.field("Use level", tip, binding, optional(NUMBER), "not given")

    def law_choice(self) -> Choice:
        binding = Binding(lambda: self.role and self.role.law, self._with_law)
        tip = "Arrhenius and Eyring are for a temperature, and inverse power for a voltage, a load or a pressure."
        return self._form.choice("Law", tip, binding, {name: law.title for name, law in LAWS.items()})

    def degrees_choice(self) -> Choice:
        return self._form.choice("Unit of temperature", UNIT_TIP, self._unit(), {u: u for u in TEMPERATURE_UNITS})

    def unit_field(self) -> Field:
        return self._form.field("Unit of stress", UNIT_TIP, self._unit(), TEXT, "unit")
