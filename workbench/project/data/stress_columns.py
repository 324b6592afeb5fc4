"""The text columns that have the role Stress: giving the role, and reading their cells."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from workbench.errors import WorkbenchError
from workbench.formatting import counted, excerpt, number
from workbench.project.data.cell_text import parse_plain, plain_precision
from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_role import MAX_STRESSES, StressRole, temperature_unit
from workbench.project.data.text_column import TextColumn
from workbench.project.validation import require
from workbench.stats.arrays import Floats, Ints
from workbench.stats.estimation.stress.data import forms_levels
from workbench.stats.models.life_stress import LAWS, Stress

_WITH_UNIT = re.compile(r"(.*\d\.?)\s*([^\d\s.,+-][^\d]{0,11})")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]{1,12})[)\]]\s*$")


def stress_roles(sheet: Sheet) -> dict[int, StressRole]:
    """By the column's place in `sheet.extras`. Everywhere, the stresses come in this order."""
    return {place: extra.stress for place, extra in enumerate(sheet.extras) if extra.stress}


def with_stress(sheet: Sheet, place: int, law: str | None = None) -> Sheet:
    """Gives a text column the role, or another law. Without a `law`: Arrhenius for a temperature, or else power."""
    column, roles = sheet.extras[place], stress_roles(sheet)
    require(
        place in roles or len(roles) < MAX_STRESSES,
        "Two columns are stresses already, which is the most. Take the role from one of them first.",
    )
    cells = [_parsed(text) for text in column.take(np.flatnonzero(column.sizes)[:1000]).distinct()[0]]
    require(
        not cells or any(value is not None for value, _ in cells),
        f"“{column.name}” holds no numbers, so it cannot be a stress. To compare groups, split the data by it.",
    )
    typed = next((unit for _, unit in cells if unit), "")
    degrees = temperature_unit(typed) or temperature_unit(column.name)
    law = law or ("arrhenius" if degrees or re.search(r"(?<![a-z])temp", column.name.lower()) else "power")
    old, bracketed = column.stress, _BRACKETED.search(column.name)
    if law in LAWS and LAWS[law].of_temperature:
        unit = (old and temperature_unit(old.unit)) or degrees or "°C"
    elif old and not LAWS[old.law].of_temperature:
        unit = old.unit
    else:
        unit = degrees or typed or (bracketed[1].strip() if bracketed else "")
    held = old.coefficient if old and old.law == law else None  # it means something else under another law
    return _with_role(sheet, place, StressRole(law, unit, old.use if old else None, held))


def changing_stress(sheet: Sheet, place: int, **changes: Any) -> Sheet:
    """Sets the `unit`, the `use` level or the held `coefficient` of a stress."""
    return _with_role(sheet, place, replace(stress_roles(sheet)[place], **changes))


def without_stress(sheet: Sheet, place: int) -> Sheet:
    return _with_role(sheet, place, None)


def _with_role(sheet: Sheet, place: int, role: StressRole | None) -> Sheet:
    extras = list(sheet.extras)
    extras[place] = replace(extras[place], stress=role)
    return replace(sheet, extras=tuple(extras))


def _parsed(text: str) -> tuple[float | None, str]:
    """A cell's number, the same on every system, and any unit after it, as in 85 °C."""
    value = parse_plain(text)
    if value is None and (found := _WITH_UNIT.fullmatch(text.strip())):
        value = parse_plain(found[1])
        return value, "" if value is None else found[2]
    return value, ""


def why_outside_law(stress: Stress, value: float) -> str:
    """Blank if the law can take the value."""
    if stress.allows(value):
        return ""
    if abs(value) > 1e100:
        return f"{number(value)} is too large for a stress. Correct it."
    if stress.law.of_temperature:
        return f"{stress.label(value)} is not above absolute zero. Correct it, or choose the right unit."
    return f"A power law needs a stress above 0, and this is {number(value)}. Correct it, or choose the linear law."


def stress_problem(column: TextColumn, row: int) -> str:
    """What is wrong with one cell of a stress column; blank if nothing is."""
    assert column.stress
    text = column.text(row).strip()
    value, _ = _parsed(text)
    if not text:
        return "The stress is missing. Type it, or exclude the row."
    if value is None:
        return (
            f"“{excerpt(text)}” is not a plain number. Type the stress in digits, as 1500 or 1.5, or exclude the row."
        )
    return why_outside_law(column.stress.named(column.name), value)


def stress_numbers(column: TextColumn, rows: Ints) -> Floats:
    """NaN where a cell holds no number."""
    labels, codes = column.take(rows).distinct()
    return np.array([_parsed(label)[0] for label in labels], np.float64)[codes]


