import math
from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldlog.geodesy.angles import ARCSECOND, signed
from fieldlog.sky.bodies import LIMBS
from fieldlog.sky.equal_altitudes import returns
from fieldlog.sky.finder import finder_settings
from fieldlog.sky.mark_azimuth import solve
from fieldlog.sky.polaris_alioth import next_polaris_alioth
from fieldlog.sky.types import METHODS, Pointing
from simulators import Direction, Sky
from tests.sky.observer import HOBART, MARK, SARAJEVO, Observer, miss

MORNING, NIGHT = "2025-03-21T07:30", "2025-03-21T18:30"
SUNS = [(SARAJEVO, MORNING), (HOBART, "2025-03-20T22:30")]
STARS = [(SARAJEVO, NIGHT, "Dubhe"), (HOBART, "2025-03-21T10:30", "Acrux")]
BODIES = [(*sun, "Sun") for sun in SUNS] + STARS


@pytest.mark.parametrize("limb", LIMBS)
@pytest.mark.parametrize(("site", "start"), SUNS)
def test_the_sun_by_any_limb(site, start, limb):
    observer = Observer(site, start).round("Sun", limb=limb)
    assert miss(observer.solve()) < 0.1
    assert observer.solve().warnings == ()
    # In 50 s the equinoctial Sun moves 0.8″ north, which is 1.5″ of azimuth.
    assert miss(Observer(site, start, 50).round("Sun", limb=limb).solve("altitude")) < 2


@pytest.mark.parametrize(("site", "start", "star"), [*STARS, (SARAJEVO, NIGHT, "Polaris")])
def test_a_star_by_hour_angle_with_a_corrected_watch(site, start, star):
    observer = Observer(site, start, watch_error=-12.4).round(star)
    observer.conditions = replace(observer.conditions, clock_correction=12.4)
    assert miss(observer.solve()) < 0.1
    assert observer.solve().index_error == pytest.approx(-40 * ARCSECOND)


@pytest.mark.parametrize("late", [0, 100])
@pytest.mark.parametrize(("site", "start", "body"), BODIES)
def test_equal_altitudes_by_the_predicted_returns(site, start, body, late):
    observer = Observer(site, start, watch_error=20)
    observer.mark()
    observer.point(body, (1, 2, 1), "upper-left", pause=540)
    assert "return" in observer.solve("equal-altitudes").lacks[0]
    exact = replace(observer.conditions, clock_correction=-20)
    for left in (3, 2, 1):
        due = returns(observer.pointings, exact)
        assert len(due) == left
        observer.time = due[0].time + timedelta(seconds=late - 20)
        observer.point(body, [due[0].face], due[0].limb)
        if not late:
            assert observer.pointings[-1].zenith == pytest.approx(due[0].zenith, abs=ARCSECOND)
            assert abs(signed(observer.pointings[-1].hz - due[0].hz)) < 60 * ARCSECOND
    observer.mark()
    # Neither the air nor the exact latitude matters.
    wrong = replace(site, latitude=site.latitude + 20 * ARCSECOND)
    observer.conditions = replace(observer.conditions, site=wrong, pressure=900)
    found = observer.solve("equal-altitudes")
    assert miss(found) < 0.5
    assert found.warnings == ()


def test_the_alignment_needs_only_a_guess_at_the_time():
    observer = Observer(SARAJEVO, "2025-10-20T12:00", watch_error=1200)
    observer.time = next_polaris_alioth(SARAJEVO, observer.time).time
    assert miss(observer.round("Polaris", (1, 2)).solve("alignment")) < 0.1


@pytest.mark.parametrize(("site", "start"), SUNS)
def test_the_finder_shows_the_body_when_the_telescope_is_on_the_pole(site, start):
    observer = Observer(site, start)
    observer.mark()
    for face in (1, 2):
        settings = finder_settings("Sun", observer.time, site, face)
        pole = Direction(0 if site.latitude > 0 else math.pi, math.pi / 2 - abs(site.latitude))
        seen = pole.angle_to(observer.direction("Sun"))
        assert settings.mirror == pytest.approx(seen, abs=ARCSECOND)
        observer.read("Sun", pole, face)
        assert observer.pointings[-1].zenith == pytest.approx(settings.zenith, abs=41 * ARCSECOND)
    found = observer.solve("finder")
    assert miss(found) < 0.01
    assert 30 < found.sigma / ARCSECOND < 90


