"""Reading JobXML."""

from fieldlog.journal.entries import Control, Sight
from tests.formats.helpers import only
from tests.formats.made_up import JOBXML, LANDXML


def test_jobxml_distances_are_raw_and_times_have_the_files_zone(read):
    parsed = read(JOBXML)
    (sight,) = only(Sight, parsed)
    assert (sight.slope_distance, sight.prism_constant, sight.ppm) == (20.02, -0.03, 500)
    assert (sight.applied_constant, sight.applied_ppm) == (0, 0)
    assert sight.time.isoformat() == "2026-03-04T08:30:00+00:00"
    assert parsed.warnings == ["Passed over: deleted records (line 13)."]


def test_jobxml_ppm_can_be_switched_off(read):
    text = JOBXML.replace("</PPM>", "</PPM><ApplyPPMToRawDistances>false</ApplyPPMToRawDistances>")
    assert only(Sight, read(text))[0].ppm == 0


def test_jobxml_keyed_point_gives_way_to_its_final_position(read):
    keyed = "<PointRecord><Name>S</Name><Grid><North>1</North><East>2</East></Grid></PointRecord>"
    parsed = read(JOBXML.replace("<FieldBook>", f"<FieldBook>{keyed}"))
    assert {point.east for point in only(Control, parsed)} == {1000}
    assert "later averaged" in parsed.warnings[0]


def test_a_broken_reference_is_refused(refusal):
    assert "line 9: There is no <TargetRecord>" in refusal(JOBXML.replace('ID="4"', 'ID="9"'))
    assert "line 6" in refusal(LANDXML.replace('setupID="a"', 'setupID="b"'))
