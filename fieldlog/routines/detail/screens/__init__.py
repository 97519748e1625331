"""The screens of the detail routine."""
