import pytest

from fieldlog.errors import InputError
from fieldlog.reduction.names import count_up, expand_names
from fieldlog.reduction.results import Point

NAMES = ["3", "4", "7", "007", "10", "15", "P1", "P2", "P10", "A-1", "A-2", "1-2", "a, b"]
NAMES = {name: Point(name, code="Kerb start" * name.startswith("A")) for name in NAMES}


@pytest.mark.parametrize(
    ("name", "after"), [("007", "008"), ("K9", "K10"), ("099", "100"), ("Čuka", "Čuka1")]
)
def test_names_count_up(name, after):
    assert count_up(name) == after


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("3-10, 15", ["3", "4", "7", "10", "15"]),
        ("7-3", ["7", "4", "3"]),
        ("001-009", ["007"]),
        ("P1-P9", ["P1", "P2"]),
        ("P2-10", ["P2", "P10"]),
        ("A-1-A-2", ["A-1", "A-2"]),
        ("code:kerb,3", ["A-1", "A-2", "3"]),
        ("1-2", ["1-2"]),
        ("a, b", ["a, b"]),
    ],
)
def test_lists_and_ranges(text, names):
    assert expand_names(text, NAMES) == names


def test_an_unknown_name_is_refused_with_the_nearest():
    with pytest.raises(InputError, match=r"no point p1.*P1"):
        expand_names("3,p1", NAMES)
