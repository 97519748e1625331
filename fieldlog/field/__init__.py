"""A job in the field with its instrument: aiming, measuring and booking, for every routine."""
