"""What the user says of a column that holds a stress."""

import re
from dataclasses import dataclass

from workbench.project.validation import require
from workbench.stats.models.life_stress import LAWS, TEMPERATURE_UNITS, Stress

MAX_STRESSES = 2

_TEMPERATURE_WORDS = {
    "K": r"kelvins?|(°|º|deg|degrees?) ?k|(temp|temperature|t) ?k|^k$",
    "°F": r"fahrenheit|℉|(°|º|deg|degrees?) ?f|(temp|temperature|t) ?f|^f$",
    "°C": r"celsius|centigrade|℃|(°|º|deg|degrees?) ?c|(temp|temperature|t) ?c|^c$",
}


@dataclass(frozen=True)
class StressRole:
    """`use` is the use level, in `unit` as the cells are; None until it is given. A `coefficient` is held."""

    law: str
    unit: str = ""
    use: float | None = None
    coefficient: float | None = None

    def __post_init__(self) -> None:
        require(self.law in LAWS, f"There is no law “{self.law}”. Choose from: {', '.join(LAWS)}.")
        require(
            self.unit in TEMPERATURE_UNITS or not LAWS[self.law].of_temperature,
            f"The unit of a temperature must be one of: {', '.join(TEMPERATURE_UNITS)}.",
        )
        for name, value in (("A use level", self.use), ("A coefficient", self.coefficient)):
            require(value is None or abs(value) <= 1e100, f"{name} must be an ordinary number.")

    def named(self, name: str) -> Stress:
        return Stress(name, LAWS[self.law], self.unit)


def temperature_unit(words: str) -> str:
    """The unit that a header names, such as "Temp (K)" or "temp_f"; blank if it names none."""
    plain = " ".join(re.sub(r"[_()\[\],./-]|(?=[°º℃℉])", " ", words.lower()).split())
    for unit, pattern in _TEMPERATURE_WORDS.items():
        if re.search(rf"(?<!\w)({pattern})(?!\w)", plain):
            return unit
    bracketed = re.search(r"[(\[]\s*([KFC])\s*[)\]]", words)
    return {"K": "K", "F": "°F", "C": "°C"}[bracketed[1]] if bracketed else ""
