import math
import subprocess
import sys
from datetime import datetime

import pytest

from fieldlog.errors import InputError
from fieldlog.geodesy.angles import ARCSECOND, signed
from fieldlog.sky.almanac import place
from fieldlog.sky.bodies import body_named
from fieldlog.sky.earth import earth_orientation
from fieldlog.sky.polaris_alioth import next_polaris_alioth
from fieldlog.sky.refraction import refracted, refraction
from fieldlog.sky.types import Site
from simulators import Direction
from tests.sky.jpl import PLACES
from tests.sky.observer import HOBART, SARAJEVO, Observer

rad = math.radians


@pytest.mark.parametrize(("body", "time", "lat", "lon", "azimuth", "altitude"), PLACES)
def test_places_agree_with_jpl(body, time, lat, lon, azimuth, altitude):
    time = datetime.fromisoformat(time)
    at = place(body, time, Site(rad(lat), rad(lon)), earth_orientation(time))
    ours = Direction(at.azimuth, math.pi / 2 - at.altitude)
    assert ours.angle_to(Direction(rad(azimuth), rad(90 - altitude))) < 0.03 * ARCSECOND


def test_names_are_forgiving_and_near_misses_are_suggested():
    assert (body_named(" kaus-australis"), body_named("SUN")) == ("Kaus Australis", "Sun")
    with pytest.raises(InputError, match="Arcturus"):
        body_named("Arcturis")


def test_the_plain_types_load_no_almanac():
    code = "import sys, fieldlog.sky.types, fieldlog.sky.bodies; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"False"


def test_refraction_has_its_textbook_sizes_and_an_inverse():
    assert refraction(rad(45)) / ARCSECOND == pytest.approx(58, abs=0.2)
    assert refraction(0) / ARCSECOND / 60 == pytest.approx(34.5, abs=0.1)
    seen = refracted(rad(12))
    assert seen - refraction(seen) == pytest.approx(rad(12), abs=1e-9)


def test_the_alignment_is_one_vertical_and_not_the_meridian():
    observer = Observer(SARAJEVO, "2025-10-20T12:00")
    found = next_polaris_alioth(SARAJEVO, observer.time)
    observer.time = found.time
    apart = observer.direction("Polaris").bearing - observer.direction("Alioth").bearing
    assert abs(signed(apart)) < 0.5 * ARCSECOND
    assert (found.obstacle, round(found.azimuth / ARCSECOND / 60)) == (None, 28)
    assert "Polaris" in next_polaris_alioth(HOBART, found.time).obstacle
