"""What was recorded: the kinds of entry, their order, and their storage. It computes nothing."""
