"""Life distributions: standard shapes, families, compound models, probability papers and laws of stress."""
