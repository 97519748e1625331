"""The names of the demo's blunders, apart from the demo so that the command line starts fast."""

from typing import Literal

BlunderKind = Literal["backsight", "instrument-height", "prism", "tripod"]
