"""The sequence routine."""
