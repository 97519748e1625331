"""The azimuth routine."""