def test_faces_count_equally_and_are_told_without_zenith_angles():
    observer = Observer(SARAJEVO, NIGHT).round("Polaris", (2, 1, 1, 1))
    assert "unbalanced" in observer.solve().warnings[0]
    assert miss(observer.solve()) < 0.1
    observer = Observer(SARAJEVO, NIGHT).round("Polaris")
    observer.pointings = [replace(one, zenith=None) for one in observer.pointings]
    assert miss(observer.solve()) < 0.1


def test_a_knock_shows_on_the_mark_and_a_blunder_in_its_residual():
    observer = Observer(SARAJEVO, NIGHT)
    observer.mark()
    observer.point("Polaris", (1, 2, 1, 2, 1))
    observer.world.knock(-50 * ARCSECOND)
    observer.point("Polaris", [2])
    observer.mark()
    found = observer.solve()
    assert found.mark_drift == pytest.approx(50 * ARCSECOND)
    assert max(found.residuals, key=lambda tag: abs(found.residuals[tag])) == 7
    assert "disagree" in found.warnings[0] and "moved" in found.warnings[1]


def test_a_contradiction_names_the_slip_that_explains_it():
    assert "-1 h" in Observer(SARAJEVO, MORNING, 3600).round("Sun").solve().refusal
    observer = Observer(SARAJEVO, NIGHT).round("Dubhe")
    west = replace(observer.conditions, site=replace(SARAJEVO, longitude=-SARAJEVO.longitude))
    assert "longitude has the other sign" in solve("altitude", observer.pointings, west).refusal
    observer.pointings = [replace(p, body=p.body and "Merak") for p in observer.pointings]
    assert "Dubhe" in observer.solve().refusal


@pytest.mark.parametrize("method", ["altitude", "finder"])
def test_noon_is_useless_without_the_hour_angle(method):
    found = Observer(SARAJEVO, "2025-03-21T10:40").round("Sun").solve(method)
    assert found.azimuth is None and "meridian" in found.refusal


def test_laplace_gives_the_geodetic_azimuth_under_a_deflected_plumb_line():
    observer, eta = Observer(SARAJEVO, MORNING), 10 * ARCSECOND
    observer.sky = Sky(SARAJEVO.latitude, SARAJEVO.longitude + eta / math.cos(SARAJEVO.latitude))
    observer.conditions = replace(observer.conditions, eta=eta)
    found = observer.round("Sun").solve()
    assert miss(found) < 0.1
    assert signed(found.azimuth - found.geodetic_azimuth) / ARCSECOND == pytest.approx(9.6, abs=0.1)


@pytest.mark.parametrize("method", ["hour-angle", "altitude"])
def test_the_budget_foretells_what_a_wrong_clock_or_site_does(method):
    observer = Observer(SARAJEVO, MORNING).round("Sun")
    found, base = observer.solve(method), observer.conditions

    def moved(**changes):
        return signed(
            solve(method, observer.pointings, replace(base, **changes)).azimuth - found.azimuth
        )

    step = base.position_sigma / 6_371_000
    north = replace(SARAJEVO, latitude=SARAJEVO.latitude + step)
    east = replace(SARAJEVO, longitude=SARAJEVO.longitude + step / math.cos(SARAJEVO.latitude))
    shift = math.hypot(moved(site=north), moved(site=east))
    assert found.budget["position"] == pytest.approx(shift, rel=0.02)
    assert found.budget["time"] == pytest.approx(abs(moved(clock_correction=0.3)), rel=0.05)


