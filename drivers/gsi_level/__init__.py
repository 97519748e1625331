"""Leica DNA digital levels, which speak GSI Online."""
