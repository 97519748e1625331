"""Which foot a file means when it does not say."""

from fieldlog.formats.parsed import ReadOptions
from fieldlog.geodesy.lengths import LengthUnit

FOOT_ASSUMED = (
    "The file does not say which foot it means, and the international foot was taken. "
    "If it means US survey feet, give that unit (--lengths usft)."
)


def chosen_foot(options: ReadOptions) -> LengthUnit | None:
    """None if neither the user nor the job has a foot: the international one, with a warning."""
    if options.lengths in ("ft", "usft"):
        return options.lengths
    return None if options.job_lengths == "m" else options.job_lengths
