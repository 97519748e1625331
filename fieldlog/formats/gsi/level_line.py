"""One level line of a GSI file: its readings gathered into setups."""

from dataclasses import dataclass, field

from msgspec.structs import replace

from fieldlog.errors import InputError
from fieldlog.journal.entries import LevelLine, Procedure, Staff, StaffRole

_BACK, _FORE = 331, 332
ROLES: dict[int, StaffRole] = {
    _BACK: "back",
    _FORE: "fore",
    333: "intermediate",
    334: "intermediate",
    335: "back",
    336: "fore",
}


@dataclass
class _Setup:
    staffs: list[Staff] = field(default_factory=list)
    # Where each word's backsight or foresight stands in `staffs`.
    places: dict[int, int] = field(default_factory=dict)

    def point(self, word: int) -> str | None:
        return self.staffs[self.places[word]].point if word in self.places else None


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
        if staff.role != "back" and not self._alternates and setup.point(_BACK) is None:
            raise _no_backsight(staff.point)
        self._last = staff = replace(staff, setup=len(self._setups))
        if word in setup.places:
            self._forget_height(setup)
            repeated, setup.staffs[setup.places[word]] = setup.staffs[setup.places[word]], staff
            return repeated
        if staff.role != "intermediate":
            setup.places[word] = len(setup.staffs)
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
            places = [at for at, staff in enumerate(setup.staffs) if staff.role == wanted]
            if places and point in ("", setup.staffs[places[-1]].point):
                setup.staffs[places[-1]] = replace(setup.staffs[places[-1]], recorded=height)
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
            if reached is not None and setup.point(_BACK) not in (None, reached):
                lines.append(setup.staffs[setup.places[_BACK]].line or 0)
            reached = setup.point(_FORE)
        return lines

    @property
    def _alternates(self) -> bool:
        return self.head.procedure.startswith("a")

    def _opens_setup(self, word: int, point: str) -> bool:
        """Only the names tell the next setup from this one read again."""
        back, fore = self._setups[-1].point(_BACK), self._setups[-1].point(_FORE)
        if back is None or fore is None:
            return False
        if word == _BACK:
            return point != back or point == fore
        if word == _FORE and point != fore and not self._alternates:
            raise _no_backsight(point)
        return word == _FORE and self._alternates and (point != fore or point == back)

    @staticmethod
    def _forget_height(setup: _Setup) -> None:
        for at in setup.places.values():
            setup.staffs[at] = replace(setup.staffs[at], recorded=None)


def _no_backsight(point: str) -> InputError:
    return InputError(
        f"The reading on '{point}' has no backsight before it.",
        "Restore the backsight (word 331), or delete this line.",
    )
