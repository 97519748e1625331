"""The screens of the setup routine."""
