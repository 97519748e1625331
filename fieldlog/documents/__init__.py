"""The parts that reports are made of, and those parts as web pages, text and plans."""
