"""The levelling routine."""
