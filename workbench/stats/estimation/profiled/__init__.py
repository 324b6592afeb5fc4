"""Likelihood fits that search along one parameter, with the others at their best for each of its values."""
