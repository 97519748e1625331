"""The traverse routine."""
