"""The types of SDR record: the two digits that open each line."""

from enum import StrEnum


class RecordType(StrEnum):
    HEADER = "00"
    INSTRUMENT = "01"
    STATION = "02"
    TARGET_HEIGHT = "03"
    SCALE = "06"
    BACKSIGHT = "07"
    POSITION = "08"
    OBSERVATION = "09"
    JOB = "10"
    REDUCED = "11"
    NOTE = "13"
