"""Results to the bytes of a file: one module a format, and what the formats share."""
