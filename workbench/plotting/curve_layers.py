"""What the user can add to a curve against age. The names are saved in `PlotStyle.curve_layers`."""

from typing import Any

from workbench.analysis.analysis import SINGLE, Analysis
from workbench.analysis.checks import likelier_fit
from workbench.plotting.observed import reference_models
from workbench.plotting.toolkit.theme import Theme
from workbench.stats.models.distribution import Distribution

LAYERS = {
    "observed": "Observed values",
    "parts": "Each part's contribution",
    "zones": "Zones of the leading cause",
    "single": "Single Weibull",
    "likelier": "Maximum-likelihood fit",
    "plan": "Burn-in and retirement",
}


def is_shown(analysis: Analysis, layer: str) -> bool:
    return layer in analysis.settings.style.curve_layers


def offered_layers(analysis: Analysis) -> set[str]:
    """Those that the model and the chosen curve have."""
    curve, single = analysis.settings.style.curve, analysis.get(SINGLE)
    if not analysis.result or curve == "mission":
        return set()
    has_parts = bool(analysis.compound and len(analysis.compound.parts) > 1)
    applies = {
        "observed": analysis.result.sample.steps.time.size,
        "parts": has_parts and curve != "reliability",
        "zones": has_parts,
        "single": single and single.result,
        "likelier": likelier_fit(analysis),
        "plan": True,
    }
    return {layer for layer in LAYERS if applies[layer]}


def shown_references(analysis: Analysis, theme: Theme) -> list[tuple[Distribution, str, dict[str, Any]]]:
    """A model overlaid from the Models tab is a choice already, so it always shows."""
    single = analysis.get(SINGLE)
    fits = {"single": single.result if single else None, "likelier": likelier_fit(analysis)}
    hidden = [fit.model for layer, fit in fits.items() if fit and not is_shown(analysis, layer)]
    return [each for each in reference_models(analysis, theme) if not any(each[0] is model for model in hidden)]
