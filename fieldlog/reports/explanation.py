"""Where a point comes from: through its sights and their setups, back to control and raw bytes."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from fieldlog.documents.words import local
from fieldlog.job.corrections.selection import record_numbered
from fieldlog.job.job import Job
from fieldlog.journal.entries import kind_of
from fieldlog.journal.records import Chunk, Record
from fieldlog.reduction.names import no_such_point
from fieldlog.reduction.results import LocalAdjustment, Results, SetupResult, SightResult, Source
from fieldlog.reports.descriptions import describe
from fieldlog.reports.details import details, wire_line
from fieldlog.routines import routine_of
from fieldlog.routines.findings import Basis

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
            Step(r, describe(r, results), details(r, results), job.evidence(r).wire)
            for number, r in records.items()
            if number not in shown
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


def _summary(name: str, results: Results) -> str:
    if (point := results.points.get(name)) is None:
        return "has no coordinates."
    sources = {"Its position": point.position_from, "Its height": point.height_from}
    if point.position_from == point.height_from:
        sources = {"It": point.position_from}
    text = " ".join(f"{part} {_METHODS[s.method]}." for part, s in sources.items() if s)
    assumed = " It hangs on an assumed origin." if point.source and point.source.assumed else ""
    return f"{results.settings.units.place(point.east, point.north, point.height)}. {text}{assumed}"


def _basis(
    name: str, results: Results, *, with_checks: bool
) -> tuple[dict[int, Record], list[str]]:
    point, records, hangs_on = results.points.get(name), list[Record](), list[str]()
    for source in filter(None, (point.position_from, point.height_from) if point else ()):
        for basis in _behind(name, source, results):
            records += basis.records
            hangs_on += basis.points
    for sight in results.names.sighted.get(name, []) if with_checks else ():
        records.append(sight.record)
        if point is None and sight.setup:
            records.append(sight.setup.record)
    return {record.number: record for record in records}, list(dict.fromkeys(hangs_on))


def _behind(name: str, source: Source, results: Results) -> list[Basis]:
    if source.solution:
        return _behind_solution(name, source.entry, source.solution, results)
    if setup := results.setups.get(source.entry):
        return [_behind_setup(setup, results)]
    if sight := results.sights.get(source.entry):
        if source.method == "recorded" or sight.setup is None:
            return [Basis([sight.record], [])]
        return [Basis(_shot(name, sight, results), []), _behind_setup(sight.setup, results)]
    record = record_numbered(results, source.entry)
    routine = routine_of(record.entry)
    return [(routine and routine.basis(record, results)) or Basis([record], [])]


def _behind_solution(
    name: str, entry: int, solution: LocalAdjustment, results: Results
) -> list[Basis]:
    sights = [results.sights[number] for number in solution.sights]
    sights.sort(key=lambda sight: name not in (sight.entry.target, sight.station))
    accepted = [record for record in results.acceptances if record.number == entry]
    setups = dict.fromkeys(sight.setup for sight in sights if sight.setup)
    own = Basis([*accepted, *(sight.record for sight in sights)], [])
    return [own, *(_behind_setup(setup, results) for setup in setups)]


def _behind_setup(setup: SetupResult, results: Results) -> Basis:
    backsights = [sight.record for sight in setup.sights if sight.use == "backsight"]
    names = setup.entry.station, *setup.backsights, *setup.height_marks
    return Basis([setup.record, *backsights], [n for n in names if n and n in results.points])


def _shot(name: str, first: SightResult, results: Results) -> list[Record]:
    """The sight with its peg, or with the others that it is meaned with."""
    if first.stake:
        return [first.record, first.stake.record]
    sights = results.names.sighted[name]
    return [s.record for s in sights if s.setup is first.setup and s.use == first.use]
