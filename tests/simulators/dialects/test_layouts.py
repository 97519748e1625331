"""The older makes' simulators, byte for byte, with no driver in between."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulators import InProcessPort, Position, World, make_simulator

TALKS = {
    "gsi": (b"GET/M/WI21/WI22/WI31\r\n", b"21.324+04500000 22.324+09000001 31..06+00100000 \r\n"),
    "topcon": (b"Z34093\x03C067\x03", b"?+00010000m0900000+0450000d+00010000t**+00+00"),
    "sokkia": (b"\x11", b"0010000 0900000 0450000 \r\n"),
    "nikon": (
        b"\x01CT\x02$DNX\x03J\x04\r\n\x01CT\x02$MSR\x03R\x04\r\n",
        b"\x01TC\x02 SD:000100000 HA:004500000 VA:009000001\x03",
    ),
}


def talk(name, *requests):
    world = World(collimation=0, index_error=0, angle_noise=0, distance_noise=0)
    world.place_prism(Position(0, 10, 0))
    world.aim_at_prism()
    world.set_circle(math.radians(45))
    port = InProcessPort(make_simulator(name, world, instant=True))
    for request in requests:
        port.close()
        port.open()
        port.send(request)
    return b"".join(iter(lambda: port.receive(0), b""))


@pytest.mark.parametrize("name", TALKS)
@settings(max_examples=30)
@given(st.binary(max_size=60))
def test_a_shot_has_the_makes_layout_whatever_came_before(name, rubbish):
    request, reply = TALKS[name]
    assert reply in talk(name, rubbish.replace(b"\x11", b""), request)


def test_a_wrong_block_check_is_refused():
    assert talk("topcon", b"C068\x03") == b"\x15021\x03\r\n"
    assert talk("nikon", b"\x01CT\x02$MSR\x03S\x04\r\n") == b"\x01TC\x15L\x04\r\n"


def test_an_option_that_would_do_nothing_is_refused():
    with pytest.raises(ValueError, match="no nikon theodolite"):
        make_simulator("nikon", World(), edm=False)
    with pytest.raises(AttributeError):
        make_simulator("gsi", World()).settings.angle_units = "gon"
