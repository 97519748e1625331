import pytest
from msgspec.structs import replace

from fieldlog.errors import FieldlogError
from fieldlog.formats.parsed import ReadOptions
from fieldlog.formats.reading import read_file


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
