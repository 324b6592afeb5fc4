"""A model's equation, with its numbers in it."""

from workbench.formatting import number
from workbench.stats.models import shapes
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import LocationScale
from workbench.stats.models.universal import Universal

_RELIABILITY = {
    shapes.SEV: "exp(−exp(z))",
    shapes.LEV: "1 − exp(−exp(−z))",
    shapes.NORMAL: "1 − Φ(z)",
    shapes.LOGISTIC: "1 / (1 + exp(z))",
    shapes.NTIC: "1 − exp(z) for z ≤ 0",
    shapes.ULTIMATE: "1 − exp(1 − exp(−z)) for z ≤ 0",
}


def _less(variable: str, value: float, digits: int) -> str:
    return f"({variable} {'−' if value > 0 else '+'} {number(abs(value), digits)})" if value else variable


def _weibull(part: LocationScale, digits: int) -> str:
    ratio = f"{_less('t', part.gamma, digits)}/{number(part.scale, digits)}"
    return f"exp(−{ratio})" if part.sigma == 1 else f"exp(−({ratio})^{number(part.slope)})"


def equation(model: Distribution, digits: int = 4) -> str:
    if isinstance(model, Compound):
        terms = (
            " · ".join([number(weight)] * (weight != 1) + [_weibull(model.parts[part], digits) for part in group])
            for weight, group in zip(model.weights, model.groups, strict=True)
        )
        return "R(t) = " + "\n        + ".join(terms)
    if isinstance(model, Universal):
        limit, scale = number(model.limit, digits), number(model.limit - model.phi, digits)
        return f"R(t) = (1 − exp(−u(t))) / (1 − exp(−u(0))), where u(t) = (({limit} − t)/{scale})^{number(model.shape)}"
    assert isinstance(model, LocationScale)
    if model.family.shape is shapes.SEV and model.family.logarithmic:
        return f"R(t) = {_weibull(model, digits)}"
    x = f"ln {_less('t', model.gamma, digits)}" if model.family.logarithmic else "t"
    form = _RELIABILITY.get(model.family.shape, f"the standard {model.family.title.lower()} reliability at z")
    return f"R(t) = {form}, where z = {_less(x, model.location, digits)}/{number(model.sigma)}"
