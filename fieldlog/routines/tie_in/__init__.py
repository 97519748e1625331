"""The tie in routine."""
