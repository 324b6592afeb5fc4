"""Compound models by maximum likelihood: refinement from a start, and the search for the best sound optimum."""
