"""The sample site, and a crew that aims and walks as the routines ask."""
