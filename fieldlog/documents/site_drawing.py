"""The site as the operator has it now: the points, the setup, and where the pole is going."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from fieldlog.documents.drawing import (
    Bounds,
    Drawing,
    Line,
    Mark,
    linework,
    marks_for,
    reference_lines,
)
from fieldlog.geodesy.polar import Position
from fieldlog.reduction.results import Point, Results, SetupResult


@dataclass(frozen=True)
class SiteDrawing:
    """With `only`, the view is fitted to those names and the setup."""

    results: Results
    target: str | None = None
    pole: Position | None = None
    only: Collection[str] = ()
    setup: SetupResult | None = None
    skipped: Collection[str] = ()
    route: Sequence[str] = ()
    has_setup: bool = True
    most: int = 600  # The latest points: about as many as a plan has room for.

    def __call__(self, bounds: Bounds | None) -> Drawing:
        results = self.results
        setup = self.setup or results.state.current_setup if self.has_setup else None
        station = (setup.entry.station if setup else None) or ""
        backsights = [*setup.backsights, setup.entry.backsight or ""] if setup else []
        points, is_partial = self._points(bounds)
        named = (results.points.get(name) for name in (station, self.target or "", *backsights))
        chosen = {point.name: point for point in (*points, *filter(None, named))}
        marks = marks_for(chosen.values(), results, {station})
        marks = [Mark(m.name, m.position, "target") if m.name == self.target else m for m in marks]
        marks = [
            Mark(m.name, m.position, "skipped")
            if m.name in self.skipped and m.symbol == "design"
            else m
            for m in marks
        ]
        if self.pole:
            marks.append(Mark("", self.pole, "pole"))
        drawing = Drawing(marks, is_partial=is_partial)
        if setup and setup.position:
            ends = filter(None, map(results.position_of, backsights))
            drawing.lines = [Line(setup.position, end, "backsight") for end in dict.fromkeys(ends)]
            if sighted := self.pole or results.position_of(self.target):
                drawing.lines.append(Line(setup.position, sighted, "sight"))
        legs = pairwise(filter(None, map(results.position_of, self.route)))
        drawing.lines += [Line(*leg, "reference") for leg in legs]
        latest = list(islice(reversed(results.points.values()), self.most * (not self.only)))
        drawing.lines += linework(
            sorted(latest, key=lambda point: point.source.entry if point.source else 0)
        )
        drawing.backdrop = reference_lines(
            [task for task in results.tasks.values() if task.centreline][-3:]
        )
        return drawing

    def _points(self, bounds: Bounds | None) -> tuple[list[Point], bool]:
        points = self.results.points
        if bounds is None and self.only:
            return [points[name] for name in islice(self.only, self.most) if name in points], False
        latest = iter(reversed(points.values()))
        if bounds:
            (west, south), (east, north) = bounds
            latest = (
                point
                for point in latest
                if point.east is not None
                and point.north is not None
                and west <= point.east <= east
                and south <= point.north <= north
            )
        found = list(islice(latest, self.most + 1))
        return found[: self.most], len(found) > self.most
