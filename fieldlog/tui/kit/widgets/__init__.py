"""The parts that screens are made of, named for what the operator sees."""
