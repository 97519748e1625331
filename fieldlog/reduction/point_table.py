"""The job's points in metres, under the rule that the first determination stands."""

from msgspec.structs import replace

from fieldlog.geodesy.polar import Position
from fieldlog.journal.entries import Control, DesignPoints
from fieldlog.reduction.results import AcceptedPoint, Point, Source


class PointTable:
    """Position and height are determined separately. Changes since `checkpoint` can be undone."""

    def __init__(self, points: dict[str, Point]) -> None:
        self._points = points
        self._before: dict[str, Point | None] = {}
        self._fresh: list[str] = []
        self._reserved: dict[str, int] = {}

    def give(self, control: Control, entry: int) -> None:
        """Given coordinates replace whatever the point had."""
        source = Source("given", entry)
        point = self._points.get(control.name) or Point(control.name)
        if control.east is not None and control.north is not None:
            point = replace(point, east=control.east, north=control.north, position_from=source)
        if control.height is not None:
            point = replace(point, height=control.height, height_from=source)
        self._points[control.name] = replace(point, code=control.code or point.code)

    def reserve(self, design: DesignPoints, entry: int) -> None:
        """No later sight may make these, though its setup is solved whole and so before them."""
        for point in design.pegs:
            self._reserved.setdefault(point.name, entry)

    def set_if_unknown(
        self,
        name: str,
        position: Position | None,
        height: float | None,
        source: Source,
        code: str = "",
    ) -> None:
        """Take what the point still lacks."""
        old = self._points.get(name)
        if source.entry > self._reserved.get(name, source.entry) and not (old and old.position):
            return
        if old:
            point: Point | None = _completed(old, position, height, source, code)
        else:
            point = _new_point(name, position, height, source, code)
        if point and point is not old:
            self._before.setdefault(name, old)
            self._points[name] = point
            self._fresh.append(name)

    def set_design(self, design: AcceptedPoint, code: str) -> None:
        """A design height outranks a measured one, even if that was accepted."""
        old = self._points.get(design.name)
        if old and old.east is None and design.height is not None and old.is_measured:
            self._points[design.name] = replace(old, height=None, height_from=None)
        self.set_if_unknown(*design, code)

    def improve(self, name: str, position: Position, height: float | None, source: Source) -> None:
        """Replace what an earlier intersection gave, now that there is another ray."""
        old = self._points.get(name)
        if old and old.position_from:
            self._before.setdefault(name, old)
            bare = replace(old, east=None, north=None, position_from=None)
            is_own = old.height_from == old.position_from and height is not None
            self._points[name] = replace(bare, height=None, height_from=None) if is_own else bare
        self.set_if_unknown(name, position, height, source)

    def take_fresh(self) -> list[str]:
        """The names that gained a position or a height since the last call."""
        fresh, self._fresh = self._fresh, []
        return fresh

    def checkpoint(self) -> None:
        self._before = {}

    def undo(self) -> list[str]:
        names = list(self._before)
        for name, old in self._before.items():
            if old is None:
                del self._points[name]
            else:
                self._points[name] = old
        self._before, self._fresh = {}, []
        return names


def _new_point(
    name: str, position: Position | None, height: float | None, source: Source, code: str
) -> Point | None:
    if position is None and height is None:
        return None
    east, north = position or (None, None)
    height_from = None if height is None else source
    return Point(name, east, north, height, code, position and source, height_from)


def _completed(
    old: Point, position: Position | None, height: float | None, source: Source, code: str
) -> Point:
    point = old
    if position is not None and old.east is None:
        point = replace(point, east=position.east, north=position.north)
        point = replace(point, position_from=source, code=old.code or code)
    if height is not None and old.height is None:
        point = replace(point, height=height, height_from=source)
    if code and not point.code and old.was_adjusted_after(source.entry):
        point = replace(point, code=code)
    return point