def test_the_pointing_sigma_matches_the_scatter_of_many_rounds():
    rounds = (Observer(SARAJEVO, NIGHT, 0, 3 * ARCSECOND, seed) for seed in range(100))
    found = [observer.round("Polaris").solve() for observer in rounds]
    ratios = [miss(one) * ARCSECOND / one.budget["pointing"] for one in found]
    assert 0.6 < math.hypot(*ratios) / 10 < 1.2


_GOOD = Observer(SARAJEVO, MORNING).round("Sun")
_ANY = st.builds(
    Pointing,
    tag=st.integers(0, 9),
    body=st.sampled_from([None, "Sun", "Polaris", "Vega", "Moon"]),
    hz=st.floats(0, math.tau),
    zenith=st.none() | st.floats(0, math.tau),
    time=st.none() | st.integers(0, 86_400).map(lambda s: _GOOD.time + timedelta(seconds=s)),
    limb=st.sampled_from([*LIMBS, "", "left-right"]),
    face=st.sampled_from([None, 1, 2]),
)


@given(st.sampled_from(METHODS), st.lists(st.sampled_from(_GOOD.pointings) | _ANY, max_size=6))
def test_any_set_gives_a_result_or_a_reason(method, pointings):
    found = solve(method, pointings, _GOOD.conditions)
    assert [found.azimuth is not None, bool(found.lacks), bool(found.refusal)].count(True) == 1
    assert all(due.face in (1, 2) for due in returns(pointings, _GOOD.conditions))


@given(st.floats(0, math.tau))
def test_the_circles_zero_does_not_matter(zero):
    turned = [replace(p, hz=(p.hz + zero) % math.tau) for p in _GOOD.pointings]
    found = solve("hour-angle", turned, _GOOD.conditions)
    assert found.azimuth == pytest.approx(MARK.bearing, abs=0.1 * ARCSECOND)


def test_a_misread_mark_between_two_good_readings_is_told():
    observer = Observer(SARAJEVO, NIGHT).round("Polaris", (1, 2)).round("Polaris", (1, 2))
    assert observer.solve().warnings == ()
    between = observer.pointings[4]
    observer.pointings[4] = replace(between, hz=between.hz + 600 * ARCSECOND)
    found = observer.solve()
    assert any("on the mark differ by 0°10'00" in warning for warning in found.warnings)
    assert 60 < miss(found) < 2 * found.sigma / ARCSECOND


@pytest.mark.parametrize("unread", [{None, "Polaris"}, {None}, {"Polaris"}])
def test_a_face_that_had_to_be_assumed_is_told(unread):
    observer = Observer(SARAJEVO, NIGHT).round("Polaris", (2, 1))
    observer.pointings = [
        replace(one, zenith=None) if one.body in unread else one for one in observer.pointings
    ]
    assert any("180° out" in warning for warning in observer.solve().warnings)


def test_faces_that_are_stated_or_never_changed_raise_no_warning():
    stated = Observer(SARAJEVO, NIGHT).round("Polaris", (2, 1))
    stated.pointings = [
        replace(one, zenith=None, face=1 + (one.zenith > math.pi)) for one in stated.pointings
    ]
    assert miss(stated.solve()) < 0.1
    unchanged = Observer(SARAJEVO, NIGHT)
    unchanged.mark([1])
    unchanged.point("Polaris", [1])
    unchanged.pointings = [replace(one, zenith=None) for one in unchanged.pointings]
    assert not any("180°" in w for one in (stated, unchanged) for w in one.solve().warnings)


def test_an_alignment_booked_twelve_hours_out_is_told():
    observer = Observer(SARAJEVO, "2025-10-20T12:00", watch_error=12 * 3600)
    observer.time = next_polaris_alioth(SARAJEVO, observer.time).time
    observer.round("Polaris", (1, 2))
    observer.pointings = [
        replace(one, zenith=None, face=1 + (one.zenith > math.pi)) for one in observer.pointings
    ]
    found = observer.solve("alignment")
    assert miss(found) > 3000
    assert any("too bright" in warning for warning in found.warnings)
