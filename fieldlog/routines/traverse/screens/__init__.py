"""The screens of the traverse routine."""
