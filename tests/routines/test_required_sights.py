"""The sights that a traverse and a tie-in ask for, as a field book would list them."""

import pytest

from fieldlog.errors import InputError
from fieldlog.journal.entries import TieIn, Traverse
from fieldlog.routines import routine_of_task

ROUTE = ("RO", "A", "1", "B", "SPIRE")


def sights_of(task):
    return routine_of_task(task).sights(task)


def booked(task):
    """Station and target, with + for a distance and II for face two."""
    return ", ".join(
        f"{sight.station}-{sight.target}{'+' * sight.ranged}{' II' * (sight.face == 2)}"
        for sight in sights_of(task)
    )


def test_a_traverse_in_one_face_needs_no_prism_on_its_opening_and_closing_targets():
    traverse = Traverse(name="T", route=ROUTE, ending="bearing", sets=0)
    assert booked(traverse) == "A-RO, A-1+, 1-A+, 1-B+, B-1+, B-SPIRE"
    assert [sight.backsight for sight in sights_of(traverse)] == ["RO", "RO", "A", "A", "1", "1"]
    assert not any(sight.needs_zenith for sight in sights_of(traverse))


def test_a_set_is_back_and_fore_then_fore_and_back_in_face_two():
    traverse = Traverse(name="T", route=ROUTE[:4], ending="point", sets=1)
    assert booked(traverse) == "A-RO, A-1+, A-1+ II, A-RO II, 1-A+, 1-B+, 1-B+ II, 1-A+ II"
    assert all(sight.needs_zenith for sight in sights_of(traverse))  # It tells the faces apart.


def test_a_loops_second_visit_numbers_its_sets_after_the_24_that_the_first_may_have():
    loop = Traverse(name="T", route=("RO", "A", "1", "2", "A", "RO"), ending="bearing", sets=2)
    sets = [sight.set for sight in sights_of(loop) if sight.station == "A"]
    assert sets[::4] == [1, 2, 25, 26]


@pytest.mark.parametrize(
    ("faces", "sights"),
    [(1, "1-A, 1-B, 1-C, 1-2+"), (2, "1-A, 1-B, 1-C, 1-2+, 1-2+ II, 1-C II, 1-B II, 1-A II")],
)
def test_a_resection_is_sighted_in_the_faces_that_were_chosen(faces, sights):
    tie = TieIn(case="resection", known=("A", "B", "C"), first="1", second="2", faces=faces)
    assert booked(tie) == sights


def test_a_point_that_is_named_twice_is_refused(job):
    tie = TieIn(case="forward", known=("A", "B"), first="1", second="B")
    with pytest.raises(InputError, match="B is named twice"):
        routine_of_task(tie).check(tie, job.results)
