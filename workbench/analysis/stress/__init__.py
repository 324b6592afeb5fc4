"""Life against stress: the stages and rules beyond the fit itself."""
