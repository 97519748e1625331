"""Pegs in words, and the cut sheet: each one's design, where it stands, and its cut or fill."""

import csv
import io
from collections.abc import Iterable, Sequence

from fieldlog.documents.document import Row, Section, Table
from fieldlog.documents.doubt_words import marked, point_warning
from fieldlog.documents.words import local
from fieldlog.files import spreadsheet_text
from fieldlog.geodesy.units import UNKNOWN
from fieldlog.journal.entries import StakedPoint
from fieldlog.journal.records import Record
from fieldlog.reduction.results import Point, Results, SightResult, StakedPointResult
from fieldlog.reduction.tolerances import (
    Verdict,
    cut_or_fill,
    fill_of,
    judge_staked_point,
    stake_holds,
)
from fieldlog.routines.findings import LogPart
from fieldlog.routines.stakeout.compute import guidance_from

_VERDICTS = {True: "within", None: "not checked", False: "OUT"}


def describe(record: Record, results: Results) -> str:
    assert isinstance(record.entry, StakedPoint)
    if (peg := results.stakes.get(record.number)) is None:
        return record.entry.name
    units = results.settings.units
    height, verdict = cut_or_fill(fill_of(peg), units), judge_staked_point(peg, units)
    return f"{peg.design_name} as {record.entry.name}, {height}. {verdict.text}"


def commentary(sight: SightResult, results: Results) -> Verdict | None:
    if sight.use != "stake" or (guidance := guidance_from(sight, results)) is None:
        return None
    units = results.settings.units
    move = ", ".join(f"{word} {units.length(size)}" for word, size in guidance.move.parts())
    return Verdict(guidance.verdict.ok, f"{move.capitalize()}. {guidance.verdict.text}")


def log(records: Sequence[Record], results: Results) -> LogPart:
    pegs = [results.stakes[r.number] for r in records if r.number in results.stakes]
    sights = (results.sights[r.number] for r in records if r.number in results.sights)
    out = sum(stake_holds(s.stake) is False for s in sights if s.stake and s.use != "void")
    sheet = Section("Cut sheet", table=cut_sheet(pegs, results))
    return LogPart(sheets=[sheet], out_of_tolerance=(out, "peg"))


def _places(stake: StakedPointResult) -> tuple[list[float | None], list[float | None]]:
    design, (east, north) = stake.design or Point(""), stake.sight.position or (None, None)
    return [design.east, design.north, design.height], [east, north, stake.sight.height]


def _remark(stake: StakedPointResult, results: Results) -> str:
    doubt = point_warning(stake.entry.name, results)
    if stake_holds(stake) is not False:
        return doubt
    is_accepted = stake.record.id in results.overrides
    why = "Accepted in the field." if is_accepted else "A later correction put it out."
    return f"{why} {doubt}".strip()


def cut_sheet(stakes: Iterable[StakedPointResult], results: Results) -> Table:
    units, rows = results.settings.units, []
    for stake in stakes:
        design, staked = _places(stake)
        holds, fill = stake_holds(stake), fill_of(stake)
        doubt = point_warning(stake.entry.name, results)
        cells = [
            str(stake.number),
            marked(stake.design_name, bool(doubt)),
            *map(units.length, design),
        ]
        cells += [units.difference(stake.east), units.difference(stake.north)]
        cells += [UNKNOWN if fill is None else cut_or_fill(fill, units), _VERDICTS[holds]]
        text = f"As staked, {stake.entry.name}: {units.place(*staked)}. {_remark(stake, results)}"
        rows.append(Row(cells, "bad" if holds is False or doubt else "", text.strip()))
    east, north = units.east_label, units.north_label
    headings = ["Id", "Design", east, north, "H", f"Δ{east}", f"Δ{north}", "Cut or fill", "Verdict"]
    return Table(headings, "rlrrrrrrl", rows)


def cut_sheet_csv(stakes: Iterable[StakedPointResult], results: Results) -> str:
    units, text = results.settings.units, io.StringIO()
    lengths = [
        f"{which}_{axis}" for which in ("design", "staked") for axis in ("east", "north", "height")
    ]
    lengths += ["east_difference", "north_difference", "cut", "fill", "limit"]
    writer = csv.writer(text)
    headings = (f"{name} ({units.lengths})" for name in lengths)
    writer.writerow(["design", "staked_as", "time", *headings, "verdict", "remark"])
    for stake in stakes:
        fill = fill_of(stake)
        earth = (None, None) if fill is None else (None, fill) if fill >= 0 else (-fill, None)
        design, staked = _places(stake)
        figures = [*design, *staked, stake.east, stake.north, *earth, stake.entry.position_limit]
        names = map(spreadsheet_text, (stake.design_name, stake.entry.name))
        time = local(stake.record.time, results.settings).isoformat(timespec="seconds")
        cells = ("" if figure is None else units.length(figure, 4) for figure in figures)
        verdict = _VERDICTS[stake_holds(stake)]
        writer.writerow([*names, time, *cells, verdict, spreadsheet_text(_remark(stake, results))])
    return text.getvalue()
