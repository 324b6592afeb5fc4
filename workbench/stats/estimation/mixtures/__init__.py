"""Fitting compound Weibull models: suggested lines, refinement and search."""

from workbench.stats.estimation.mixtures.refinement import refine
from workbench.stats.estimation.mixtures.search import search
from workbench.stats.estimation.mixtures.suggestion import suggest

__all__ = ["refine", "search", "suggest"]
