"""Running the heights along a line, closing it, and sharing out the misclosure."""

from msgspec.structs import replace

from fieldlog.reduction.levelling.book import LevelRun, LevelSetup, StaffResult
from fieldlog.reduction.readings import SAME_POINT_TOLERANCE_M
from fieldlog.reduction.results import Results

REPRODUCED_WITHIN = 0.000105  # A tenth of a millimetre, with room for the last digit's rounding.
_SAME_DATUM = 1.0
_FINEST = 0.002  # Heights are given to the millimetre.


def job_name(line: LevelRun, name: str, results: Results) -> str | None:
    """What the job calls a point of this line. None if it belongs to the line alone."""
    if name in line.links:
        return line.links[name]
    if line.entry.is_two_peg or not results.is_name_taken(name):
        return None
    point = results.points.get(name)
    settled = line.before or (line.accepted and line.acceptances[-1])
    if settled and not results.names.was_used_before(name, settled):
        # A later point is not a turning point, though it may be the benchmark at either end.
        ends = line.entry.start, line.staffs[-1].entry.point if line.staffs else None
        given = point and point.height_from and point.height_from.method == "given"
        return name if given and name in ends else None
    # What another line brought into the job is not this line's, just for having the same name.
    source = point.source if point else None
    return None if line.record.imported and source and source.method == "levelled" else name


def line_before(line: LevelRun, entry: int, results: Results) -> LevelRun:
    """As it stood then, so that an acceptance covers nothing that was read after it."""
    staffs = [StaffResult(s.record, s.entry) for s in line.staffs if s.number < entry]
    acceptances = [number for number in line.acceptances if number <= entry]
    earlier = LevelRun(line.record, line.entry, staffs, line.links, acceptances, entry)
    reduce_line(earlier, results)
    return earlier


def reduce_line(line: LevelRun, results: Results, *, trying: bool = False) -> None:
    """With `trying`, a recorded height that the readings do not give is marked to stand."""
    by_number: dict[int, LevelSetup] = {}
    for staff in line.staffs:
        by_number.setdefault(staff.entry.setup, LevelSetup(staff.entry.setup)).staffs.append(staff)
    line.setups = [by_number[number] for number in sorted(by_number)]
    line.warnings, line.misclosure, line.closes_on = [], None, ""
    start = line.entry.start_height
    if start is None:
        start = _start_from_job(line, results)
    line.is_assumed = start is None
    _run(line, start or 0.0, trying)
    known = _benchmark(line, line.end.entry.point, results) if line.end else None
    if start is None and known is not None and line.rise is not None:
        line.is_assumed = False
        _run(line, known - line.rise, trying=False)
    elif start is None and not line.entry.is_two_peg:
        line.warnings.append(f"{line.entry.start} has no height, so the line starts from 0.")
    if not line.entry.is_two_peg:
        _close(line, known if start is not None else None, results)
    _distribute(line)
    _compare_on_the_way(line, results)


def _start_from_job(line: LevelRun, results: Results) -> float | None:
    if (forward := results.level_runs.get(line.entry.return_of or "")) and forward.end:
        return forward.end.height
    return results.height_of(job_name(line, line.entry.start, results))


def _benchmark(line: LevelRun, name: str, results: Results) -> float | None:
    """A height fit to close on: given, or levelled by other lines."""
    point = results.points.get(job_name(line, name, results) or "")
    if point is None or point.height_from is None:
        return None
    method = point.height_from.method
    is_levelled = method == "levelled" or (
        method == "adjusted"
        and any(
            job_name(other, staff.entry.point, results) == point.name
            for other in results.level_runs.values()
            if other.acceptances
            for staff in other.staffs
        )
    )
    return point.height if method == "given" or (is_levelled and not line.acceptances) else None


