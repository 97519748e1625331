"""Where a point comes from: through its sights and their setups, back to control and raw bytes."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from fieldlog.documents.words import local
from fieldlog.job.job import Job
from fieldlog.journal.entries import DesignPoints, ReferenceLine, kind_of
from fieldlog.journal.records import Chunk, Record
from fieldlog.reduction.levelling.reduced_levels import job_name
from fieldlog.reduction.names import no_such_point
from fieldlog.reduction.results import Results, SetupResult, SightResult, Source
from fieldlog.reports.descriptions import describe
from fieldlog.reports.details import details, wire_line

_METHODS = {
    "given": "was given",
    "recorded": "stands as recorded in a file",
    "assumed": "was assumed",
    "polar": "was measured",
    "staked": "was measured when the peg was set",
    "trigonometric": "was found by sighting known heights",
    "resected": "was resected",
    "intersected": "was intersected",
    "levelled": "was levelled",
    "adjusted": "comes from an accepted adjustment",
    "designed": "is designed from a reference line",
    "tied": "was adjusted from several setups",
}


@dataclass(frozen=True)
class Step:
    """One entry that a point rests on."""

    record: Record
    summary: str
    details: list[str]
    wire: tuple[Chunk, ...]


@dataclass(frozen=True)
class Link:
    """One point in the chain. The first is the point asked for; the rest are what it hangs on."""

    name: str
    summary: str
    steps: list[Step]


def explain(job: Job, name: str, results: Results | None = None) -> list[Link]:
    """`results` are the job's, in other units."""
    results = results or job.results
    if not results.is_name_taken(name):
        raise no_such_point(name, results.points)
    links, waiting, met, shown = [], deque([name]), {name}, set[int]()
    while waiting:
        point = waiting.popleft()
        records, hangs_on = _basis(point, results, with_checks=point == name)
        steps = [
            _step(job, record, results) for number, record in records.items() if number not in shown
        ]
        links.append(Link(point, _summary(point, results), steps))
        shown.update(records)
        waiting += [other for other in hangs_on if other not in met]
        met.update(hangs_on)
    return links


def explanation_lines(links: list[Link], results: Results) -> Iterator[tuple[int, str]]:
    """The chain as text, each line with its depth."""
    for link in links:
        yield 0, f"{link.name}  {link.summary}"
        for step in link.steps:
            record = step.record
            when = f"{local(record.time, results.settings):%Y-%m-%d %H:%M:%S}"
            who = f", {record.operator}" if record.operator else ""
            yield 1, f"{kind_of(record.entry).capitalize()} {record.number} ({when}{who})"
            yield from ((2, line) for line in (step.summary, *step.details))
            yield from ((3, wire_line(chunk, results.settings)) for chunk in step.wire)


def _step(job: Job, record: Record, results: Results) -> Step:
    return Step(
        record, describe(record, results), details(record, results), job.evidence(record).wire
    )


def _summary(name: str, results: Results) -> str:
    if (point := results.points.get(name)) is None:
        return "has no coordinates."
    sources = {"Its position": point.position_from, "Its height": point.height_from}
    if point.position_from == point.height_from:
        sources = {"It": point.position_from}
    said = " ".join(f"{part} {_METHODS[s.method]}." for part, s in sources.items() if s)
    assumed = " It hangs on an assumed origin." if point.source and point.source.assumed else ""
    return f"{results.settings.units.place(point.east, point.north, point.height)}. {said}{assumed}"


def _basis(
    name: str, results: Results, *, with_checks: bool
) -> tuple[dict[int, Record], list[str]]:
    point = results.points.get(name)
    records: dict[int, Record] = {}
    hangs_on: list[str] = []
    for source in filter(None, (point.position_from, point.height_from) if point else ()):
        own, setups = _behind(name, source, results)
        records |= {record.number: record for record in own}
        hangs_on += [name for record in own for name in _known_points(record, results)]
        for setup in setups:
            references = [*setup.backsights, *setup.height_marks]
            used = [s for s in setup.sights if s.use == "backsight"]
            records |= {setup.number: setup.record} | {s.number: s.record for s in used}
            hangs_on += [n for n in (setup.entry.station, *references) if n and n in results.points]
    if with_checks:
        for sight in results.names.sighted.get(name, []):
            records.setdefault(sight.number, sight.record)
            if point is None and sight.setup:
                records.setdefault(sight.setup.number, sight.setup.record)
    return records, list(dict.fromkeys(hangs_on))


def _known_points(record: Record, results: Results) -> list[str]:
    """Those that a reference line is drawn through, or a level line starts and closes on."""
    if isinstance(record.entry, ReferenceLine):
        return list(record.entry.points)
    if (line := results.level_runs.get(record.id)) is None:
        return []
    ends = [line.entry.start] if line.entry.start_height is None else []
    ends += [line.end.entry.point] if line.end and line.misclosure is not None else []
    names = (job_name(line, end, results) for end in ends)
    return [name for name in names if name and name in results.points]


def _behind(name: str, source: Source, results: Results) -> tuple[list[Record], list[SetupResult]]:
    for task in (task for task in results.tasks.values() if task.number == source.entry):
        if isinstance(task.entry, DesignPoints):
            return [task.record, results.journal.records[task.entry.reference]], []
    for line in (line for line in results.level_runs.values() if line.number == source.entry):
        return [line.record, *(staff.record for staff in line.staffs)], []
    if source.solution:
        sights = [results.sights[number] for number in source.solution.sights]
        accepted = [record for record in results.acceptances if record.number == source.entry]
        own_first = sorted(
            sights, key=lambda sight: name not in (sight.entry.target, sight.station)
        )
        setups = list(dict.fromkeys(sight.setup for sight in own_first if sight.setup))
        return [*accepted, *(sight.record for sight in own_first)], setups
    if setup := results.setups.get(source.entry):
        return [], [setup]
    if first := results.sights.get(source.entry):
        if source.method == "recorded" or first.setup is None:
            return [first.record], []
        if first.stake:
            return [first.record, first.stake.record], [first.setup]
        return [sight.record for sight in _meaned_with(first, name, results)], [first.setup]
    given = (record for record in results.journal.records.values() if record.number == source.entry)
    return [next(given)], []


def _meaned_with(first: SightResult, name: str, results: Results) -> list[SightResult]:
    return [s for s in results.names.sighted[name] if s.setup is first.setup and s.use == first.use]
