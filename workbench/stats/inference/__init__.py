"""How far to trust a fit: confidence bounds, the bootstrap, goodness of fit, ranking and comparison."""
