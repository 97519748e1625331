"""Read an M5 or REC 500 file into entries, telling a level's from a total station's."""

import re

from fieldlog.formats.common.source import Source
from fieldlog.formats.m5.levels import Levelling
from fieldlog.formats.m5.records import record_of
from fieldlog.formats.m5.survey import Survey
from fieldlog.formats.parsed import Parsed, ReadOptions

_STAFF_READING = re.compile(r"[| ](?:R[bfz]|L[rvz]) +-?\d+\.\d")


def read_m5(source: Source, options: ReadOptions) -> Parsed:
    is_levels = any(map(_STAFF_READING.search, source.lines))
    reader = Levelling(source, options) if is_levels else Survey(source, options)

    def read(line: str) -> None:
        if record := record_of(line):
            reader.read(record)

    reader.book.feed(read)
    return reader.finish()
