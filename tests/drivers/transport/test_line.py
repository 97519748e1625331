"""Line settings in their written form."""

import pytest

from drivers import InstrumentError, LineSettings, parse_line


@pytest.mark.parametrize("text", ["9600,8N1", "2400,7E1", "1200,7O2,CR", "1200,7E1,NONE"])
def test_line_settings_are_written_as_they_are_read(text: str) -> None:
    assert str(parse_line(text, LineSettings(19200))) == text


def test_line_settings_may_be_partial_or_untidy() -> None:
    default = LineSettings(1200, 7, "E")
    assert parse_line("9600", default) == LineSettings(9600, 7, "E")
    assert parse_line(" 2400, 8n1 cr lf", default) == LineSettings(2400)
    assert parse_line("", default) == default


@pytest.mark.parametrize("text", ["fast", "0", "-9600", "9600,9N1", "9600,8N1,LF", "9600,8N1,CR,1"])
def test_bad_line_settings_are_refused(text: str) -> None:
    with pytest.raises(InstrumentError, match="not a line setting"):
        parse_line(text, LineSettings(9600))


@pytest.mark.parametrize(
    "fields", [(0,), (-1,), (9600, 9), (9600, 8, "X"), (9600, 8, "N", 1, b"!")]
)
def test_impossible_line_settings_cannot_be_made(fields: tuple) -> None:
    with pytest.raises(InstrumentError, match="not a line setting"):
        LineSettings(*fields)
