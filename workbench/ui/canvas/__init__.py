"""Plots that respond to the mouse and the keyboard."""
