"""Turn a DiNi level's records into level lines and staff readings, in metres."""

import re
from dataclasses import dataclass, field

from msgspec.structs import replace

from fieldlog.errors import InputError
from fieldlog.formats.common.file_units import CORRECT_LINE
from fieldlog.formats.common.source import Source
from fieldlog.formats.common.transcript import Transcript
from fieldlog.formats.m5.records import Record
from fieldlog.formats.parsed import LONGEST_STAFF_M, Parsed, ReadOptions
from fieldlog.journal.entries import LevelLine, Procedure, Staff, StaffRole

_ROLES: dict[str, StaffRole] = {"Rb": "back", "Rf": "fore", "Rz": "intermediate"}
_ROLES |= {"Lr": "back", "Lv": "fore", "Lz": "intermediate"}
_START = re.compile(r"(?:Start-Line|Zugbeginn|Zuganfang) *(a?)([BFRV]{2,4})?")
_CONTINUE = ("Cont-Line", "Zugfort")
_END = ("End-Line", "Zugende")
_ROUTINE = re.compile(r"(?:Measurement|Station) repeated|(?:End of i|I)nterm|(?:Normal|Inverted) r")
# By whether it alternates, and whether each staff is read twice.
_PROCEDURES: dict[tuple[bool, bool], Procedure] = {
    (False, False): "BF",
    (False, True): "BFFB",
    (True, False): "aBF",
    (True, True): "aBFFB",
}
_OUTSIDE = "Readings that belong to no level line were kept only as notes: {}."
_REPEATED = "The reading on {} replaces one before it in its setup, which is kept as a note."


@dataclass
class _Line:
    head: LevelLine
    staffs: list[Staff] = field(default_factory=list)
    setup: int = 1
    # Where this setup's backsights and foresights stand in `staffs`.
    backs: list[int] = field(default_factory=list)
    fores: list[int] = field(default_factory=list)

    @property
    def _readings_each(self) -> int:
        return 2 if self.head.procedure.endswith("BFFB") else 1

    def _opens_setup(self, role: StaffRole) -> bool:
        return role != "intermediate" and len(self.backs) == len(self.fores) == self._readings_each

    def needs_backsight(self, role: StaffRole) -> bool:
        """Only an alternating line can begin a setup with its foresight."""
        is_first = not self.backs or self._opens_setup(role)
        return is_first and not self.head.procedure.startswith("a")

    def add(self, staff: Staff) -> Staff | None:
        """Book a reading, and return the one that it replaces, if any."""
        if self._opens_setup(staff.role):
            self.setup, self.backs, self.fores = self.setup + 1, [], []
        staff = replace(staff, setup=self.setup)
        if staff.role != "intermediate":
            indexes = self.backs if staff.role == "back" else self.fores
            if len(indexes) == self._readings_each:
                replaced, self.staffs[indexes[-1]] = self.staffs[indexes[-1]], staff
                return replaced
            indexes.append(len(self.staffs))
        self.staffs.append(staff)
        return None

    def record_height(self, point: str, height: float) -> bool:
        if not self.staffs:
            self.head = replace(self.head, start=point, start_height=height)
            return True
        if not self.fores or (fore := self.staffs[self.fores[-1]]).point != point:
            return False
        if fore.recorded is None:
            self.staffs[self.fores[-1]] = replace(fore, recorded=height)
        return True


class Levelling:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.book = Transcript(source, options)
        self._lines: list[_Line] = []
        self._numbered: dict[str, _Line] = {}
        self._line: _Line | None = None

    def read(self, record: Record) -> None:
        if not record.values:
            self._heading(record.text.strip(), record.text[-4:].strip())
        elif "#####" in record.text:
            self.book.pass_over("records voided on the instrument")
        elif not record.values.keys().isdisjoint(("Hz", "V1", "SD")):
            self.book.pass_over("a total station's records")
        elif self._line is None:
            self._set_aside()
        else:
            self._values(record, self._line)

    def finish(self) -> Parsed:
        book = self.book
        for line in self._lines:
            book.line = line.head.line or 1
            backs = (staff.point for staff in line.staffs if staff.role == "back")
            if start := line.head.start or next(backs, ""):
                book.entries += [replace(line.head, start=start), *line.staffs]
                if not line.staffs:
                    book.warn("A level line was started and has no readings, on {}.")
            else:
                book.pass_over("level lines with no start")
        return book.finish("m5")

    def _heading(self, text: str, number: str) -> None:
        book = self.book
        if match := _START.match(text):
            procedure = _PROCEDURES[bool(match[1]), len(match[2] or "") == 4]
            head = LevelLine(name=number, start="", procedure=procedure)
            self._line = _Line(replace(head, line=book.line, text=book.text))
            self._numbered[number] = self._line
            self._lines.append(self._line)
        elif text.startswith(_CONTINUE):
            self._line = self._numbered.get(number)
        elif text.startswith(_END):
            self._line = None
        elif not _ROUTINE.match(text):
            book.note(" ".join(text.split()))

    def _values(self, record: Record, line: _Line) -> None:
        book, units = self.book, self.book.units
        height = record.length("Z", units)
        if label := next((label for label in _ROLES if label in record.values), None):
            self._reading(record, label, height, line)
        elif "R" in record.values or "L" in record.values:
            self._set_aside()
        elif "dz" in record.values:
            line.head = replace(line.head, known_end=height)
        elif height is not None:
            if not line.record_height(book.required_name(record.text[:8]), height):
                book.pass_over("heights that follow no foresight on their point")
        elif record.values.keys().isdisjoint(("Sh", "Db", "Dr")):
            book.pass_over(f"values labelled {min(record.values)}")

    def _reading(self, record: Record, label: str, height: float | None, line: _Line) -> None:
        book, units, role = self.book, self.book.units, _ROLES[label]
        reading = record.length(label, units)
        distance = record.horizontal_distance(units)
        if reading is None or abs(reading) > LONGEST_STAFF_M or (distance or 0) < 0:
            raise InputError("This is not a possible reading on a staff.", CORRECT_LINE)
        if role != "back" and line.needs_backsight(role):
            raise InputError("The reading has no backsight before it.", CORRECT_LINE)
        staff = Staff(
            setup=0,
            role=role,
            point=book.required_name(record.text[:8]),
            reading=reading,
            distance=distance,
            code=book.words(record.text[8:13]),
            recorded=None if role == "back" else height,
            line=book.line,
            text=book.text,
        )
        if role != "intermediate":  # A line that is continued no longer ends where it did.
            line.head = replace(line.head, known_end=None)
        if replaced := line.add(staff):
            book.warn(_REPEATED)
            book.note(f"Not used: {replaced.text}")

    def _set_aside(self) -> None:
        self.book.warn(_OUTSIDE)
        self.book.note(f"Not used: {self.book.text}")
