"""The plots of a forecast."""
