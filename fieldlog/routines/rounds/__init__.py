"""The rounds routine."""
