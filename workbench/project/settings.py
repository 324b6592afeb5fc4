"""Everything that the user chooses about one data set's analysis."""

from dataclasses import dataclass, field, replace
from typing import Any

from workbench.project.fit_options import FitOptions
from workbench.project.forecast_inputs import ForecastInputs
from workbench.project.plot_style import PlotStyle
from workbench.project.questions import Questions


@dataclass(frozen=True)
class Settings:
    fit: FitOptions = field(default_factory=FitOptions)
    questions: Questions = field(default_factory=Questions)
    style: PlotStyle = field(default_factory=PlotStyle)
    forecast: ForecastInputs = field(default_factory=ForecastInputs)

    def with_fit(self, **changes: Any) -> "Settings":
        return replace(self, fit=replace(self.fit, **changes))

    def with_questions(self, **changes: Any) -> "Settings":
        return replace(self, questions=replace(self.questions, **changes))

    def with_forecast(self, **changes: Any) -> "Settings":
        return replace(self, forecast=replace(self.forecast, **changes))

    def with_style(self, **changes: Any) -> "Settings":
        return replace(self, style=replace(self.style, **changes))
