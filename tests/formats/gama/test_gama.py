import math
import random
from dataclasses import replace

import pytest

from fieldlog.adjustment.engine import adjust
from fieldlog.errors import InputError
from fieldlog.formats.gama.read import is_gama, read_gama
from fieldlog.formats.gama.write import network_xml
from fieldlog.geodesy.scale_model import ScaleModel
from tests.adjustment.sites import SECOND, network

POINTS = '<point id="A" x="1" y="2" z="3" fix="xyz"/><point id="B" adj="XYz"/>'


@pytest.fixture
def read(tmp_path):
    def read(body, network="", defaults=""):
        path = tmp_path / "net.gkf"
        path.write_text(
            f"<gama-local><network {network}><points-observations {defaults}>{POINTS}{body}"
            "</points-observations></network></gama-local>",
            encoding="utf-16",
        )
        assert is_gama(path.read_bytes())
        return read_gama(path).network

    return read


@pytest.mark.parametrize(
    ("axes", "east", "north"),
    [("ne", 2, 1), ("en", 1, 2), ("sw", -2, -1), ("ws", -1, -2), ("es", 1, -2), ("nw", -2, 1)],
)
def test_axes(read, axes, east, north):
    a, b = read("", f'axes-xy="{axes}"').nodes
    assert (a.east, a.north, a.height, a.position_role) == (east, north, 3, "fixed")
    assert (b.east, b.position_role, b.height_role) == (None, "datum", "free")


def test_units_and_default_sigmas(read):
    body = """<obs from="A" from_dh="1.5"><direction to="B" val=" 100 "/>
        <direction to="B" val="90-00-00"/><s-distance to="B" val="4000" to_dh="2"/></obs>
        <height-differences><dh from="A" to="B" val="1" dist="4"/></height-differences>"""
    defaults = 'direction-stdev="10" distance-stdev="1 3 0.5"'
    gon, degrees, slope, rise = read(body, 'angles="right-handed"', defaults).observations
    assert (gon.value, degrees.value) == pytest.approx((1.5 * math.pi,) * 2)
    assert (gon.sigma, degrees.sigma) == pytest.approx((3.24 * SECOND, 10 * SECOND))
    assert (slope.sigma, slope.instrument_height, slope.target_height) == (0.007, 1.5, 2)
    assert rise.sigma == 0.020


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("<vectors/>", "<vectors> is not supported"),
        ('<obs from="A"><cov-mat/></obs>', "<cov-mat> is not supported"),
        ('<obs from="A"><direction to="B" val="1"/></obs>', "no stdev"),
        ('<obs from="A"><distance to="B" val="nan" stdev="1"/></obs>', "val is not"),
        ('<obs from="A"><distance to="Z" val="5" stdev="1"/></obs>', "<point> for Z"),
        ('<point id="C" fix="z"/>', "fixed with no z"),
        ("<obs>", "not sound XML"),
    ],
)
def test_refusals(read, body, words):
    with pytest.raises(InputError, match=words):
        read(body)


def test_a_refusal_names_the_line(read):
    with pytest.raises(InputError, match=r"net\.gkf, line 3: .* has no stdev"):
        read('\n<obs from="A">\n<direction to="B" val="1"/></obs>')


def test_entities_are_refused(tmp_path):
    path = tmp_path / "net.gkf"
    path.write_bytes(b'<!DOCTYPE gama-local [<!ENTITY a "b">]><gama-local>&a;</gama-local>')
    with pytest.raises(InputError, match="entities"):
        read_gama(path)


@pytest.mark.parametrize("above", [1.5, None])
def test_a_written_network_is_flat_and_adjusts_to_the_same_points(tmp_path, above):
    plan = "P A dhz, P B dhz, P Q dhz, Q P dsz, Q C dsz, Q R dsz, A R l"
    given = network(plan, "ABC", rng=random.Random(1))
    sights = [
        o._replace(instrument_height=above, target_height=1.5, centring=0.001)
        if o.station == "P"
        else o
        for o in given.observations
    ]
    given = replace(
        given, observations=sights, refraction=0.13, scale_model=ScaleModel(scale_factor=1.0001)
    )
    path = tmp_path / "out.gkf"
    path.write_bytes(network_xml(given))
    again = adjust(read_gama(path).network).points
    for name, point in adjust(given).points.items():
        found = again[name].east, again[name].north, again[name].height
        assert found == pytest.approx((point.east, point.north, point.height), abs=1e-4)
