"""The head of the daily log: the day's conditions, what needs attention, and its plan."""

from collections.abc import Iterator, Sequence

from fieldlog.documents.document import Remark, Section
from fieldlog.documents.drawing import Drawing, Line, linework, marks_for, reference_lines
from fieldlog.documents.session_words import scale_in_words
from fieldlog.documents.svg_plan import lay_out
from fieldlog.documents.words import clock, counted
from fieldlog.geodesy.units import ANGLE_NAMES, LENGTH_NAMES
from fieldlog.journal.entries import Connection, Settings, Weather
from fieldlog.reduction.doubts import doubts_of
from fieldlog.reduction.results import Point
from fieldlog.reports.day import Day
from fieldlog.reports.descriptions import describe
from fieldlog.reports.review import Review
from fieldlog.routines.findings import LogPart

_MOST_RAYS = 400


def heading(day: Day, parts: Sequence[LogPart], review: Review) -> Section:
    settings, units = day.results.settings, day.results.settings.units
    operators = {record.operator: None for record in day.records if record.operator}
    instruments = {describe(record, day.results): None for record in day.of(Connection)}
    angles = ANGLE_NAMES[units.angles or "dms"]
    facts = [
        ("Day", f"{day.date:%A} {day.date}, times in {settings.timezone}"),
        ("Operator", ", ".join(operators) or "not stated"),
        ("Instrument", "; ".join(instruments) or "none connected"),
        ("Weather", _weather(day) or "not recorded"),
        ("Units", f"{LENGTH_NAMES[units.lengths]}; {angles}; prisms in mm"),
        ("Scale", scale_in_words(settings)),
        ("Tolerances", _tolerances(settings)),
        ("Work", _work_done(day)),
    ]
    matters = ", ".join(_needs_attention(day, parts, review))
    return Section("", facts, [Remark(f"Needs attention: {matters}.", "bad")] if matters else [])


def _weather(day: Day) -> str:
    return "; ".join(
        f"{clock(record.time, day.results.settings)[:5]} {describe(record, day.results)}"
        for record in day.of(Weather)
        if not day.results.journal.is_void(record)
    )


def _tolerances(settings: Settings) -> str:
    limits, units = settings.tolerances, settings.units
    text = (
        f"checks {units.small_angle(limits.check_direction, sign=False)}, "
        f"{units.length(limits.check_distance)} in distance, "
        f"{units.length(limits.check_height)} in height; pegs {units.length(limits.stake_position)}"
    )
    if limits.stake_height is None:
        return text
    return f"{text}, and {units.length(limits.stake_height)} in height"


def _work_done(day: Day) -> str:
    counts = {
        "setup": sum(not setup.void for setup in day.setups),
        "sight": len(day.live_sights),
        "new point": sum(point.is_measured for point in day.points),
        "peg": sum(sight.stake is not None for sight in day.live_sights),
    }
    return ", ".join(counted(count, noun) for noun, count in counts.items())


def _needs_attention(day: Day, parts: Sequence[LogPart], review: Review) -> Iterator[str]:
    if review.doubts:
        points = {name for concern in review.doubts for name in concern.points}
        yield f"{counted(len(review.doubts), 'doubt')} on {counted(len(points), 'point')}"
    for count, noun in (part.out_of_tolerance for part in parts):
        if count:
            yield f"{counted(count, noun)} out of tolerance"
    if warned := sum(bool(setup.problem or setup.warnings) for setup in day.setups):
        yield f"{counted(warned, 'setup')} with warnings"
    yield from _failed_results(day, parts)


def _failed_results(day: Day, parts: Sequence[LogPart]) -> Iterator[str]:
    """But for those that raised a doubt, which is counted while it is open."""
    judged = {doubt.entry for doubt in doubts_of(day.results).raised}
    failed = (number for part in parts for number in part.failed if number not in judged)
    yield from (f"the result of entry {number}" for number in failed)


def plan(day: Day) -> Section:
    results = day.results
    stations = {setup.entry.station or "" for setup in day.setups if not setup.void}
    drawing = Drawing(marks_for(_points_used(day, stations) or day.points, results, stations))
    drawing.lines = sorted(dict.fromkeys(_rays(day)), key=lambda line: line.style == "backsight")
    drawing.lines += [*linework(day.points), *reference_lines(day.tasks)]
    return Section("Plan", plan=lay_out(drawing, results.settings.units) if drawing.marks else None)


def _points_used(day: Day, stations: set[str]) -> list[Point]:
    names = stations | {sight.entry.target for sight in day.live_sights}
    names |= {sight.stake.design_name for sight in day.live_sights if sight.stake}
    return [point for point in day.results.points.values() if point.name in names]


def _rays(day: Day) -> Iterator[Line]:
    for sight in day.live_sights:
        start = sight.setup and sight.setup.position
        end, is_backsight = day.results.position_of(sight.entry.target), sight.use == "backsight"
        if start and end and (is_backsight or len(day.live_sights) <= _MOST_RAYS):
            yield Line(start, end, "backsight" if is_backsight else "sight")
