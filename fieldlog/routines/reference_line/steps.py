"""Design points by chainage and offset from a reference line, in metres, and storing them."""

from collections.abc import Sequence

from fieldlog.errors import InputError
from fieldlog.field.session import FieldSession
from fieldlog.geodesy.centreline import Centreline
from fieldlog.geodesy.figures import building_grid, rhombus
from fieldlog.geodesy.polar import Position
from fieldlog.geodesy.units import Units
from fieldlog.job.draft import Draft
from fieldlog.journal.entries import DesignPoint, DesignPoints, ReferenceLine
from fieldlog.journal.records import Record
from fieldlog.reduction.design import centreline_for
from fieldlog.reduction.results import Results, TaskResult

_MOST_PEGS = 5000
_ORIGIN = Position(0.0, 0.0)


def peg_at(line: str, chainage: float, offset: float, units: Units, mark: str = "") -> DesignPoint:
    def short(metres: float) -> str:
        return units.length(metres).rstrip("0").rstrip(".")

    side = f" {'R' if offset > 0 else 'L'}{short(abs(offset))}" if offset else ""
    return DesignPoint(f"{line} {mark}{short(chainage)}{side}", chainage, offset)


def pegs_along(
    line: str, chainages: Sequence[float], offsets: Sequence[float], units: Units
) -> list[DesignPoint]:
    return [peg_at(line, chainage, offset, units) for chainage in chainages for offset in offsets]


def grid_pegs(name: str, along: Sequence[float], across: Sequence[float]) -> list[DesignPoint]:
    corners = building_grid(_ORIGIN, 0.0, along, across)
    return [DesignPoint(f"{name} {label}", at.north, at.east) for label, at in corners.items()]


def rhombus_pegs(
    name: str, long: float, short: float, offsets: Sequence[float] = (0.0,)
) -> list[DesignPoint]:
    """The reference is the long diagonal, from the centre. Each offset is a parallel copy."""
    corners = dict(
        zip(("front", "right", "back", "left"), rhombus(_ORIGIN, 0.0, long, short), strict=True)
    )
    return [
        DesignPoint(f"{name}{f'.{copy}' * (len(offsets) > 1)} {corner}", at.north, at.east + offset)
        for copy, offset in enumerate(offsets, 1)
        for corner, at in corners.items()
    ]


def lay_out(
    field: FieldSession,
    reference: ReferenceLine | TaskResult,
    pegs: Sequence[DesignPoint] = (),
    code: str = "",
) -> TaskResult:
    """Store a reference, or use a stored one, with these points. Nothing impossible is stored."""
    results = field.results
    path = (
        path_of_task(reference)
        if isinstance(reference, TaskResult)
        else centreline_for(reference, results)
    )
    if len(pegs) > _MOST_PEGS:
        raise InputError(
            f"That is {len(pegs):,} pegs.", f"Set out at most {_MOST_PEGS:,} at a time."
        )
    new = {peg.name: peg for peg in pegs if not is_laid_out(peg, path, results)}

    def fill(draft: Draft) -> Record:
        record = draft.add(reference) if isinstance(reference, ReferenceLine) else reference.record
        if new:
            draft.add(DesignPoints(reference=record.id, pegs=tuple(new.values()), code=code))
        return record

    stored = field.store(fill)
    return field.results.tasks[stored.id]


def path_of_task(task: TaskResult) -> Centreline:
    if task.centreline is None:
        raise InputError(task.problem or "That is not a reference line.")
    return task.centreline


def is_laid_out(peg: DesignPoint, path: Centreline, results: Results) -> bool:
    place, known = path.at(peg.chainage, peg.offset), results.position_of(peg.name)
    if known and abs(known.east - place.east) + abs(known.north - place.north) < 0.001:
        return True
    if results.is_name_taken(peg.name):
        raise InputError(
            f"There is already a point {peg.name}, elsewhere.", "Give the line another name."
        )
    return False
