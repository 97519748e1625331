"""Approximate coordinates to start the iteration from, by the closed forms of surveying."""
