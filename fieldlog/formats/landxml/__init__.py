"""LandXML."""
