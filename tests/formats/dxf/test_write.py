"""Writing DXF, and reading it back."""

from pathlib import Path

import ezdxf
import pytest

from fieldlog.formats.parsed import ReadOptions
from fieldlog.formats.reading import read_file
from fieldlog.geodesy.polar import Position
from fieldlog.journal.entries import Control
from fieldlog.reduction.design import centreline_of
from tests.formats.helpers import MARKUP, road, written


def read_back(job):
    written(job, "out.dxf")
    parsed = read_file(Path("out.dxf"), ReadOptions())
    return {p.name: (p.east, p.north, p.height, p.code) for p in parsed.entries}, parsed.warnings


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
