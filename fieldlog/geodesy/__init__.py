"""Arithmetic that needs no job: angles, grids, heights and lines, in metres and radians."""
