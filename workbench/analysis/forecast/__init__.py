"""The failures to come: the expected count, its bounds, rival forecasts, the back-test and the cautions."""
