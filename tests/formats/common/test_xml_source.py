"""What holds for every XML format."""

import pytest

from fieldlog.journal.entries import Sight
from tests.formats.helpers import only
from tests.formats.made_up import JOBXML, LANDXML


@pytest.mark.parametrize("text", [JOBXML, LANDXML])
def test_xml_honours_its_encoding_and_has_no_entities(read, refusal, text):
    saved = text.replace("UTF-8", "windows-1250").replace("kerb", "ivičnjak").encode("cp1250")
    assert only(Sight, read(saved))[0].code == "ivičnjak"
    assert "entities" in refusal(text.replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>'))
