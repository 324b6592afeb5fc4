"""Fitting compound Weibull models: suggested lines, refinement, search and labelled modes."""

from workbench.stats.estimation.failure_modes import fit_modes
from workbench.stats.estimation.mixtures.refinement import refine
from workbench.stats.estimation.mixtures.search import search
from workbench.stats.estimation.mixtures.suggestion import suggest

__all__ = ["fit_modes", "refine", "search", "suggest"]
