"""Leica GSI."""
