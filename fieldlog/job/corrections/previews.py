"""What corrections would move, and what they would spoil, before they are stored."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fieldlog.errors import InputError
from fieldlog.job.draft import Draft
from fieldlog.job.job import Job
from fieldlog.journal.entries import (
    AnyEntry,
    Correction,
    Sight,
)
from fieldlog.reduction.movement import Movement, movements
from fieldlog.reduction.results import Results
from fieldlog.reduction.tolerances import judge_check, judge_staked_point, stake_holds

_GEOMETRY = {"target_height", "prism_constant", "ppm"}


@dataclass(frozen=True)
class Preview:
    moved: list[Movement]
    warnings: list[str]
    draft: Draft


def preview(job: Job, entries: Sequence[AnyEntry]) -> Preview:
    if not entries:
        raise InputError("Nothing would change.", "Give a value that differs from the stored one.")
    draft = job.draft()
    for entry in entries:
        draft.add(entry)
    before, after = job.results, job.preview(draft)
    had = set(setup_warnings(before))
    warnings = [warning for warning in setup_warnings(after) if warning not in had]
    standing = [
        subject
        for entry in entries
        if isinstance(entry, Correction) and _GEOMETRY & entry.changes.keys()
        for subject in entry.subjects
        if isinstance(sight := after.journal.records[subject].entry, Sight) and sight.stands
    ]
    if standing:
        warnings.append(
            f"{len(standing)} of these sights keep the coordinates recorded in their file, which "
            "their readings did not reproduce. The correction does not move them."
        )
    warnings += _spoilt_checks(before, after)
    for number, stake in after.stakes.items():
        if (
            stake_holds(stake) is False
            and number in before.stakes
            and stake_holds(before.stakes[number])
        ):
            verdict = judge_staked_point(stake, after.settings.units).text
            warnings.append(f"This puts the peg {stake.design_name} out. {verdict}")
    warnings += [
        f"Entry {task.number} can no longer be laid out. {task.problem}"
        for id_, task in after.tasks.items()
        if task.problem and not (id_ in before.tasks and before.tasks[id_].problem)
    ]
    return Preview(movements(before.points, after.points), warnings, draft)


def _spoilt_checks(before: Results, after: Results) -> Iterator[str]:
    for number, sight in after.sights.items():
        if (
            sight.differences
            and (was := before.sights.get(number))
            and was.differences != sight.differences
        ):
            verdict = judge_check(sight.differences, after.settings)
            if (
                verdict.ok is False
                and judge_check(was.differences, before.settings).ok is not False
            ):
                yield (
                    f"This spoils the check on {sight.entry.target} "
                    f"(sight {number}). {verdict.text}"
                )


def setup_warnings(results: Results) -> list[str]:
    return [
        f"In {setup.label}: {warning}"
        for setup in results.setups.values()
        for warning in (*setup.warnings, setup.problem)
        if warning
    ] + [f"The acceptance in entry {n} no longer holds. {why}" for n, why in results.lapsed.items()]
