"""GNU Gama."""
