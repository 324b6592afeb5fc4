"""Project files, tables and bundled examples."""
