"""What the data say without a model: ranks, Kaplan-Meier, Turnbull and descriptive statistics."""
