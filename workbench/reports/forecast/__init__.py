"""The forecast in words and tables, for the tab, the report and the command."""
