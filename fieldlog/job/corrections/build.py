"""The entries that make each kind of correction, and what they would move."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from fieldlog.errors import InputError
from fieldlog.job.corrections.dependants import dependants, is_contradicted, is_made_by
from fieldlog.journal.entries import (
    AdjustmentAccepted,
    Alignment,
    AnyEntry,
    ClockCheck,
    Control,
    Correction,
    Import,
    LevelLine,
    LevelLink,
    LevelsAccepted,
    Note,
    Oriented,
    Restore,
    Setup,
    Sight,
    Staff,
    StakedPoint,
    Task,
    TraverseAccepted,
    TraverseExtension,
    Void,
    Weather,
    kind_of,
)
from fieldlog.journal.records import Record
from fieldlog.reduction.names import no_such_point
from fieldlog.reduction.resection import is_known_to
from fieldlog.reduction.results import Results, SetupResult, SightResult

VOIDABLE = (
    Sight,
    Setup,
    StakedPoint,
    Control,
    Import,
    Note,
    Weather,
    Task,
    ClockCheck,
    Oriented,
    LevelLine,
    Staff,
    Alignment,
    LevelLink,
    LevelsAccepted,
    TraverseExtension,
    TraverseAccepted,
    AdjustmentAccepted,
)
_ORIENTING = ("detail", "backsight", "check")


def correct(records: Sequence[Record], changes: Mapping[str, Any], reason: str) -> list[AnyEntry]:
    """One correction, of those records that it would change."""
    changes = {
        field: value
        for field, value in changes.items()
        if any(getattr(record.entry, field) != value for record in records)
    }
    subjects = tuple(
        record.id
        for record in records
        if any(getattr(record.entry, field) != value for field, value in changes.items())
    )
    return (
        [Correction(subjects=subjects, changes=changes, reason=_given(reason))] if changes else []
    )


def correct_run(
    sights: Sequence[SightResult], changes: Mapping[str, Any], reason: str
) -> list[AnyEntry]:
    """Among sights on a pole, those on something else keep their target height."""
    on_pole = [sight.record for sight in sights if _is_on_pole(sight.raw)]
    records = [sight.record for sight in sights]
    if "target_height" not in changes or len(on_pole) in (0, len(records)):
        return correct(records, changes, reason)
    rest = {field: value for field, value in changes.items() if field != "target_height"}
    height = {"target_height": changes["target_height"]}
    return correct(on_pole, height, reason) + correct(records, rest, reason)


def _is_on_pole(sight: Sight) -> bool:
    """A spire, a star or a remote height has no distance, and no height above a mark."""
    is_ranged = sight.slope_distance is not None or sight.horizontal_distance is not None
    return is_ranged or bool(sight.target_height)


def correct_sights(
    results: Results, sights: Sequence[SightResult], changes: Mapping[str, Any], reason: str
) -> list[AnyEntry]:
    entries = correct_run(sights, changes, reason)
    new_name = changes.get("target")
    old_names = {sight.entry.target for sight in sights}
    if new_name is None or old_names == {new_name}:
        return entries
    if len(old_names) > 1:
        raise InputError("These sights are of several points.", "Rename one point at a time.")
    if any(sight.station == new_name for sight in sights):
        raise InputError(f"{new_name} is the station itself.", "Choose another name.")
    old, numbers = old_names.pop(), {sight.number for sight in sights}
    others = [sight for sight in results.names.sighted.get(old, []) if sight.number not in numbers]
    setups = {sight.setup for sight in sights if sight.setup}
    is_whole = not any(s.setup in setups and s.entry.role == "detail" for s in others)
    if is_whole and is_made_by(results, old, numbers):
        return entries + carry_name(results, old, new_name, reason, done=numbers)
    setups -= {sight.setup for sight in others if sight.entry.role != "check"}
    oriented = [
        s.record for s in results.setups.values() if s in setups and s.entry.backsight == old
    ]
    return entries + correct(oriented, {"backsight": new_name}, reason)


def carry_name(
    results: Results, old: str, new: str, reason: str, done: Collection[int] = ()
) -> list[AnyEntry]:
    """Rename a point in all that was built on it, but the entries that are `done`."""
    alike: dict[tuple[Any, ...], list[Record]] = {}
    for record, changes in dependants(results, old, new):
        if record.number not in done:
            alike.setdefault((type(record.entry), *changes.items()), []).append(record)
    return [
        entry
        for (_, *fields), records in alike.items()
        for entry in correct(records, dict(fields), reason)
    ]


def correct_backsight(
    results: Results, setup: SetupResult, name: str, reason: str, *, by_bearing: bool = False
) -> list[AnyEntry]:
    """Orient on `name`: by the setup's sights on it, or else it is what was really sighted.

    Unless it is to be `by_bearing`, a point known from elsewhere replaces a stated bearing.
    """
    entry = setup.entry
    if name == entry.station:
        raise InputError(f"{name} is the station itself.", "Name the point that was sighted.")
    live = [sight for sight in setup.sights if sight.use != "void"]
    changes: dict[str, Any] = {"backsight": name}
    if own := [s for s in live if s.entry.target == name and s.entry.role in _ORIENTING]:
        is_known = results.position_of(name) and is_known_to(setup, name, results)
        if not by_bearing and (entry.orientation != "bearing" or is_known):
            changes |= {"orientation": "backsights", "bearing": None}
        former = [s.record for s in live if s.entry.role == "backsight" and s not in own]
        is_only_checked = all(sight.entry.role == "check" for sight in own)
        return [
            *correct([setup.record], changes, reason),
            *correct(former, {"role": "detail"}, reason),
            *correct([own[0].record] * is_only_checked, {"role": "backsight"}, reason),
        ]
    old = {entry.backsight} if entry.backsight else set(setup.backsights)
    if len(old) != 1:
        raise InputError(
            f"There is no sight on {name} in {setup.label}, and no one backsight to rename.",
            "Rename the sight that was really on it.",
        )
    renamed = [sight.record for sight in live if sight.entry.target in old]
    changes = changes if entry.backsight else {}
    return correct([setup.record], changes, reason) + correct(renamed, {"target": name}, reason)


def correct_bearing(
    setup: SetupResult, bearing: float, backsight: str | None, reason: str
) -> list[AnyEntry]:
    """Orient by a stated bearing to the backsight, or to the first sight if it has none."""
    first = next((s.entry.target for s in setup.sights if s.direction is not None), None)
    backsight = backsight or setup.entry.backsight or next(iter(setup.backsights), first)
    if backsight is None:
        raise InputError(f"There is no sight in {setup.label}.", "Measure the backsight first.")
    changes = {"orientation": "bearing", "bearing": bearing, "backsight": backsight}
    return correct([setup.record], changes, reason)


def control_records(results: Results, name: str, *, void: bool = False) -> list[Record]:
    found = [
        record
        for record in results.journal.records.values()
        if isinstance(record.entry, Control)
        and record.entry.name == name
        and results.journal.is_void(record) == void
    ]
    if found:
        return found
    if results.is_name_taken(name):
        raise InputError(
            f"{name} has no {'void ' if void else ''}given coordinates.",
            "If it was measured, correct its sights or their setup.",
        )
    raise no_such_point(name, results.points)


def records_behind(results: Results, name: str) -> list[Record]:
    """The statements of a given point, or else the sights that made it."""
    point = results.points.get(name)
    first = results.sights.get(point.source.entry) if point and point.source else None
    if first is None:
        return control_records(results, name)
    if point and point.source and point.source.method == "intersected":
        return [s.record for s in results.names.sighted[name] if s.entry.role == "detail"]
    made = (
        s
        for s in results.names.sighted[first.entry.target]
        if s.setup is first.setup and s.use == "new"
    )
    return [sight.record for sight in made if not first.stake] or [first.record]


def correct_control(
    results: Results, records: Sequence[Record], changes: Mapping[str, Any], reason: str
) -> list[AnyEntry]:
    """Each value goes to the latest of the records that has one, since that is the one in force."""
    if (name := changes.get("name")) and name in results.points:
        if any(getattr(record.entry, "name", None) != name for record in records):
            raise InputError(f"There is already a point {name}.", "Choose another name.")
    by_record: dict[str, dict[str, Any]] = {record.id: {} for record in records}
    for field, value in changes.items():
        having = [record for record in records if getattr(record.entry, field) is not None]
        for record in records if field == "name" else (having or records)[-1:]:
            by_record[record.id][field] = value
    entries: list[AnyEntry] = []
    for record in records:
        own = by_record[record.id]
        east, north = (own.get(axis, getattr(record.entry, axis)) for axis in ("east", "north"))
        if (east is None) != (north is None):
            raise InputError("A position needs both east and north.", "Give both, or neither.")
        entries += correct([record], own, reason)
    old = getattr(records[0].entry, "name", None)
    if name and old and name != old and _are_all_of(old, records, results):
        if not is_contradicted(results, old):
            entries += carry_name(results, old, name, reason)
    return entries


def _are_all_of(name: str, records: Sequence[Record], results: Results) -> bool:
    """Whether they give the point, so that nothing of it stays under its old name."""
    point, numbers = results.points.get(name), {record.number for record in records}
    if point is None or not is_made_by(results, name, numbers):
        return False
    return all(record.number in numbers for record in control_records(results, name))


def void(results: Results, records: Sequence[Record], reason: str) -> list[AnyEntry]:
    for record in records:
        if not isinstance(record.entry, VOIDABLE):
            raise InputError(
                f"Entry {record.number} is a {kind_of(record.entry)} entry, and cannot be voided.",
                "To undo a correction, correct the value back.",
            )
    subjects = tuple(record.id for record in records if not results.journal.is_void(record))
    if not subjects:
        raise InputError("That is void already.", "Restore it if it is wanted.")
    return [Void(subjects=subjects, reason=_given(reason))]


def restore(results: Results, records: Sequence[Record], reason: str) -> list[AnyEntry]:
    subjects = tuple(record.id for record in records if record.id in results.journal.void)
    if not subjects:
        raise InputError(
            "That was not voided itself.", "If its setup or its import is void, restore that."
        )
    return [Restore(subjects=subjects, reason=_given(reason))]


def _given(reason: str) -> str:
    if not reason.strip():
        raise InputError("A correction needs a reason.", "Say in a few words what was wrong.")
    return reason.strip()
