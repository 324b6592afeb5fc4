"""The families that a part of a compound model can have."""

from collections.abc import Sequence

from workbench.errors import WorkbenchError
from workbench.stats.models.families import FAMILIES, WEIBULL, Family, LocationScale

PART_FAMILIES = {name: family for name, family in FAMILIES.items() if not (family.has_gamma or family.shape.bounded)}
_PROPER_NAMES = ("weibull", "frechet")

Families = tuple[Family, ...]


def part_family(name: str) -> Family:
    if name not in PART_FAMILIES:
        raise WorkbenchError(f"A part cannot be of the family “{name}”. Choose from: {', '.join(PART_FAMILIES)}.")
    return PART_FAMILIES[name]


def part_families(parts: int, chosen: Sequence[str] = ()) -> Families:
    """Weibull, unless the user has chosen families for a model of this many parts, or one family for all."""
    if len(set(chosen)) == 1:
        return (part_family(chosen[0]),) * parts
    return tuple(map(part_family, chosen)) if len(chosen) == parts else (WEIBULL,) * parts


def family_of(part: LocationScale) -> Family:
    """Without its γ."""
    return FAMILIES[part.family.paper]


def family_names(families: Sequence[Family]) -> tuple[str, ...]:
    """As they are saved: none if all are Weibull."""
    return () if all(family is WEIBULL for family in families) else tuple(family.name for family in families)


def with_gamma(family: Family) -> Family:
    """The family with its γ, if a part of it can have one."""
    return FAMILIES[family.name_with_gamma] if family.offers_gamma else family


def carries_time(family: Family, key: str) -> bool:
    """Whether a parameter has the unit of time. μ and σ do so on a linear axis only."""
    return key in ("eta", "mttf", "gamma") or (key in ("mu", "sigma") and not family.logarithmic)


def family_word(family: Family) -> str:
    """For the middle of a sentence."""
    return family.title if family.name in _PROPER_NAMES else family.title.lower()


def with_family_words(title: str, families: Sequence[Family]) -> str:
    """A compound model's title, which says nothing of Weibull parts unless there are others."""
    if not family_names(families):
        return title
    if len(set(families)) == 1 and title.endswith(" parts"):
        return f"{title.removesuffix(' parts')} {family_word(families[0])} parts"
    return f"{title.removesuffix(f', {len(families)} parts')} ({' + '.join(map(family_word, families))})"


def paper_for(families: Sequence[Family]) -> str:
    """The paper that the parts share. Failing that, Weibull paper, or normal paper if no part has a log axis."""
    if len(set(families)) == 1 and families[0].sigma_name:
        return families[0].paper
    return WEIBULL.paper if any(family.logarithmic for family in families) else "normal"
