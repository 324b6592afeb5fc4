"""The outcomes of stages of work on a data set, each kept for as long as its inputs stay the same."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, Self, TypeVar

from workbench.errors import WorkbenchError
from workbench.progress import Progress, no_progress
from workbench.project.project import DataSet

Cache = TypeVar("Cache")
T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class CachedStage(Generic[Cache, T]):
    """One piece of work. Its result stays valid while `inputs` gives the same; None means it does not apply.

    The window does a stage on the spot if it `is_quick`. One that is not `routine` runs only when it is requested.
    """

    title: str
    inputs: Callable[[Cache], object]
    work: Callable[[Cache, Progress], T]
    is_quick: Callable[[Cache], bool] = lambda cache: False
    routine: bool = True


AnyStage = CachedStage[Any, Any]


@dataclass(frozen=True)
class StageOutcome:
    inputs: object
    value: Any = None
    problem: str = ""


@dataclass(frozen=True, eq=False)
class StageCache:
    """`outcomes` are by stage. It is immutable: running a stage gives a new cache."""

    dataset: DataSet
    outcomes: Mapping[Any, StageOutcome] = field(default_factory=dict)

    def get(self, stage: CachedStage[Any, T]) -> T | None:
        value: T | None = self.outcomes[stage].value if stage in self.outcomes else None
        return value

    def why_not(self, stage: AnyStage) -> str:
        return self.outcomes[stage].problem if stage in self.outcomes else ""

    def awaits(self, stage: AnyStage) -> bool:
        return stage not in self.outcomes and stage.inputs(self) is not None

    def run(self, stages: Iterable[AnyStage], progress: Progress = no_progress) -> Self:
        cache = self
        for stage in stages:
            if stage in cache.outcomes or (inputs := stage.inputs(cache)) is None:
                continue
            try:
                outcome = StageOutcome(inputs, stage.work(cache, progress))
            except WorkbenchError as error:
                outcome = StageOutcome(inputs, problem=str(error))
            cache = cache._with(stage, outcome)
        return cache

    def with_outcome(self, stage: CachedStage[Any, T], value: T | None = None, problem: str = "") -> Self:
        return self._with(stage, StageOutcome(stage.inputs(self), value, problem))

    def _with(self, stage: AnyStage, outcome: StageOutcome) -> Self:
        return replace(self, outcomes={**self.outcomes, stage: outcome})

    def forgetting(self, stages: Iterable[AnyStage]) -> Self:
        dropped = set(stages)
        kept = {stage: outcome for stage, outcome in self.outcomes.items() if stage not in dropped}
        return replace(self, outcomes=kept).revised(self.dataset)

    def revised(self, dataset: DataSet) -> Self:
        """For an edited data set, with every outcome that still holds."""
        return replace(self, dataset=dataset, outcomes={}).borrowing(self)

    def borrowing(self, other: Self) -> Self:
        cache = self
        for stage, outcome in other.outcomes.items():
            if stage not in cache.outcomes and stage.inputs(cache) == outcome.inputs:
                cache = cache._with(stage, outcome)
        return cache
