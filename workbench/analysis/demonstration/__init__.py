"""The test plan: how many units to test, and for how long, to show a goal."""