def bad_stress_cells(sheet: Sheet) -> list[tuple[int, Ints]]:
    """The place of each stress column that has bad cells, with their rows. An excluded row needs no stress."""
    rows, found = np.flatnonzero(sheet.filled & ~sheet.excluded), []
    for place, role in stress_roles(sheet).items():
        column = sheet.extras[place]
        found.append((place, rows[~role.named(column.name).allows(stress_numbers(column, rows))]))
    return [(place, bad) for place, bad in found if bad.size]


def stress_values(column: TextColumn, rows: Ints) -> Floats:
    """Refuses a bad cell, since leaving its row out could drop a whole level."""
    assert column.stress
    labels, codes = column.take(rows).distinct()
    cells = [_parsed(label) for label in labels]
    values = np.array([value for value, _ in cells], np.float64)[codes]
    bad = rows[~column.stress.named(column.name).allows(values)]
    if bad.size:
        more = f" There is a bad stress in {counted(bad.size - 1, 'more row')}." if bad.size > 1 else ""
        raise WorkbenchError(f"Row {bad[0] + 1}, “{column.name}”: {stress_problem(column, int(bad[0]))}{more}")
    units = list(dict.fromkeys(temperature_unit(unit) or unit for _, unit in cells if unit))
    if len(units) > 1:
        raise WorkbenchError(f"“{column.name}” mixes the units {units[0]} and {units[1]}. Give every row in one unit.")
    stated = temperature_unit(units[0]) if units else ""
    if stated not in ("", column.stress.unit) and LAWS[column.stress.law].of_temperature:
        raise WorkbenchError(f"The cells of “{column.name}” say {stated}, not {column.stress.unit}. Choose that unit.")
    return values


def level_codes(sheet: Sheet) -> Ints:
    """For each row, a number that rows at one level share. It is 0 throughout if there are no levels."""
    codes = np.zeros(len(sheet), np.int64)
    for place in stress_roles(sheet):
        labels, cells = sheet.extras[place].distinct()
        distinct, own = np.unique(np.array([_parsed(label)[0] for label in labels], np.float64), return_inverse=True)
        codes = codes * distinct.size + own[cells]
    rows = sheet.analysed
    return codes if forms_levels(np.unique(codes[rows]).size, float(sheet.count[rows].sum())) else np.zeros_like(codes)


def with_named_stresses(
    sheet: Sheet,
    laws: Mapping[str, str],
    use: Mapping[str, float],
    units: Mapping[str, str],
    held: Mapping[str, float],
) -> Sheet:
    """For the command and the API, which name columns. `laws`, if there are any, replace the sheet's stresses.

    An entry of `held` that names a stress holds its coefficient; the others are ignored.
    """
    places = {_place_of(sheet, name): law for name, law in laws.items()}
    if places:
        for place in stress_roles(sheet).keys() - places.keys():
            sheet = without_stress(sheet, place)
    for place, law in places.items():
        sheet = with_stress(sheet, place, law)
    spelled = {name: temperature_unit(unit) or unit for name, unit in units.items()}
    changes: dict[str, Mapping[str, Any]] = {"unit": spelled, "use": use, "coefficient": held_apart(sheet, held)[1]}
    for field, values in changes.items():
        for name, value in values.items():
            place = _place_of(sheet, name)
            require(place in stress_roles(sheet), f"“{name}” is not a stress. Give it a law (--stress COLUMN=LAW).")
            sheet = changing_stress(sheet, place, **{field: value})
    return sheet


def column_of_numbers(name: str, numbers: ArrayLike) -> TextColumn:
    distinct, codes = np.unique(np.asarray(numbers, np.float64), return_inverse=True)
    return TextColumn.of(name, map(plain_precision, distinct.tolist())).take(codes)


def held_apart(sheet: Sheet, held: Mapping[str, float]) -> tuple[dict[str, float], dict[str, float]]:
    """The values held for the model's parameters, and those held for the coefficients of the named columns."""
    names = {extra.name.casefold() for extra in sheet.extras if extra.stress}
    coefficients = {name: value for name, value in held.items() if name.casefold() in names}
    return {name: value for name, value in held.items() if name not in coefficients}, coefficients


def _place_of(sheet: Sheet, name: str) -> int:
    names = [extra.name for extra in sheet.extras]
    for wanted, among in ((name, names), (name.strip().casefold(), [each.casefold() for each in names])):
        if wanted in among:
            return among.index(wanted)
    way_out = f"Choose from: {', '.join(names[:12])}." if names else "Add a column with each row's stress."
    raise WorkbenchError(f"There is no spare column “{name}” to be a stress. {way_out}")
