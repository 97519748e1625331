"""The screens of the reference line routine."""
