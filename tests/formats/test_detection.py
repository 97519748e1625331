"""The list of formats, and which of them has a file that resembles two."""

import subprocess
import sys

import pytest

from fieldlog.formats import FORMATS
from fieldlog.formats.description import Lazy
from tests.formats.made_up import DXF, GTS6, GTS7, LANDXML


def test_names_and_endings_are_each_one_formats_own():
    words = [word for format in FORMATS for word in (format.name, *format.endings)]
    assert len(words) == len(set(words))


@pytest.mark.parametrize("format", FORMATS, ids=lambda format: format.name)
def test_a_description_names_functions_that_exist_and_an_ending_to_write(format):
    parts = (format.detect, format.read, format.write, format.read_network)
    assert any(parts)
    assert all(callable(part.load()) for part in parts if isinstance(part, Lazy))
    assert format.endings or not format.write


def test_the_descriptions_load_no_reader_and_no_large_library():
    script = "import sys, fieldlog.formats; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], encoding="utf-8").split()
    assert not {"numpy", "scipy", "pyproj", "ezdxf", "textual"} & set(loaded)
    assert not [name for name in loaded if name.endswith((".read", ".write"))]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (DXF.replace("\nwall\n", "\nJB,NMyard\n"), "dxf"),
        (LANDXML.replace("<Survey>", "<Survey><FieldNote>\nJB,NMyard\n</FieldNote>"), "landxml"),
        (f"{GTS7}NOTE    {GTS6}\n", "gts7"),
    ],
)
def test_a_quoted_record_does_not_change_the_format(read, text, name):
    assert read(text).format == name
