"""The screens of this routine."""
