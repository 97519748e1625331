"""The screens of the levelling routine."""
