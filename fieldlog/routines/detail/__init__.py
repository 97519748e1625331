"""The detail routine."""
