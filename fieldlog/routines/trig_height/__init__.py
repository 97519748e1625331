"""The trig height routine."""
