"""Life distributions: standard shapes, families, compound models and probability papers."""
