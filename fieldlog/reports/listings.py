"""Results as tables for people, in the job's units."""

from collections.abc import Iterable

from fieldlog.geodesy.units import Units, millimetres
from fieldlog.job.entry import kind_of
from fieldlog.job.records import Record
from fieldlog.job.results import Point, Results, SightResult, StakeResult
from fieldlog.job.verdicts import cut_or_fill, fill_of, judge_check, stake_holds
from fieldlog.reports.day import time_of
from fieldlog.reports.describing import clock, describe, local, outcome
from fieldlog.reports.document import Row, Table, Tone


def point_cells(point: Point, units: Units) -> list[str]:
    source = point.source
    method = "" if source is None else "assumed" if source.assumed else source.method
    place = [units.length(value) for value in (point.east, point.north, point.height)]
    return [point.name, *place, point.code, method]


def points_table(points: Iterable[Point], units: Units) -> Table:
    headings = ["Point", units.east_label, units.north_label, "H", "Code", "From"]
    return Table(headings, "lrrrll", [Row(point_cells(point, units)) for point in points])


def sights_table(
    sights: Iterable[SightResult], results: Results, units: Units, *, with_setups: bool = False
) -> Table:
    where = ["Setup", "Station"] if with_setups else []
    headings = ["Id", "Time", *where, "Target", "Hz", "Zenith", "Slope", "Horiz.", "HT", "Prism"]
    rows = []
    for result in sights:
        sight, setup = result.sight, result.setup
        cells = [
            str(result.number),
            clock(result.time, results.settings),
            *([str(setup.number) if setup else "", result.station or ""] if with_setups else []),
            sight.target,
            units.angle(sight.hz),
            units.angle(sight.zenith),
            units.length(sight.slope_distance),
            units.length(result.distance),
            units.length(sight.target_height),
            millimetres(sight.prism_constant),
            sight.code,
            result.use,
        ]
        rows.append(Row(cells, _tone(result, results), _remark(result, results)))
    return Table([*headings, "Code", "Use"], "rl" + "rl" * with_setups + "lrrrrrrll", rows)


def _tone(result: SightResult, results: Results) -> Tone:
    if result.use == "void":
        return "void"
    return "bad" if judge_check(result.differences, results.settings).ok is False else ""


def _remark(result: SightResult, results: Results) -> str:
    said = [outcome(result, results)] if result.use in ("backsight", "check") else []
    if result.record.id in results.breaches:
        said.append("Accepted.")
    if result.sight.stands:
        said.append("The file's coordinates stand.")
    if amendments := results.journal.amendments.get(result.record.id):
        said.append(f"See entry {', '.join(str(record.number) for record in amendments)}.")
    said += [f"Instrument: {flag}" for flag in result.sight.flags]
    return " ".join([*said, result.sight.note]).strip()


def stakes_table(stakes: Iterable[StakeResult], results: Results) -> Table:
    units, rows = results.settings.units, []
    for stake in stakes:
        holds, accepted = stake_holds(stake), stake.record.id in results.breaches
        verdict = {True: "within", None: "not checked", False: "OUT"}[holds]
        remark = ""
        if holds is False:
            remark = "Accepted in the field." if accepted else "A later correction put it out."
        cells = [
            str(stake.number),
            clock(stake.record.time, results.settings),
            stake.sight.sight.target,
            stake.stake.name,
            units.difference(stake.east),
            units.difference(stake.north),
            cut_or_fill(fill_of(stake), units),
            units.length(stake.stake.position_limit),
            verdict,
        ]
        rows.append(Row(cells, "bad" if holds is False else "", remark))
    differences = [f"Δ{units.east_label}", f"Δ{units.north_label}"]
    headings = ["Id", "Time", "Design", "Stored as", *differences, "Height", "Limit", "Verdict"]
    return Table(headings, "rlllrrrrl", rows)


def entries_table(
    records: Iterable[Record], results: Results, *, with_kinds: bool = False
) -> Table:
    rows = []
    for record in records:
        when = f"{local(time_of(record, results), results.settings):%Y-%m-%d %H:%M:%S}"
        is_void = results.journal.is_void(record)
        who = kind_of(record.entry) if with_kinds else record.operator
        text = ("(void) " if is_void else "") + describe(record, results)
        rows.append(Row([str(record.number), when, who, text], "void" if is_void else ""))
    return Table(["Id", "Time", "Kind" if with_kinds else "By", "Entry"], "rrll", rows)
