"""What the operator is led through, with no user interface in it."""
