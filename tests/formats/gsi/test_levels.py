"""GSI level files."""

import pytest

from tests.formats.helpers import staffs

WORDS = {"B": 331, "F": 332, "I": 333, "S": 334, "b": 335, "f": 336, "L": 330}


def gsi(script):
    """`?1` starts a line, `B:A:1.5` is a backsight on A, and `H:A:10` is its height."""
    lines = []
    for step in script.split():
        if step[0] == "?":
            lines.append(f"410001+?{step[1:]:.>7} ")
            continue
        kind, name, value = step.split(":")
        word = "83..08" if kind == "H" else f"32...8+02000000 {WORDS[kind]}.08"
        lines.append(f"110002+{name:0>8} {word}{round(float(value) * 1e5):+09d} ")
    return "\r\n".join(lines)


@pytest.mark.parametrize(
    ("script", "procedure", "expected"),
    [
        (
            "?1 H:A:9 B:A:2 I:P:-1 H:P:12 S:Q:1 F:C:1 H:C:10 B:C:1 F:D:3",
            "BF",
            "1b:A:2 1i:P:-1=12 1i:Q:1 1f:C:1=10 2b:C:1 2f:D:3",
        ),
        ("?2 H:A:9 B:A:2 F:C:1 f:C:1 b:A:2 H:C:10", "BFFB", "1b:A:2 1f:C:1 1f:C:1=10 1b:A:2"),
        ("?3 H:A:9 B:A:2 F:C:1 F:D:3 B:C:1 H:D:8", "aBF", "1b:A:2 1f:C:1 2f:D:3=8 2b:C:1"),
        (
            "?4 H:A:9 B:A:2 F:C:1 f:C:1 b:A:2 F:D:3 B:C:1 b:C:1 f:D:3 H:D:8",
            "aBFFB",
            "1b:A:2 1f:C:1 1f:C:1 1b:A:2 2f:D:3 2b:C:1 2b:C:1 2f:D:3=8",
        ),
        ("H:A:9 B:A:2 F:C:1", "BF", "1b:A:2 1f:C:1"),
    ],
)
def test_each_gsi_procedure_is_gathered_into_setups(read, script, procedure, expected):
    parsed = read(gsi(script))
    line = parsed.entries[0]
    assert (line.start, line.start_height, line.procedure) == ("A", 9, procedure)
    assert (parsed.format, staffs(parsed), parsed.warnings) == ("gsi", expected, [])


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("?1 H:A:9 B:A:3 B:A:2 F:C:1 H:C:10", "taken again"),
        ("?1 H:A:9 B:A:2 F:C:3 H:C:8 F:C:1 H:C:10", "taken again"),
        ("?1 H:A:9 B:A:3 F:C:3 H:C:9 B:A:2 F:C:1 H:C:10", "taken again"),
        ("B:X:1 F:Y:1 ?1 H:A:9 B:A:2 F:C:1 H:C:10", "no level line"),
        ("?1 H:A:9 B:A:2 L:X:1 F:C:1 H:C:10 ?10 B:X:1", "no level line"),
        ("?1 H:X:1 ?1 H:A:9 B:A:2 F:C:1 H:C:10", "no backsight"),
        ("?1 H:A:9 B:A:2 F:C:1 H:C:10 H:X:4", "follow no reading"),
    ],
)
def test_what_a_gsi_line_does_not_use_is_reported(read, script, words):
    parsed = read(gsi(script))
    assert staffs(parsed) == "1b:A:2 1f:C:1=10"
    assert words in parsed.warnings[0]


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("?1 F:C:1", "line 2: The reading on 'C' has no backsight"),
        ("?1 B:A:1 F:C:1 F:D:1", "line 4: The reading on 'D' has no backsight"),
        ("?1 B:A:12", "not a reading on a staff"),
        ("L:A:1", "no level line"),
    ],
)
def test_an_impossible_gsi_line_is_refused(refusal, script, words):
    assert words in refusal(gsi(script))


def test_a_code_page_matters_only_in_words_that_are_read(read, refusal):
    unread = gsi("?1 B:A:2 F:C:1") + "\r\n508...+000Dél 1 "
    assert "508" in read(unread.encode("cp1250")).warnings[0]
    assert "--encoding" in refusal(gsi("?1 B:Dél:2").encode("cp1250"))
