"""The pages of the studies, which belong to no single data set."""
