"""The laws of life against stress: ln T = b₀ + Σ bᵢ xᵢ + σ Z, where each law makes an x of its stress."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.formatting import number
from workbench.stats.arrays import Flags, Floats, floats
from workbench.stats.models.families import Family, LocationScale

KELVINS_PER_EV = 11604.518
TEMPERATURE_UNITS = {"°C": (1.0, 273.15), "K": (1.0, 0.0), "°F": (1.8, 459.67)}
"""The degrees in a kelvin, and how many of them the unit's zero lies above absolute zero."""


@dataclass(frozen=True)
class Law:
    """`usual_sign` is that of the coefficient where more stress shortens life."""

    name: str
    title: str
    coefficient_title: str
    usual_sign: int
    coefficient_unit: str = ""
    of_temperature: bool = False
    logarithmic: bool = False
    divides_by_kelvin: bool = False

    @property
    def words(self) -> str:
        """For the middle of a sentence. The laws of temperature bear their authors' names."""
        return f"{self.title if self.of_temperature else self.title.lower()} law"


LAWS = {
    law.name: law
    for law in (
        Law("arrhenius", "Arrhenius", "Activation energy", 1, "eV", of_temperature=True),
        Law("eyring", "Eyring", "Activation energy", 1, "eV", of_temperature=True, divides_by_kelvin=True),
        Law("power", "Inverse power", "Exponent", -1, logarithmic=True),
        Law("linear", "Linear", "Slope of ln life", -1),
    )
}


@dataclass(frozen=True)
class Stress:
    """A named stress under its law. Its values are always in `unit`."""

    name: str
    law: Law
    unit: str = ""

    def kelvin(self, values: ArrayLike) -> Floats:
        degrees, zero = TEMPERATURE_UNITS[self.unit]
        return (floats(values) + zero) / degrees

    def allows(self, values: ArrayLike) -> Flags:
        """Whether the law has a value there."""
        known = np.abs(floats(values)) <= 1e100
        if self.law.of_temperature:
            return np.asarray(known & (self.kelvin(values) > 1e-9))
        return np.asarray(known & (floats(values) > 0) if self.law.logarithmic else known)

    def x_of(self, values: ArrayLike) -> Floats:
        """The law's own scale, on which log life is straight, or for Eyring nearly so."""
        if self.law.of_temperature:
            return KELVINS_PER_EV / self.kelvin(values)
        return np.log(floats(values)) if self.law.logarithmic else floats(values)

    def value_at(self, x: ArrayLike) -> Floats:
        if self.law.of_temperature:
            degrees, zero = TEMPERATURE_UNITS[self.unit]
            return KELVINS_PER_EV / floats(x) * degrees - zero
        return np.exp(floats(x)) if self.law.logarithmic else floats(x)

    def offset(self, values: ArrayLike) -> Floats:
        """What the law adds to ln T without a coefficient."""
        return -np.log(self.kelvin(values)) if self.law.divides_by_kelvin else np.zeros(np.shape(values))

    @property
    def title(self) -> str:
        """For an axis or a column."""
        letter = self.unit.removeprefix("°")
        is_named = self.unit in self.name or self.name.endswith((f"({letter})", f"[{letter}]"))
        return self.name if is_named else f"{self.name} ({self.unit})"

    def label(self, value: float) -> str:
        """Gives "85 °C", or "volts = 35" where there is no unit."""
        return f"{number(value, 6)} {self.unit}" if self.unit else f"{self.name} = {number(value, 6)}"


def level_label(stresses: Sequence[Stress], values: Sequence[float]) -> str:
    return "; ".join(stress.label(value) for stress, value in zip(stresses, values, strict=True))


def design_of(stresses: Sequence[Stress], values: ArrayLike) -> tuple[Floats, Floats]:
    """The laws' x, and the sum of their offsets, for `values` whose last axis runs over the stresses."""
    each = list(zip(stresses, np.moveaxis(floats(values), -1, 0), strict=True))
    x = np.stack([stress.x_of(column) for stress, column in each], axis=-1)
    return x, np.sum([stress.offset(column) for stress, column in each], axis=0)


@dataclass(frozen=True)
class StressModel:
    """In every method, the last axis of `values` runs over the stresses."""

    family: Family
    stresses: tuple[Stress, ...]
    intercept: float
    coefficients: tuple[float, ...]
    sigma: float

    def location(self, values: ArrayLike) -> Floats:
        x, offset = design_of(self.stresses, values)
        return floats(self.intercept + x @ np.array(self.coefficients) + offset)

    def at(self, values: ArrayLike) -> LocationScale:
        """The distribution of life at one level."""
        return LocationScale(self.family, float(self.location(values)), self.sigma)

    def life(self, fraction: float, values: ArrayLike) -> Floats:
        """The age by which `fraction` has failed."""
        with np.errstate(over="ignore"):
            return np.exp(self.location(values) + self.sigma * self.family.shape.quantile(floats(fraction)))

    def acceleration(self, values: ArrayLike, use: ArrayLike) -> Floats:
        """How many times as long a unit lasts at `use` as at `values`."""
        with np.errstate(over="ignore"):
            return np.exp(self.location(use) - self.location(values))
