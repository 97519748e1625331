"""Level lines: each reduced as in a level book, and all adjusted together once accepted."""
