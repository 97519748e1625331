"""A job's sights and level lines as a weighted network for least squares, in metres and radians."""
