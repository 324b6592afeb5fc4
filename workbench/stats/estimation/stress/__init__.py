"""Life against stress: one distribution whose log life is linear in the stresses."""
