"""The preanalysis routine."""
