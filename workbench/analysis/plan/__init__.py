"""The planner: the options for burn-in and retirement, how they fare on the lower bound, and the one to take."""
