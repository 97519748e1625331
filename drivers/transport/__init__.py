"""Moves bytes to and from an instrument of any make: ports, time-outs, retries and the record."""
