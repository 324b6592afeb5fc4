"""Life data, ranks, distributions, fits, bounds and decisions. Never prints or plots."""
