"""The journal of what was observed and decided, and the results computed from it."""
