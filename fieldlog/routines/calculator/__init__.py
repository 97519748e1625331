"""The calculator routine."""