def _run(line: LevelRun, start: float, trying: bool) -> None:
    line.start_height = start
    heights: dict[str, float | None] = {line.entry.start: start}
    previous: LevelSetup | None = None
    for setup in line.setups:
        back = setup.point("back")
        if previous and previous.of("fore") and previous.number == setup.number - 1:
            fore = previous.of("fore")[-1]
            setup.follows_on = back in (None, fore.entry.point) or back not in heights
        if previous and setup.follows_on:
            setup.back_height = previous.of("fore")[-1].height
        else:
            setup.back_height = start if setup.number == 1 else heights.get(back or "")
        if back is not None and setup.back_height is None and not line.warnings:
            if not line.entry.is_two_peg:
                line.warnings.append(
                    f"The line is broken before setup {setup.number}: {back} has no height."
                )
        for staff in setup.staffs:
            _reduce_staff(staff, setup, trying)
        if fores := setup.of("fore"):
            for staff in fores:
                staff.height = fores[-1].height
        heights |= {s.entry.point: s.height for s in setup.staffs if s.entry.role != "back"}
        previous = setup


def _reduce_staff(result: StaffResult, setup: LevelSetup, trying: bool) -> None:
    staff, axis = result.entry, setup.collimation
    if staff.role == "back":
        result.height = setup.back_height
        return
    reading = setup.reading("fore") if staff.role == "fore" else staff.reading
    result.height = None if axis is None or reading is None else axis - reading
    if trying and staff.recorded is not None:
        is_off = result.height is None or abs(result.height - staff.recorded) > REPRODUCED_WITHIN
        result.entry = replace(staff, stands=is_off)
    if result.entry.stands:
        result.height = staff.recorded


def _close(line: LevelRun, benchmark: float | None, results: Results) -> None:
    end, entry = line.end, line.entry
    if end is None or end.height is None:
        return
    name, forward = end.entry.point, results.level_runs.get(entry.return_of or "")
    known, closes_on = None, name
    if line.links.get(name, name) == line.links.get(entry.start, entry.start):
        known, closes_on = line.start_height, f"{name}, its start"
    elif forward and name == forward.entry.start and forward.rise is not None:
        known, closes_on = (line.start_height or 0.0) - forward.rise, "the forward run"
    elif benchmark is not None and (
        entry.start_height is None or abs(end.height - benchmark) < _SAME_DATUM
    ):
        known = benchmark
    elif entry.known_end is not None:
        known = entry.known_end
    elif benchmark is not None:
        line.warnings.append(
            f"The line is on another datum than the job's {name}, so it does not close."
        )
    if known is not None:
        line.misclosure, line.closes_on = end.height - known, closes_on


def _compare_on_the_way(line: LevelRun, results: Results) -> None:
    """The closure says nothing of the job's other points that the staff stood on."""
    line.at_odds = set()
    forward = results.level_runs.get(line.entry.return_of or "")
    first, units = forward or line, results.settings.units
    if first.is_assumed:
        return
    last = {s.entry.point: s for s in line.staffs if s.entry.role != "back"}
    for local, staff in last.items():
        point = results.points.get(line.links.get(local, local))
        if point is None or point.height is None or staff.adjusted is None:
            continue
        above = staff.adjusted - point.height
        is_stated = point.height_from and point.height_from.method in ("given", "designed")
        if (
            abs(above)
            <= (max(line.allowed or 0.0, _FINEST) if is_stated else SAME_POINT_TOLERANCE_M)
            or (first.entry.start_height is not None and abs(above) >= _SAME_DATUM)
            or (staff is line.end and line.misclosure is not None)
            or job_name(line, local, results) is None
        ):
            continue
        if not is_stated:
            outcome = "Accepting replaces that: if it is another point, rename it."
        elif staff.entry.role == "fore" and not point.is_designed:
            outcome = "Accepting bends the line to that: if it is no benchmark, rename it."
        else:
            outcome = "That stays, and does not hold the line."
            line.at_odds.add(local)
        line.warnings.append(
            f"The line puts {point.name} {units.with_unit(abs(above))} "
            f"{'above' if above > 0 else 'below'} the height that the job has. {outcome}"
        )


def _distribute(line: LevelRun) -> None:
    """By distance, or by setups where there are no distances."""
    length, run = line.length, 0.0
    total = length or len(line.complete) or 1
    per_unit = -(line.misclosure or 0.0) / total
    for setup in line.setups:
        shares = dict.fromkeys(("back", "intermediate", "fore"), run)
        if setup.rise is not None:
            shares["intermediate"] = run + line.weight_of(setup, "back", length)
            shares["fore"] = run = shares["intermediate"] + line.weight_of(setup, "fore", length)
        for staff in setup.staffs:
            correction = per_unit * shares[staff.entry.role]
            staff.adjusted = None if staff.height is None else staff.height + correction
