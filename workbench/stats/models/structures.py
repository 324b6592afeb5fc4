"""The ways in which parts combine into a compound model.

The units fall into groups, each with a weight. A unit faces the parts of its group, and fails when any of them does.
"""

from dataclasses import dataclass

from workbench.caching import cached_property

Groups = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Structure:
    """Without `fixed_groups`, the parts are either one to a group or, with `has_competing_parts`, all in one."""

    name: str
    title: str
    has_competing_parts: bool = False
    fixed_groups: Groups = ()
    first_weight_name: str = "weight1"

    def groups(self, parts: int) -> Groups:
        if self.fixed_groups:
            return self.fixed_groups
        if self.has_competing_parts:
            return (tuple(range(parts)),)
        return tuple((part,) for part in range(parts))

    def weight_names(self, parts: int) -> tuple[str, ...]:
        """The reported weights, by group."""
        if self.fixed_groups:
            return (self.first_weight_name,)
        if self.has_competing_parts:
            return ()
        return tuple(f"weight{part + 1}" for part in range(parts))

    def part_suffix(self, part: int) -> str:
        return "" if self.fixed_parts == 1 else str(part + 1)

    @cached_property
    def fixed_parts(self) -> int | None:
        """The number of parts, unless the user chooses it."""
        return sum(map(len, self.fixed_groups)) or None

    @cached_property
    def has_immune_group(self) -> bool:
        return () in self.fixed_groups

    @cached_property
    def has_weights(self) -> bool:
        return bool(self.fixed_groups) or not self.has_competing_parts

    @cached_property
    def is_mixture(self) -> bool:
        """Every group is exactly one part."""
        return not (self.has_competing_parts or self.has_immune_group)

    @cached_property
    def first_part_stands_apart(self) -> bool:
        """The first part has a group of its own, and the others compete."""
        return self.has_competing_parts and self.has_weights


SUMMATION = Structure("summation", "Summation")
COMPETING = Structure("competing", "Competing risks", has_competing_parts=True)
COMBINED = Structure("combined", "Combined", has_competing_parts=True, fixed_groups=((0,), (1, 2)))
DEFECTIVE = Structure("defective", "Defective subpopulation", fixed_groups=((0,), ()), first_weight_name="fraction")

STRUCTURES = {structure.name: structure for structure in (SUMMATION, COMPETING, COMBINED, DEFECTIVE)}
