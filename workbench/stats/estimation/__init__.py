"""Fitting: the model kinds and methods, regression, maximum likelihood and the graphical method."""
