"""LandXML, DXF, GeoJSON and KML."""

import json
import math
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import astuple, replace

from fieldlog.errors import InputError
from fieldlog.formats.parsed import ReadOptions
from fieldlog.formats.reading import read_file
from fieldlog.formats.selection import Selection
from fieldlog.formats.writing import export_file
from fieldlog.geodesy.grid import grid_for
from fieldlog.geodesy.polar import Position
from fieldlog.job.job import Job
from fieldlog.journal.entries import Alignment, Control, PlanElement, ProfilePoint
from fieldlog.reduction.design import centreline_of, element_of
from tests.helpers import SETTINGS

MARKUP = '<b>&"%%d^J\\U+0041 山'


def road():
    elements, at = [], {"east": 500_000.0, "north": 10.0, "bearing": 0.3}
    for first, last in ((0, 0), (0, -0.01), (-0.01, -0.01), (-0.01, 0), (0.02, 0.02)):
        elements.append(PlanElement(**at, length=40, start_curvature=first, end_curvature=last))
        done = element_of(elements[-1])
        at = {**done.end._asdict(), "bearing": done.bearing_at(40)}
    profile = (
        ProfilePoint(chainage=-20, height=5),
        ProfilePoint(chainage=30, height=7, length_in=10, length_out=10),
        ProfilePoint(chainage=80, height=6, length_in=10, length_out=15),
        ProfilePoint(chainage=130, height=8, radius=300),
        ProfilePoint(chainage=180, height=7),
    )
    return Alignment(name="Lane", start_chainage=-20, elements=tuple(elements), profile=profile)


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


def written(job, name, lengths=None):
    exported = export_file(Selection.whole(job.results), Path(name), None, lengths, overwrite=True)
    return " ".join(exported.warnings)


@pytest.mark.parametrize("lengths", ["m", "usft"])
def test_landxml_holds_points_linework_and_alignments(site, lengths):
    said = written(site, "out.xml", lengths)
    root = ElementTree.parse("out.xml").getroot()
    points = {point.get("name"): point.text.split() for point in root.iterfind(".//{*}CgPoint")}
    assert list(points) == ["1", "2", "3", MARKUP, "bell"]
    assert len(points[MARKUP]) == 2
    assert "no position: BM" in said
    assert len(root.findall(".//{*}PlanFeature/{*}CoordGeom/{*}Line")) == 3
    entries = read_file(Path("out.xml"), ReadOptions()).entries
    (back,) = (entry for entry in entries if isinstance(entry, Alignment))
    parts = zip(back.elements + back.profile, road().elements + road().profile, strict=True)
    for now, was in parts:
        assert astuple(now) == pytest.approx(astuple(was), abs=1e-6)


texts = st.text("a7 <>&\"'é山", min_size=1, max_size=6).map(lambda t: " ".join(t.split()))
lengths = st.integers(-(10**11), 10**11).map(lambda tenths_of_mm: tenths_of_mm / 10**4)


@settings(max_examples=25)
@given(st.dictionaries(texts.filter(bool), st.tuples(lengths, lengths, st.none() | lengths, texts)))
def test_landxml_points_read_back(points):
    points["A"] = (1.0, 2.0, 3.0, "")
    with Job.in_memory(SETTINGS) as job:
        for name, (east, north, height, code) in points.items():
            job.append(Control(name=name, east=east, north=north, height=height, code=code))
        written(job, "out.xml")
    back = read_file(Path("out.xml"), ReadOptions()).entries
    assert {p.name: (p.east, p.north, p.height, p.code) for p in back} == points


def test_dxf_passes_its_audit_with_layers_labels_and_lines(site):
    said = written(site, "out.dxf")
    drawing = ezdxf.readfile("out.dxf")
    audit, space = drawing.audit(), drawing.modelspace()
    assert (audit.errors, audit.fixes, drawing.units) == ([], [], 6)
    layers = [point.dxf.layer for point in space.query("POINT")]
    assert layers[:3] == ["Kerb"] * 3
    assert sorted(layers[3:]) == ["a_b", "a_b_2"]
    assert "'a/b' to" in said
    assert f"having none: {MARKUP}" in said
    labels = [text.dxf.text for text in space.query("TEXT[layer=='NAMES']")]
    assert labels[3] == '<b>&"%%%%%%d^ J\\U+005CU+0041 山'
    assert len(space.query("TEXT[layer=='HEIGHTS']")) == 4
    (kerb,) = space.query("POLYLINE")
    assert kerb.is_closed
    assert [corner.z for corner in kerb.points()] == [5, 6, 7]
    arcs = list(space.query("LWPOLYLINE")[0].virtual_entities())[1:]
    for arc in arcs[::7]:
        (middle,) = arc.vertices([(arc.dxf.start_angle + arc.dxf.end_angle) / 2])
        assert abs(centreline_of(road()).locate(Position(middle.x, middle.y))[1]) < 0.003


