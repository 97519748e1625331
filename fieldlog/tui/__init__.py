"""The screens. They show, ask, and call the routines."""
