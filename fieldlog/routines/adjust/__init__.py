"""The adjust routine."""
