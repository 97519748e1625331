"""Parts of an azimuth's error budget, against the formulas of a textbook."""

import math

import pytest

from fieldlog.geodesy.angles import ARCSECOND
from tests.sky.observer import MARK, SARAJEVO, Observer


def sun_shot(faces, mark_faces=(1, 2)):
    """The budget in seconds, and the Sun's azimuth and altitude. No time passes."""
    observer = Observer(SARAJEVO, "2025-06-21T06:30")
    observer.mark(mark_faces)
    observer.point("Sun", faces, pause=0)
    observer.mark(mark_faces)
    sun, budget = observer.direction("Sun"), observer.solve().budget
    seconds = {name: part / ARCSECOND for name, part in budget.items()}
    return seconds, sun.bearing, math.pi / 2 - sun.zenith


def test_a_leaning_axis_costs_the_tangent_of_the_altitude_less_the_marks_part():
    budget, azimuth, altitude = sun_shot((1, 2))
    sun, mark = math.tan(altitude), math.tan(math.pi / 2 - MARK.zenith)
    lever = math.sqrt(sun**2 + mark**2 - 2 * sun * mark * math.cos(azimuth - MARK.bearing))
    assert budget["levelling"] == pytest.approx(3 * lever, rel=2e-3)
    assert "instrument" not in budget


def test_in_one_face_collimation_and_the_trunnion_axis_are_left_in():
    # Each is taken as 15". They act by sec h - 1 and by tan h.
    budget, _, altitude = sun_shot((1, 1), mark_faces=(1,))
    lever = math.hypot(1 / math.cos(altitude) - 1, math.tan(altitude))
    assert budget["instrument"] == pytest.approx(15 * lever, rel=5e-3)


@pytest.mark.parametrize(("faces", "mark_faces"), [((1, 2, 2, 1), (1, 2)), ((1,) * 4, (1, 1))])
def test_the_pointings_on_the_body_and_on_the_mark_both_count(faces, mark_faces):
    # Four of 3" on each. On the Sun they grow by sec h, and a key press of 0.1 s adds about 1".
    budget, _, altitude = sun_shot(faces, mark_faces)
    assert budget["pointing"] == pytest.approx(
        math.hypot(3 / math.cos(altitude), 1, 3) / 2, rel=0.01
    )


@pytest.mark.parametrize("time", ["2025-06-21T06:30", "2025-06-21T15:00"])
def test_by_altitude_two_per_cent_of_the_refraction_goes_into_the_azimuth(time):
    observer = Observer(SARAJEVO, time)
    observer.mark()
    observer.point("Sun", (1, 2), pause=0)
    sun, latitude = observer.direction("Sun"), SARAJEVO.latitude
    # The azimuth moves by (tan latitude - tan h cos A) / sin A, and refraction is 58" cot h.
    tan_h = 1 / math.tan(sun.zenith)
    lever = abs((math.tan(latitude) - tan_h * math.cos(sun.bearing)) / math.sin(sun.bearing))
    assert observer.solve("altitude").budget["refraction"] / ARCSECOND == pytest.approx(
        0.02 * 58 / tan_h * lever, rel=0.01
    )


def test_by_equal_altitudes_only_the_lean_across_the_meridian_is_left():
    observer = Observer(SARAJEVO, "2025-06-21T08:48:20")  # Two hours before noon.
    observer.mark()
    sun = observer.direction("Sun")
    observer.point("Sun", (1,), pause=4 * 3600)
    observer.point("Sun", (2,))
    lever = math.cos(sun.bearing) / math.tan(sun.zenith) - 1 / math.tan(MARK.zenith)
    budget = observer.solve("equal-altitudes").budget
    assert budget["levelling"] / ARCSECOND == pytest.approx(3 * abs(lever), rel=0.01)
