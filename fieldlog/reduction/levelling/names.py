"""Which point of the job a level line's own name for a point stands for."""

from collections.abc import Iterator

from fieldlog.reduction.results import LevelRun, Results


def job_name(run: LevelRun, name: str, results: Results) -> str | None:
    """None if it belongs to the line alone."""
    if name in run.links:
        return run.links[name]
    if run.entry.is_two_peg or not results.is_name_taken(name):
        return None
    return name if _is_the_jobs(run, name, results) else None


def _is_the_jobs(run: LevelRun, name: str, results: Results) -> bool:
    point = results.point(name)
    closed_at = run.before or (run.accepted and run.acceptances[-1])
    if closed_at and not results.names.was_used_before(name, closed_at):
        # A later point is not a turning point, though it may be the benchmark at either end.
        ends = run.entry.start, run.staffs[-1].entry.point if run.staffs else None
        return point.height_method == "given" and name in ends
    # What another line brought into the job is not this line's, just for having the same name.
    return not (run.record.imported and point.method == "levelled")


def job_names(run: LevelRun, results: Results) -> Iterator[str]:
    """The job's points that its staff stood on."""
    return filter(None, (job_name(run, staff.entry.point, results) for staff in run.staffs))


def forward_run(run: LevelRun, results: Results) -> LevelRun | None:
    return results.level_runs.get(run.entry.return_of or "")
