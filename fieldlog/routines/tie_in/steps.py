"""The stations and sights that each way of tying in asks for."""

from fieldlog.errors import InputError
from fieldlog.journal.entries import TieCase, TieIn
from fieldlog.reduction.names import known_position
from fieldlog.reduction.results import Results
from fieldlog.routines.required_sights import RequiredSight, in_both_faces, refuse_repeated_names

# Each station with its targets, ending on the new point, where the survey goes on. A, B and C are
# the known points, P the auxiliary one, and 1 and 2 the traverse points. A + is a distance, and
# a ^ a grid bearing.
_TIES: dict[TieCase, dict[str, str]] = {
    "forward": {"A": "B 1", "B": "A 1", "1": "A B 2+"},
    "side": {"B": "A 1", "1": "A B 2+"},
    "resection": {"1": "A B C 2+"},
    "auxiliary": {"A": "B P 1", "P": "A 1+", "1": "A P+ 2+"},
    "two-bearings": {"1": "A^ B 2+"},
    "one-point": {"P": "A 1+", "1": "A^ P+ 2+"},
    "map": {"1": "2+^"},
}


def known_needed(case: TieCase) -> int:
    return sum(letter in "".join([*_TIES[case], *_TIES[case].values()]) for letter in "ABC")


def needs_auxiliary(case: TieCase) -> bool:
    return "P" in _TIES[case]


def required_sights(tie: TieIn) -> list[RequiredSight]:
    names = dict(zip("ABC", tie.known, strict=False))
    names |= {"1": tie.first, "2": tie.second, "P": tie.auxiliary or "", "X": tie.check or ""}
    sights: list[RequiredSight] = []
    for station, targets in _TIES[tie.case].items():
        here = [
            RequiredSight(
                names[station],
                names[target[0]],
                "+" in target,
                "backsight",
                own_setup=True,
                needs_bearing="^" in target,
                needs_zenith=tie.faces == 2,
            )
            for target in targets.split() + ["X"] * bool(station == "1" and tie.check)
        ]
        sights += in_both_faces(here) if tie.faces == 2 else here
    return sights


def check(tie: TieIn, results: Results) -> None:
    refuse_repeated_names(*tie.known, tie.first, tie.second, tie.auxiliary, tie.check)
    for name in filter(None, (*tie.known, tie.check)):
        known_position(results, name)
    for name in filter(None, (tie.first, tie.second, tie.auxiliary)):
        if results.position_of(name):
            raise InputError(
                f"{name} is a known point already.", "Give the new point another name."
            )
