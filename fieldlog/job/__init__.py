"""The open job file: a journal, its reduction, and the one way to add to them."""
