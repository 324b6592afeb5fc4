"""The units of life, as headers and cells abbreviate them."""

from workbench.project.data.cell_text import keyword

_SPELLINGS = {
    "hours": "h hr hrs hour std stunden heures horas",
    "minutes": "min mins minute",
    "seconds": "s sec secs second",
    "days": "d day tage jours",
    "weeks": "wk wks week",
    "months": "mo mos month",
    "years": "y yr yrs year",
    "cycles": "cyc cycle zyklen",
    "kilocycles": "kcycles kilocycle",
    "megacycles": "mcycles",
    "miles": "mi mile mileage",
    "km": "kms kilometers kilometres kilometer kilometre",
    "revolutions": "rev revs",
    "megarevolutions": "megarevs",
    "operations": "ops",
    "actuations": "",
    "landings": "",
    "flights": "",
    "rounds": "",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in (unit, *spellings.split())}


def unit_named(text: str) -> str:
    """The unit's usual name, or "" if the text is no unit."""
    return _UNITS.get(keyword(text).strip("()[] "), "")
