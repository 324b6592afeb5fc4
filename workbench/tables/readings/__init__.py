"""The readings that a table allows, the evidence for each, and the choice between them."""
