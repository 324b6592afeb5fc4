"""The plots of an accelerated test."""
