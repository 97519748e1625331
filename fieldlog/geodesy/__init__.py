"""Pure arithmetic, in metres and radians."""
