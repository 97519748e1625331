import math
from pathlib import Path

import pytest

from fieldlog.geodesy.angles import format_angle
from tests.helpers import run, run_json
from tests.sky.jpl import PLACES
from tests.sky.observer import SARAJEVO, Observer

COMMAND = "calc meridian book.csv --method hour-angle --mark Spire --lat 43.85N --lon '18 22 48 E'"


def write_book(old="", new=""):
    rows = [
        f"{p.body or 'Spire'};{format_angle(p.hz, 'gon', 2)};{format_angle(p.zenith, 'gon', 2)};"
        f"{p.time.isoformat() if p.time else ''};{p.limb}"
        for p in Observer(SARAJEVO, "2025-03-21T07:30").round("Sun", limb="left").pointings
    ]
    text = "\n".join(["Target;Hz;V;Time;Limb", *rows])
    Path("book.csv").write_text(text.replace(old, new), encoding="utf-8")


def test_sky_gives_the_place_in_degrees():
    body, time, lat, lon, azimuth, altitude = PLACES[0]
    command = f"calc sky {body.lower()} --lat={lat} --lon={lon} --time {time}"
    found = run_json(command)
    assert (found["azimuth"], found["altitude"]) == pytest.approx((azimuth, altitude), abs=1e-5)
    assert format_angle(math.radians(azimuth))[:-3] in run(command).stdout
    assert "zone" in run(command.removesuffix("+00:00"), 1).stderr


def test_meridian_gives_the_azimuth_its_budget_and_the_grid_bearing():
    write_book()
    found = run_json(f"{COMMAND} --crs EPSG:32634")
    assert found["azimuth"] == pytest.approx(359.999, abs=3e-5)
    assert found["grid_bearing"] == pytest.approx(1.8147, abs=1e-4)
    assert found["sigma"] == pytest.approx(math.hypot(*found["budget"].values()))
    assert [one["line"] for one in found["pointings"]] == [4, 5, 6, 7]
    assert run_json(f"{COMMAND} --clock-sigma 2")["sigma"] > 20
    shown = run(f"{COMMAND} --eta 5").stdout
    assert all(word in shown for word in ("Residual", "levelling", "Geodetic azimuth"))


def test_local_times_take_the_zone_that_is_given():
    write_book("+00:00", "")
    assert "zone" in run(COMMAND, 1).stderr
    assert "moved by +1 h" in run(f"{COMMAND} --timezone Europe/Sarajevo", 1).stderr
    assert run_json(f"{COMMAND} --timezone UTC")["warnings"] == []


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [("Spire", "Mast", "Mast"), ("Sun", "Sunn", "mean Sun"), ("left", "lefy", "line 4")],
)
def test_a_faulty_book_is_refused_with_the_remedy(old, new, said):
    write_book(old, new)
    assert said in run(COMMAND, 1).stderr


def test_sigmas_and_heights_are_in_the_units_of_a_jobs_settings():
    write_book()
    metric = run_json(f"{COMMAND} --direction-sigma 32.4 --position-sigma 304.8 --height 30.48")
    other = "--angles gon --lengths ft --direction-sigma 10 --position-sigma 1000 --height 100"
    assert run_json(f"{COMMAND} {other}")["budget"] == pytest.approx(metric["budget"])
