"""Probability papers: the two transforms that make a distribution straight."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.stats.arrays import Floats, floats
from workbench.stats.models.families import FAMILIES, WEIBULL, Family
from workbench.stats.models.shapes import Curve


@dataclass(frozen=True)
class Paper:
    """With a `shift`, a logarithmic axis shows the time less that shift."""

    name: str
    title: str
    logarithmic: bool
    _height: Curve
    _fraction: Curve
    shift: float = 0.0

    @property
    def has_slope_scale(self) -> bool:
        """Weibull paper marks the 63.2% line, and carries a scale of slopes."""
        return self.name == WEIBULL.name

    def x(self, time: ArrayLike) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.log(floats(time) - self.shift) if self.logarithmic else floats(time)

    def time(self, x: ArrayLike) -> Floats:
        return self.shift + np.exp(np.clip(floats(x), -700, 700)) if self.logarithmic else floats(x)

    def y(self, fraction: ArrayLike) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore"):
            return self._height(floats(fraction))

    def fraction(self, y: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):
            return np.clip(self._fraction(floats(y)), 0, 1)


def _paper_of(family: Family) -> Paper:
    if family.sigma_name is None:
        return Paper(family.name, family.title, False, lambda p: -np.log1p(-p), lambda y: -np.expm1(-y))
    shape = family.shape
    return Paper(family.name, family.title, family.logarithmic, shape.quantile, lambda y: np.exp(shape.log_cdf(y)))


PAPERS = {name: _paper_of(family) for name, family in FAMILIES.items() if not family.has_gamma}
