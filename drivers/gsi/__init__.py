"""Wild and Leica GSI Online."""

from drivers.gsi.level import DnaLevel
from drivers.gsi.staff import decode_staff

__all__ = ["DnaLevel", "decode_staff"]
