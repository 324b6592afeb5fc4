"""The symbols of the parameters, and the values that each may take."""

import math
from typing import Literal

from workbench.errors import WorkbenchError

MAX_LAMBDA = 12.0

_GREEK = {"beta": "β", "eta": "η", "gamma": "γ", "lambda": "λ", "mu": "μ", "sigma": "σ", "phi": "φ"}
_SYMBOLS = {**_GREEK, "weight": "w", "mttf": "MTTF"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def stem(name: str) -> str:
    """`beta2` without its part's number."""
    return name.rstrip("0123456789")


def symbol(name: str) -> str:
    return _SYMBOLS.get(stem(name), stem(name).capitalize()) + name.removeprefix(stem(name)).translate(_SUBSCRIPTS)


def domain(name: str) -> Literal["real", "positive", "fraction"]:
    if stem(name) in ("weight", "fraction"):
        return "fraction"
    return "real" if stem(name) in ("mu", "gamma", "phi", "lambda") else "positive"


def check_value(name: str, value: float) -> None:
    if not math.isfinite(value) or abs(value) > 1e100:
        raise WorkbenchError(f"{name} cannot be {value:g}. Give an ordinary number.")
    if domain(name) == "positive" and not value > 1e-100:
        raise WorkbenchError(f"{name} cannot be {value:g}. Give a number above 0.")
    if stem(name) in ("beta", "shape") and not 1e-2 <= value <= 1e9:
        raise WorkbenchError(f"{name} cannot be {value:g}. Give a slope or shape from 0.01 to 1e9.")
    if name == "lambda" and abs(value) > MAX_LAMBDA:
        raise WorkbenchError(f"{name} cannot be {value:g}. Give a number from -{MAX_LAMBDA:g} to {MAX_LAMBDA:g}.")
    if domain(name) == "fraction" and not 0 < value < 1:
        raise WorkbenchError(f"{name} cannot be {value:g}. Give a fraction between 0 and 1.")
