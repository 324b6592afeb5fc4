"""Fitting compound Weibull models: suggested lines, refinement, search and labelled modes."""

from workbench.stats.mixtures.modes import fit_modes
from workbench.stats.mixtures.refinement import refine
from workbench.stats.mixtures.searching import search
from workbench.stats.mixtures.suggestion import suggest

__all__ = ["fit_modes", "refine", "search", "suggest"]
