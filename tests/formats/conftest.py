import pytest
from msgspec.structs import replace

from fieldlog.errors import FieldlogError
from fieldlog.formats.parsed import ReadOptions
from fieldlog.formats.reading import read_file
from fieldlog.geodesy.grid import grid_for
from fieldlog.journal.entries import Control
from tests.formats.helpers import MARKUP, road
from tests.helpers import SETTINGS


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads text or bytes as the file day.txt."""
    path = tmp_path_factory.mktemp("formats") / "day.txt"

    def read(content, format=None, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(path, ReadOptions(**options), format)

    return read


@pytest.fixture(scope="session")
def meaning(read):
    """A file's entries, without where they stood in it or how they were typed."""

    def meaning(content, **options):
        return [replace(entry, line=None, text="") for entry in read(content, **options).entries]

    return meaning


@pytest.fixture(scope="session")
def refusal(read):
    """The message that refuses a file. Every one must name the file and give a remedy."""

    def refusal(content, **options):
        with pytest.raises(FieldlogError) as caught:
            read(content, **options)
        assert "day.txt" in caught.value.cause
        assert caught.value.remedy
        return str(caught.value)

    return refusal


@pytest.fixture
def site(job):
    job.append_all(
        [
            replace(SETTINGS, crs=grid_for("EPSG:32634").wkt),
            Control(name="1", east=500_000, north=0, height=5, code="Kerb start"),
            Control(name="2", east=500_010, north=0, height=6, code="kerb"),
            Control(name="3", east=500_010, north=10, height=7, code="kerb close"),
            Control(name=MARKUP, east=500_020, north=20, code="a/b"),
            Control(name="bell\a", east=500_030, north=20, height=1, code="a:b"),
            Control(name="BM", height=3),
            road(),
        ]
    )
    return job
