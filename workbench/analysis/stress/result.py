"""The fit of life against stress, as the ordinary result that it is at the use level."""

from dataclasses import dataclass

from workbench.caching import cached_property
from workbench.stats.estimation.stress.fit import StressFit
from workbench.stats.inference.fit_result import FitResult


@dataclass(frozen=True, eq=False)
class UseLevelResult(FitResult):
    """`sample` holds the equivalent ages at `use`, so KS is that of the residuals."""

    fit: StressFit
    use: tuple[float, ...]

    @cached_property
    def log_likelihood(self) -> float | None:
        """Of the ages as they were observed."""
        return self.fit.log_likelihood
