"""Results as text, JSON, PDF and HTML."""
