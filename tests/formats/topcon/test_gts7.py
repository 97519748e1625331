"""The traps of GTS-7 files."""

import pytest

from tests.formats.helpers import place
from tests.formats.made_up import GTS7, P


def test_gts7_axes_are_warned_of_until_the_user_gives_them(read):
    assert "--columns nez" in read(GTS7).warnings[0]
    parsed = read(GTS7, columns="nez")
    assert (parsed.entries[0].recorded.east, parsed.warnings) == (2000, [])


def test_gts7_offsets_and_horizontal_distances(job):
    text = GTS7 + "SS      Q,1.0\nHD      100.0000,20,0.25\nOFFSET  1,2,3\n"
    assert place(job, text, "Q") == (1021, 1998, 53.75)


def test_gts7_target_with_no_reading_is_reported(read):
    assert "targets with no reading (line 8)" in read(GTS7 + "SS      Q,1.0\n").warnings[-1]


@pytest.mark.parametrize("reading", ["", "SD      ,,\n"])
def test_gts7_offset_of_an_unread_target_does_not_move_the_one_before(job, reading):
    assert place(job, GTS7 + f"SS      Q,1.0\n{reading}OFFSET  1,2,3\n") == P
