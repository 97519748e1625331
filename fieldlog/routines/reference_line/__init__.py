"""The reference line routine."""
