"""Topcon GTS-6: one stream of fields, each opened by `_` and a mark. Line ends mean nothing."""

import math
import re
from collections.abc import Iterator

from fieldlog.errors import InputError
from fieldlog.formats.common.file_units import FileAngle
from fieldlog.formats.common.source import Source
from fieldlog.formats.common.station_book import Reading, StationBook
from fieldlog.formats.parsed import Parsed, ReadOptions

_FIELD = re.compile(r"_(['()+ *,])((?:[^_]|_(?!['()+ *,]))*)")
# `?` has the slope distance and then the horizontal; `R` the horizontal and then the rise.
_DISTANCE = re.compile(
    r"([?R])([+-]\d{8})([mf])(\d{7})([+-]\d{7})([dgm])([+-]\d{8})(?:.{3}([+-]\d\d)([+-]\d\d))?.{0,9}"
)
_ANGLES_ONLY = re.compile(r"<(\d{7})([+-]\d{7})(?:[+-]\d{4}|\*{5})?([dgm]).{0,4}")
_ANGLES: dict[str, tuple[FileAngle, int]] = {"d": ("dms", 4), "g": ("gon", 4), "m": ("mil", 3)}
_BLOCK = re.compile(r".{128}\d{4}")
_AGREEMENT = 0.005
_AGAIN = "Download the file from the instrument again."


def read_gts6(source: Source, options: ReadOptions) -> Parsed:
    book = StationBook(source, options)
    fields = _Fields(book)
    for line, mark, value in _fields(book):
        with book.at(line, f"_{mark}{value}"):
            fields.read(mark, value)
    fields.drop_target()
    return book.finish("gts6")


def _pieces(source: Source) -> list[tuple[int, str]]:
    """A capture is cut into blocks, each ending in a counter and three digits of checksum."""
    lines = [(number, text) for number, text in enumerate(source.lines, 1) if text.strip()]
    # A terminal program may have dropped the STX and ETX.
    if not source.is_framed and not all(_BLOCK.fullmatch(text) for _, text in lines):
        return lines
    pieces, before = [], ""
    for number, text in lines:
        if text == before:  # Sent again, after a lost acknowledgement.
            continue
        if not re.fullmatch("[0-9]{4}", text[-4:]):
            raise source.refusal(number, "The block is cut short.", _AGAIN)
        if before and int(text[-4]) != (int(before[-4]) + 1) % 10:
            raise source.refusal(number, "A block is missing before this one.", _AGAIN)
        pieces.append((number, text[:-4]))
        before = text
    return pieces


def _fields(book: StationBook) -> Iterator[tuple[int, str, str]]:
    pieces = _pieces(book.source)
    stream = "".join(text for _, text in pieces).rstrip().removesuffix("_")
    first = _FIELD.search(stream)
    if first and stream[: first.start()].strip():
        book.pass_over("text before the first field")
    following, line, end = iter(pieces), 1, 0
    for found in _FIELD.finditer(stream):
        while found.start() >= end:
            line, text = next(following)
            end += len(text)
        yield line, found[1], found[2].rstrip("_ ").strip()


class _Fields:
    def __init__(self, book: StationBook) -> None:
        self._book = book
        self._units = book.units
        self._target: str | None = None
        # Typed heights have no unit of their own: it is that of the distances.
        in_feet = any(re.search(r"[?R][+-]\d{8}f", text) for text in book.source.lines)
        self._units.lengths = "foot" if in_feet else "m"

    def read(self, mark: str, value: str) -> None:
        book = self._book
        if mark in "'+":
            self.drop_target()
            book.last_sight = None
        if mark == "'":
            book.occupy(value, None, orientation="known-points")
        elif mark == ")":
            book.change_setup(instrument_height=self._units.length(value))
        elif mark == "+":
            self._target = value
        elif mark == " ":
            self._measurement(value)
        elif mark == "*":
            book.change_sight(code=book.words(value))
        elif mark == ",":
            book.change_sight(target_height=self._units.length(value))

    def drop_target(self) -> None:
        if self._target is not None:
            self._book.pass_over("targets with no reading")
        self._target = None

    def _measurement(self, value: str) -> None:
        book, ppm = self._book, 0.0
        if found := _DISTANCE.fullmatch(value):
            self._units.lengths = "m" if found[3] == "m" else "foot"
            first, second = (int(found[at]) / 1000 * self._units.metres for at in (2, 7))
            hz, zenith = self._angle(found[5], found[6]), self._angle(found[4], found[6])
            if found[1] == "R":
                reading = Reading(hz, zenith, horizontal=first)
            else:
                reading = Reading(hz, zenith, first)
                level = abs(first * math.sin(zenith or 0.0))
                if second and abs(level - abs(second)) > _AGREEMENT + level * 1e-4:
                    book.doubt("The slope and horizontal distances disagree on {}.")
            ppm, book.prism_constant = float(found[8] or 0), int(found[9] or 0) / 1000
        elif found := _ANGLES_ONLY.fullmatch(value):
            reading = Reading(self._angle(found[2], found[3]), self._angle(found[1], found[3]))
        elif value[:1] in "?R<":
            raise InputError(f"'{value[:60]}' is not a whole measurement.", _AGAIN)
        else:
            book.pass_over(f"measurements marked {value[0]}")
            self._target = None
            return
        book.sight(self._target, reading, ppm=ppm, applied_ppm=ppm)
        self._target = None

    def _angle(self, digits: str, mark: str) -> float | None:
        unit, decimals = _ANGLES[mark]
        return self._units.angle(f"{digits[:-decimals]}.{digits[-decimals:]}", unit)
