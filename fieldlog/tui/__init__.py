"""The screens. They show, ask, and call the routines."""

import os

# A shot waits for the next frame to be shown. Frames are drawn only when something has changed.
os.environ.setdefault("TEXTUAL_FPS", "240")
