"""Gather the staff readings of one GSI level line into setups."""

from dataclasses import dataclass, field

from msgspec.structs import replace

from fieldlog.errors import InputError
from fieldlog.formats.gsi.words import Word
from fieldlog.journal.entries import LevelLine, Procedure, Staff, StaffRole

ROLES: dict[int, StaffRole] = {
    Word.BACKSIGHT: "back",
    Word.FORESIGHT: "fore",
    Word.INTERMEDIATE: "intermediate",
    Word.SET_OUT: "intermediate",
    Word.SECOND_BACKSIGHT: "back",
    Word.SECOND_FORESIGHT: "fore",
}


@dataclass
class _Setup:
    staffs: list[Staff] = field(default_factory=list)
    # Where each word's backsight or foresight stands in `staffs`.
    indexes: dict[int, int] = field(default_factory=dict)

    def point(self, word: int) -> str | None:
        return self.staffs[self.indexes[word]].point if word in self.indexes else None


class LineReadings:
    def __init__(self, procedure: Procedure, line: int, text: str) -> None:
        self.head = LevelLine(start="", procedure=procedure, line=line, text=text)
        self._setups: list[_Setup] = []
        self._last: Staff | None = None

    def add(self, word: int, staff: Staff) -> Staff | None:
        """Book a reading, and return the one that it repeats, if any."""
        if not self._setups or self._opens_setup(word, staff.point):
            self._setups.append(_Setup())
        setup = self._setups[-1]
        if staff.role != "back" and not self._alternates and setup.point(Word.BACKSIGHT) is None:
            raise _no_backsight(staff.point)
        self._last = staff = replace(staff, setup=len(self._setups))
        if word in setup.indexes:
            self._forget_height(setup)
            repeated, setup.staffs[setup.indexes[word]] = setup.staffs[setup.indexes[word]], staff
            return repeated
        if staff.role != "intermediate":
            setup.indexes[word] = len(setup.staffs)
        setup.staffs.append(staff)
        return None

    def record_height(self, point: str, height: float) -> bool:
        """Give the height to the start or to the reading that it came from, if there is one."""
        if self._last is None:
            self.head = replace(self.head, start=point, start_height=height)
            return True
        setup = self._setups[-1]
        role = "intermediate" if self._last.role == "intermediate" else "fore"
        for wanted in (role, "fore"):
            indexes = [index for index, staff in enumerate(setup.staffs) if staff.role == wanted]
            if indexes and point in ("", setup.staffs[indexes[-1]].point):
                setup.staffs[indexes[-1]] = replace(setup.staffs[indexes[-1]], recorded=height)
                return True
        return False

    def entries(self) -> list[LevelLine | Staff]:
        """Nothing, if no staff was read."""
        staffs = [staff for setup in self._setups for staff in setup.staffs]
        backs = [staff.point for staff in staffs if staff.role == "back"]
        if not backs:
            return []
        return [replace(self.head, start=self.head.start or backs[0]), *staffs]

    def breaks(self) -> list[int]:
        """The file's lines on which a backsight is not on the point that the line had reached."""
        lines, reached = [], self.head.start or None
        for setup in self._setups:
            if reached is not None and setup.point(Word.BACKSIGHT) not in (None, reached):
                lines.append(setup.staffs[setup.indexes[Word.BACKSIGHT]].line or 0)
            reached = setup.point(Word.FORESIGHT)
        return lines

    @property
    def _alternates(self) -> bool:
        return self.head.procedure.startswith("a")

    def _opens_setup(self, word: int, point: str) -> bool:
        """Only the names tell the next setup from this one read again."""
        back, fore = self._setups[-1].point(Word.BACKSIGHT), self._setups[-1].point(Word.FORESIGHT)
        if back is None or fore is None:
            return False
        if word == Word.BACKSIGHT:
            return point != back or point == fore
        if word != Word.FORESIGHT:
            return False
        if point != fore and not self._alternates:
            raise _no_backsight(point)
        return self._alternates and (point != fore or point == back)

    @staticmethod
    def _forget_height(setup: _Setup) -> None:
        for index in setup.indexes.values():
            setup.staffs[index] = replace(setup.staffs[index], recorded=None)


def _no_backsight(point: str) -> InputError:
    return InputError(
        f"The reading on '{point}' has no backsight before it.",
        "Restore the backsight (word 331), or delete this line.",
    )
