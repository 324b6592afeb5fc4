"""Life data with what every fit derives from it, each worked out once."""

from dataclasses import dataclass

from workbench.caching import cached_property
from workbench.stats.data.life_data import LifeData
from workbench.stats.data.observations import Observations
from workbench.stats.nonparametric.ranks import Points, RankRule, Steps, TieRule, plotting_points, rank_steps


@dataclass(frozen=True, eq=False)
class Sample:
    data: LifeData
    rule: RankRule = "benard"
    ties: TieRule = "each"

    @cached_property
    def as_given(self) -> Observations:
        return Observations.of(self.data, positive=False)

    @cached_property
    def positive(self) -> Observations:
        """For models of a positive life, which cannot take a failure at exactly 0. Negative times stay as given."""
        is_plain = self.data.time.min(initial=1) > 0 or self.data.negative.any()
        return self.as_given if is_plain else Observations.of(self.data)

    @cached_property
    def steps(self) -> Steps:
        return rank_steps(self.as_given)

    @cached_property
    def points(self) -> Points:
        return plotting_points(self.steps, self.rule, self.ties)

    @cached_property
    def looks_grouped(self) -> bool:
        return self.data.looks_grouped()
