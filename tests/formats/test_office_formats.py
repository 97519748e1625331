"""JobXML, LandXML's points and survey, and DXF."""

import io
import math

import ezdxf
import pytest
from pytest import approx

from fieldlog.journal.entries import Control, Sight
from fieldlog.reduction.linework import polylines
from tests.formats.made_up import DXF, JOBXML, LANDXML
from tests.helpers import import_text


def only(kind, parsed):
    return [entry for entry in parsed.entries if isinstance(entry, kind)]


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


@pytest.mark.parametrize("text", [JOBXML, LANDXML])
def test_xml_honours_its_encoding_and_has_no_entities(read, refusal, text):
    saved = text.replace("UTF-8", "windows-1250").replace("kerb", "ivičnjak").encode("cp1250")
    assert only(Sight, read(saved))[0].code == "ivičnjak"
    assert "entities" in refusal(text.replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>'))


def test_landxml_points_are_results_unless_they_are_control(read):
    assert [point.name for point in only(Control, read(LANDXML))] == ["S", "B"]
    parsed = read(LANDXML.replace('name="P"', 'name="P" pntSurv="control"'))
    assert [point.name for point in only(Control, parsed)] == ["S", "B", "P"]
    assert only(Control, parsed)[1].height is None


def test_landxml_stated_circle_outranks_a_check_on_the_backsight(job):
    check = '<RawObservation horizAngle="10.05"><TargetPoint pntRef="B"/></RawObservation>'
    text = LANDXML.replace("</ObservationGroup>", f"{check}</ObservationGroup>")
    assert import_text(job, text).reproduced == 1


def test_landxml_from_total_open_station_is_east_first(read):
    text = LANDXML.replace("</Units>", '</Units><Application name="TotalOpen Station"/>')
    assert (read(text).entries[0].east, read(text, columns="nez").entries[0].east) == (2000, 1000)
    assert "against the standard" in read(text).warnings[0]


def test_landxml_with_nothing_to_read_names_what_it_holds(refusal):
    text = '<LandXML><Units><Metric linearUnit="meter"/></Units><Surfaces><a/></Surfaces></LandXML>'
    assert "Passed over: surfaces" in refusal(text)


def saved(drawing):
    stream = io.StringIO()
    drawing.write(stream)
    return stream.getvalue()


def test_dxf_lines_become_linework(job):
    drawing = ezdxf.new(units=6)
    space = drawing.modelspace()
    space.add_lwpolyline([(0, 0), (5, 0), (5, 5)], close=True, dxfattribs={"layer": "shed"})
    space.add_polyline3d([(0, 0, 0), (9, 9, 2)], dxfattribs={"layer": "kerb"})
    space.add_circle((0, 0), 1)
    imported = import_text(job, saved(drawing))
    shed, kerb = polylines(job.results.points.values())
    assert (shed.code, shed.is_closed) == ("shed", True)
    assert [point.height for point in shed.points + kerb.points] == [None, None, None, 0, 2]
    assert "Passed over: 1 CIRCLE." in imported.warnings


def test_dxf_names_come_from_labels_and_attributes(read):
    drawing = ezdxf.new("R2000", units=4)
    space = drawing.modelspace()
    for name, height in (("foot", 1000), ("top", 4000)):
        space.add_point((1000, 2000, height))
        space.add_text(name, dxfattribs={"insert": (1000, 2000), "layer": "NAMES"})
    space.add_text("1.00", dxfattribs={"insert": (1000, 2000), "layer": "HEIGHTS"})
    space.add_blockref("mark", (5, 6, 7)).add_attrib("POINT", "Süd")
    text = saved(drawing).encode("cp1252")
    points = read(text).entries
    assert {point.name for point in points} == {"foot", "top", "Süd"}
    assert (points[0].east, points[0].north) == approx((1, 2))
    assert read(text, lengths="m").entries[0].east == 1000


def test_dxf_with_no_unit_says_what_was_taken(read):
    parsed = read(DXF, job_lengths="usft")
    assert "US survey feet were taken" in parsed.warnings[0]
    assert [point.name for point in parsed.entries] == ["P", "day-1", "day-2"]


def test_dxf_refusals(refusal):
    assert "no points and no lines" in refusal(saved(ezdxf.new()))
    assert "not a sound DXF" in refusal(DXF[:60])
    assert "ASCII DXF" in refusal(b"AC1032\x00\x00")


def test_dxf_label_between_two_points_names_neither(read):
    drawing = ezdxf.new(units=6)
    space = drawing.modelspace()
    for east in (0, 1, 10):
        space.add_point((east, 0, 1))
    for name, place in (("A", (0.45, 0.1)), ("B", (10.2, 0.3))):
        space.add_text(name, height=0.5, dxfattribs={"insert": place, "layer": "NAMES"})
    parsed = read(saved(drawing))
    assert [point.name for point in parsed.entries] == ["day-1", "day-2", "B"]
    assert "could belong to more than one point were not used: A." in parsed.warnings[0]


def test_landxml_alignments_have_the_same_axes_as_the_points(read):
    line = "<Line><Start>10 20</Start><End>110 20</End></Line>"
    road = f"<Alignments><Alignment><CoordGeom>{line}</CoordGeom></Alignment></Alignments>"
    parsed = read(LANDXML.replace("</LandXML>", f"{road}</LandXML>"), columns="enz")
    (element,) = parsed.entries[-1].elements
    assert (element.east, element.north, element.bearing) == approx((10, 20, math.pi / 2))
