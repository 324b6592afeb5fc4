"""The models on offer, their parameters, and the values that each parameter may take."""

import math
from typing import Literal

from workbench.errors import WorkbenchError
from workbench.stats.estimation.spec import FitSpec
from workbench.stats.models.compound import COMPOUND_TITLES, part_suffix, weight_names
from workbench.stats.models.families import FAMILIES

MODEL_TITLES = (
    {name: family.title for name, family in FAMILIES.items()} | {"universal": "Universal system"} | COMPOUND_TITLES
)
METHOD_TITLES = {
    "rry": "Regression on Y",
    "rrx": "Regression on X",
    "mle": "Maximum likelihood",
    "weibayes": "Weibayes",
}

_SYMBOLS = {"beta": "β", "eta": "η", "gamma": "γ", "mu": "μ", "sigma": "σ", "phi": "φ", "weight": "w", "mttf": "MTTF"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def stem(name: str) -> str:
    """`beta2` without its part's number."""
    return name.rstrip("0123456789")


def symbol(name: str) -> str:
    return _SYMBOLS.get(stem(name), stem(name).capitalize()) + name.removeprefix(stem(name)).translate(_SUBSCRIPTS)


def domain(name: str) -> Literal["real", "positive", "fraction"]:
    if stem(name) in ("weight", "fraction"):
        return "fraction"
    return "real" if stem(name) in ("mu", "gamma", "phi") else "positive"


def is_time(name: str, model: str) -> bool:
    """Whether the parameter carries the unit of time."""
    if name in ("mu", "sigma"):
        return not FAMILIES[model].logarithmic
    return stem(name) in ("eta", "gamma", "mttf", "limit", "phi")


def part_count(spec: FitSpec) -> int:
    fixed = {"combined": 3, "defective": 1}
    return fixed.get(spec.model, len(spec.cuts) + 1 if spec.cuts else spec.parts)


def parameter_names(spec: FitSpec) -> tuple[str, ...]:
    """Everything that can be held."""
    if spec.model in FAMILIES:
        return FAMILIES[spec.model].parameter_names
    if spec.model == "universal":
        return ("shape", "limit", "phi")
    parts = part_count(spec)
    own = (key + part_suffix(spec.model, part) for part in range(parts) for key in ("beta", "eta", "gamma"))
    return (*weight_names(spec.model, parts), *own)


def check_value(name: str, value: float) -> None:
    if not math.isfinite(value) or abs(value) > 1e100:
        raise WorkbenchError(f"{name} cannot be {value:g}. Give an ordinary number.")
    if domain(name) == "positive" and not value > 1e-100:
        raise WorkbenchError(f"{name} cannot be {value:g}. Give a number above 0.")
    if stem(name) in ("beta", "shape") and not 1e-2 <= value <= 1e9:
        raise WorkbenchError(f"{name} cannot be {value:g}. Give a slope from 0.01 to 1e9.")
    if domain(name) == "fraction" and not 0 < value < 1:
        raise WorkbenchError(f"{name} cannot be {value:g}. Give a fraction between 0 and 1.")


def check_held(spec: FitSpec) -> None:
    names, held = parameter_names(spec), spec.held
    for name in (*held, *spec.freed):
        if name not in names:
            raise WorkbenchError(f"The {spec.model} model has no parameter “{name}”. It has: {', '.join(names)}.")
    for name, value in held.items():
        check_value(name, value)
    if held.get("limit", math.inf) <= max(held.get("gamma", -math.inf), held.get("phi", -math.inf)):
        raise WorkbenchError("The limit must lie above γ (gamma) and φ (phi). Raise it, or release one of them.")
    weights = [value for name, value in held.items() if stem(name) == "weight"]
    if len(weights) == part_count(spec) > 1:
        if abs(sum(weights) - 1) > 2e-3:
            raise WorkbenchError(f"The held weights add up to {sum(weights):g}, not 1. Release one of them.")
    elif sum(weights) >= 1:
        raise WorkbenchError(f"The held weights add up to {sum(weights):g}, leaving the others nothing. Lower one.")
