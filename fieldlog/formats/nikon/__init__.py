"""Nikon RAW."""
