"""The words and tables that describe a fitted model."""