def test_dxf_states_its_foot(site):
    written(site, "out.dxf", "usft")
    drawing = ezdxf.readfile("out.dxf")
    east = drawing.modelspace().query("POINT")[0].dxf.location.x
    assert (drawing.units, east) == (21, pytest.approx(500_000 * 3937 / 1200))


def test_maps_are_longitude_first_with_heights_as_data(site):
    assert "approximate" not in written(site, "out.geojson") + written(site, "out.kml")
    features = json.loads(Path("out.geojson").read_bytes())["features"]
    # The zone's central meridian at the equator, and ten metres east at its scale.
    assert features[0]["geometry"]["coordinates"] == [21, 0]
    east = math.degrees(10 / 0.9996 / 6_378_137)
    assert features[1]["geometry"]["coordinates"][0] == pytest.approx(21 + east, abs=2e-9)
    assert (features[3]["properties"]["name"], features[3]["properties"]["height"]) == (
        MARKUP,
        None,
    )
    assert [feature["properties"]["name"] for feature in features[5:]] == ["Kerb", "Lane"]
    marks = ElementTree.parse("out.kml").findall(".//{*}Placemark")
    assert marks[0].findtext("{*}Point/{*}coordinates") == "21.000000000,0.000000000"
    assert (marks[3].findtext("{*}name"), len(marks)) == (MARKUP, len(features))


@pytest.mark.parametrize("name", ["out.geojson", "out.kml"])
def test_maps_need_a_crs_and_say_when_its_datum_is_doubtful(job, name):
    job.append(Control(name="A", east=500_000, north=5e6))
    with pytest.raises(InputError, match="no coordinate system"):
        written(job, name)
    assert not Path(name).exists()
    job.append(replace(SETTINGS, crs=grid_for("+proj=utm +zone=34 +ellps=bessel").wkt))
    assert "only approximate" in written(job, name)
    with pytest.raises(InputError, match="always metres"):
        written(job, name, "ft")


def read_back(job):
    written(job, "out.dxf")
    parsed = read_file(Path("out.dxf"), ReadOptions())
    return {p.name: (p.east, p.north, p.height, p.code) for p in parsed.entries}, parsed.warnings


def test_dxf_reads_back_as_its_points_and_no_others(site):
    points, warnings = read_back(site)
    assert points == {
        "1": (500_000, 0, 5, "Kerb start"),
        "2": (500_010, 0, 6, "Kerb"),
        "3": (500_010, 10, 7, "Kerb close"),
        MARKUP: (500_020, 20, None, "a_b_2"),
        "bell": (500_030, 20, 1, "a_b"),
    }
    assert "1 alignment" in " ".join(warnings)


def test_dxf_lines_shot_in_turn_and_drawn_flat_read_back(job):
    given = {
        "a": (0, 0, 1, "wall start"),
        "b": (0, 9, 2, "hedge start"),
        "c": (5, 0, None, "wall"),
        "d": (5, 9, 3, "hedge end"),
        "e": (9, 0, 4, "wall end"),
        "f": (7, 7, 4, "wall"),
    }
    for name, (east, north, height, code) in given.items():
        job.append(Control(name=name, east=east, north=north, height=height, code=code))
    assert read_back(job)[0] == given


def test_dxf_names_stay_with_points_that_are_closer_than_their_labels(job):
    given = {f"{e}-{n}": (e / 10, n / 10, 5, "") for e in range(8) for n in range(8)}
    given |= {"far": (400, 400, 5, ""), "above": (0, 0, 9, ""), "peg": (0.001, 0, 5, "")}
    for name, (east, north, height, _) in given.items():
        job.append(Control(name=name, east=east, north=north, height=height))
    assert read_back(job)[0] == given
