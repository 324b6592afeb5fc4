"""Whether results that are put together share a unit of time."""

from collections.abc import Mapping


def other_units(names: Mapping[str, str], unit: str) -> list[str]:
    return [f"{name} is in {own}" for name, own in names.items() if own and unit and own.casefold() != unit.casefold()]
