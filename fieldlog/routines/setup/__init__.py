"""The setup routine."""
