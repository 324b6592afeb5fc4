"""A model's equation, with its numbers in it."""

import re

from workbench.formatting import number
from workbench.reports.document import Formula
from workbench.stats.models import shapes
from workbench.stats.models.compound import Compound
from workbench.stats.models.distribution import Distribution
from workbench.stats.models.families import LocationScale
from workbench.stats.models.gamma import Gamma, GeneralisedGamma
from workbench.stats.models.shifted_exponential import ShiftedExponential
from workbench.stats.models.universal import Universal

_RELIABILITY = {
    shapes.SEV: r"\exp[-\exp(z)]",
    shapes.LEV: r"1 - \exp[-\exp(-z)]",
    shapes.NORMAL: "1 - Φ(z)",
    shapes.LOGISTIC: r"\dfrac{1}{1 + \exp(z)}",
    shapes.NTIC: r"1 - \exp(z)\ \ \mathrm{for}\ z ≤ 0",
    shapes.ULTIMATE: r"1 - \exp[1 - \exp(-z)]\ \ \mathrm{for}\ z ≤ 0",
}
_FACTORS = {  # @ stands for z
    shapes.SEV: r"\exp\left[-\exp\left(@\right)\right]",
    shapes.LEV: r"\left(1 - \exp\left[-\exp\left(-@\right)\right]\right)",
    shapes.NORMAL: r"\left[1 - Φ\left(@\right)\right]",
    shapes.LOGISTIC: r"\left[1 + \exp\left(@\right)\right]^{-1}",
}
_WHERE, _AND = r"\ \ \mathrm{where}\ \ ", r"\ \ \mathrm{and}\ \ "
_UPPER_GAMMA = r"Γ(k,\ x) = \int_{x}^{∞} u^{k - 1}\,\exp(-u)\,du"


def math_number(value: float, digits: int = 4) -> str:
    """In mathtext."""
    text = number(value, digits).replace(",", "{,}")
    return re.sub(r"e([+-]\d+)", lambda power: f"×10^{{{int(power[1])}}}", text)


def _less(variable: str, value: float, digits: int) -> str:
    return f"{variable} {'-' if value > 0 else '+'} {math_number(abs(value), digits)}" if value else variable


def _decay(time: str, scale: str, shape: str) -> str:
    ratio = rf"\dfrac{{{time}}}{{{scale}}}"
    return rf"\exp\left[-\left({ratio}\right)^{{{shape}}}\right]" if shape else rf"\exp\left(-{ratio}\right)"


def _weibull(part: LocationScale, digits: int) -> str:
    shape = "" if part.sigma == 1 else math_number(part.slope)
    return _decay(_less("t", part.gamma, digits), math_number(part.scale, digits), shape)


def _part(part: LocationScale, digits: int) -> str:
    """A part's reliability, as a factor of a product."""
    family = part.family
    if family.shape is shapes.SEV and family.logarithmic:
        return _weibull(part, digits)
    x = rf"\ln({_less('t', part.gamma, digits)})" if part.gamma else r"\ln t" if family.logarithmic else "t"
    z = rf"\dfrac{{{_less(x, part.location, digits)}}}{{{math_number(part.sigma)}}}"
    return _FACTORS[family.shape].replace("@", z)


def _compound(model: Compound, digits: int) -> list[str]:
    terms: list[str] = []
    for weight, group in zip(model.weights, model.groups, strict=True):
        factors = [_part(model.parts[part], digits) for part in group]
        if weight != 1:
            factors[:1] = [" · ".join([math_number(weight), *factors[:1]])]
        terms += [f"{'+' if terms else 'R(t) ='} {factors[0]}", *(f"· {factor}" for factor in factors[1:])]
    return terms


def _single(model: LocationScale, digits: int) -> list[str]:
    if model.family.shape is shapes.SEV and model.family.logarithmic:
        time = "t - γ" if model.gamma else "t"
        form = _decay(time, "η", "β") if "beta" in model.parameters else _decay(time, r"\mathrm{MTTF}", "")
        return [f"R(t) = {form}", f"= {_weibull(model, digits)}"]
    x = rf"\ln({_less('t', model.gamma, digits)})" if model.family.logarithmic else "t"
    form = _RELIABILITY.get(model.family.shape, r"R_{\mathrm{standard}}(z)")
    return [
        f"R(t) = {form},",
        rf"{_WHERE}z = \dfrac{{{_less(x, model.location, digits)}}}{{{math_number(model.sigma)}}}",
    ]


def _upper_gamma(shape: str, argument: str) -> str:
    return rf"\dfrac{{Γ({shape},\ {argument})}}{{Γ({shape})}}"


def _generalised_gamma(model: GeneralisedGamma, digits: int) -> list[str]:
    """At λ = 0, where the gamma form has no value, it is the lognormal."""
    x = _less(r"\ln(t)", model.mu, digits)
    z = rf"\dfrac{{{x}}}{{{math_number(model.sigma)}}}"
    if abs(model.lam) < 1e-4:
        return ["R(t) = 1 - Φ(z),", f"{_WHERE}z = {z}"]
    k = math_number(model.lam**-2)
    upper = _upper_gamma(k, rf"{k} · \exp({math_number(model.lam)} · z)")
    return [f"R(t) = {upper}," if model.lam > 0 else f"R(t) = 1 - {upper},", f"{_WHERE}z = {z}", _AND + _UPPER_GAMMA]


def equation(model: Distribution, digits: int = 4) -> Formula:
    if isinstance(model, ShiftedExponential):
        decay = _decay(_less("t", model.gamma, digits), math_number(model.scale, digits), "")
        return Formula((f"R(t) = {decay}", rf"\ \ \mathrm{{for}}\ t ≥ {math_number(model.gamma, digits)}"))
    if isinstance(model, Gamma):
        shape, scale = (math_number(value, digits) for value in model.parameters.values())
        return Formula((f"R(t) = {_upper_gamma(shape, f't / {scale}')},", _WHERE + _UPPER_GAMMA))
    if isinstance(model, GeneralisedGamma):
        return Formula(tuple(_generalised_gamma(model, digits)))
    if isinstance(model, Compound):
        return Formula(tuple(_compound(model, digits)))
    if isinstance(model, Universal):
        limit, scale = math_number(model.limit, digits), math_number(model.limit - model.phi, digits)
        power = rf"\left(\dfrac{{{limit} - t}}{{{scale}}}\right)^{{{math_number(model.shape)}}}"
        return Formula((r"R(t) = \dfrac{1 - \exp[-u(t)]}{1 - \exp[-u(0)]},", f"{_WHERE}u(t) = {power}"))
    assert isinstance(model, LocationScale)
    return Formula(tuple(_single(model, digits)))
