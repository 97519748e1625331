"""Topcon's two formats: GTS-6, a stream of fields, and GTS-7, lines with keywords."""
