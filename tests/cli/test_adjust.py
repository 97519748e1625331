import json
import math

import pytest
from click.testing import CliRunner

from fieldlog.cli import main

CONTROL = {"A": (0, 100, 10), "B": (120, 0, 12), "C": (-30, -90, 9), "<D>": (-110, 20, 11)}
TARGETS = CONTROL | {"N": (40, 30, 8), "TOP": (-10, 10, 40)}
HEADER = "station,target,hz,zenith,slope_distance,instrument_height,target_height"


def row(target, face=1, *, long=0.0, pole=1.5, stated=1.5, above="1.5", skew=0.0):
    """A sight from S, at 0, 0, 10. `skew` is both collimation and index error, in degrees."""
    east, north, height = TARGETS[target]
    length = math.hypot(east, north)
    rise = height + pole - 11.5 - 0.87 * length**2 / (2 * 6_370_000)
    hz, zenith = math.degrees(math.atan2(east, north)) + 33, math.degrees(math.atan2(length, rise))
    if face == 2:
        hz, zenith = hz + 180, 360 - zenith
    hz += skew if face == 1 else -skew
    slope = math.hypot(length, rise) + long
    return f"S,{target},{hz % 360:.7f}d,{zenith + skew:.7f}d,{slope:.5f},{above},{stated}"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [f"{name},{e},{n},{h}" for name, (e, n, h) in CONTROL.items()]
    (tmp_path / "control.csv").write_text("\n".join(["name,east,north,height", *lines]), "utf-8")

    def run(rows, *options):
        (tmp_path / "book.csv").write_text("\n".join([HEADER, *rows]), "utf-8")
        command = ["adjust", "book.csv", "--control", "control.csv", *options]
        return CliRunner().invoke(main, command)

    return run


def parsed(result):
    assert result.exit_code == 0, result.output
    found = json.loads(result.stdout)
    places = {p["name"]: (p["east"], p["north"], p["height"]) for p in found["points"]}
    return found, places


def test_a_free_station_with_a_side(run):
    found, places = parsed(run(map(row, TARGETS), "--side", "S,N", "--json"))
    for name, truth in (TARGETS | {"S": (0, 0, 10)}).items():
        assert places[name] == pytest.approx(truth, abs=2e-4)
    assert (found["suspects"], found["degrees_of_freedom"]) == ([], 8)
    (side,) = found["sides"]
    assert side["length"] == pytest.approx(50, abs=1e-4)
    assert side["sigma"] == pytest.approx(math.hypot(0.0021, 0.001, 0.001), rel=0.01)


def test_collimation_and_index_error_raise_no_suspects(run):
    faces = [("A", 1), ("A", 2), ("A", 1), ("B", 1), ("C", 2), ("<D>", 1), ("<D>", 2)]
    found, places = parsed(run([row(*sight, skew=0.01) for sight in faces], "--json"))
    assert found["suspects"] == []
    assert places["S"] == pytest.approx((0, 0, 10), abs=2e-4)
    assert len(found["observations"][0]["sights"]) == 3


@pytest.mark.parametrize(
    ("fault", "kind", "words"),
    [({"long": 0.034}, "distance", "prism"), ({"pole": 1.8}, "zenith", "0.300 m too high")],
)
def test_a_suspect_is_named_and_can_be_left_out(run, fault, kind, words):
    rows = [row("A"), row("B", **fault), row("C"), row("<D>")]
    found, places = parsed(run(rows, "--without-suspects", "--json"))
    (suspect,) = found["suspects"]
    assert (suspect["station"], suspect["target"], suspect["kind"]) == ("S", "B", kind)
    assert places["S"] == pytest.approx((0, 0, 10), abs=2e-4)
    assert words in run(rows).stdout


def test_no_instrument_height_still_gives_the_targets_heights(run):
    _, places = parsed(run([row(name, above="") for name in TARGETS], "--json"))
    assert places["S"][2] is None
    assert places["N"] == pytest.approx(TARGETS["N"], abs=2e-4)


def test_a_free_network_holds_nothing_fixed(run):
    found, places = parsed(run(map(row, TARGETS), "--free", "--json"))
    assert (found["datum_defect"], found["degrees_of_freedom"]) == (4, 0)
    assert places["N"] == pytest.approx(TARGETS["N"], abs=2e-4)


def test_an_undetermined_point_is_refused_or_left_out(run):
    rows = [row("A"), row("B"), "S,SPIRE,10d,,,1.5,"]
    refused = run(rows)
    assert refused.exit_code == 1
    assert "SPIRE" in refused.stderr
    assert "--partial" in refused.stderr
    assert parsed(run(rows, "--partial", "--json"))[0]["undetermined"][0]["name"] == "SPIRE"


def test_a_job_and_its_report(run, tmp_path):
    run(map(row, TARGETS))
    for file in ("control.csv", "book.csv"):
        assert CliRunner().invoke(main, ["import", "site.job", file]).exit_code == 0
    _, places = parsed(CliRunner().invoke(main, ["adjust", "site.job", "-o", "a.html", "--json"]))
    assert places["N"] == pytest.approx(TARGETS["N"], abs=2e-4)
    page = (tmp_path / "a.html").read_text("utf-8")
    assert page.count("<ellipse") == 3
    assert "&lt;D&gt;" in page
    assert "<D>" not in page


def test_a_book_with_no_control_stands_on_its_own_circle(run):
    run([row("A"), row("N")])
    _, places = parsed(CliRunner().invoke(main, ["adjust", "book.csv", "--json"]))
    bearing = math.radians(33)
    assert places["A"] == pytest.approx(
        (100 * math.sin(bearing), 100 * math.cos(bearing), 0), abs=1e-3
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--side", "S,Z"], "Z has no position"),
        (["--crs", "EPSG:4326"], "not a map grid"),
        (["--crs", "EPSG:2263"], "--lengths"),
        (["-o", "report.pdf"], ".html"),
    ],
)
def test_refusals(run, options, words):
    result = run(map(row, CONTROL), *options)
    assert (result.exit_code, result.stdout) == (1, "")
    assert words in result.stderr
