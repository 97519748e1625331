"""Measuring into a job: the instrument's link, the targets, and readings turned into entries."""
