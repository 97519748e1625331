import json
import math

import pytest
from click.testing import CliRunner

from fieldlog.cli import main

PLACES = {"A": (0, -500), "B": (0, 500), "C": (-1500, 0), "D,1": (1500, 0)}


@pytest.fixture
def run(tmp_path):
    points = [
        f'<point id="{name}" x="{north}" y="{east}" {"fix" if name in "AB" else "adj"}="xy"/>'
        for name, (east, north) in PLACES.items()
    ]
    angles = [
        f'<obs from="{at}"><angle bs="{left}" fs="{right}" val="0" stdev="10"/></obs>'
        for at in PLACES
        for left in PLACES
        for right in PLACES
        if left < right and at not in (left, right)
    ]
    path = tmp_path / "design.gkf"
    path.write_text(
        '<?xml version="1.0"?><gama-local><network><points-observations>'
        f"{''.join(points + angles)}</points-observations></network></gama-local>",
        "utf-8",
    )
    return lambda *more: CliRunner().invoke(main, ["plan", str(path), "--side", "C,D,1", *more])


def test_json_has_the_rhombus_with_its_base_error(run):
    found = json.loads(run("--pointings", "48", "--base", "A,B,2mm", "--json").stdout)
    best = 5000 * (0.001 * math.pi / 200) / math.sqrt(12)
    assert found["optimal"]["sigma"] == pytest.approx(math.hypot(best, 0.006), rel=1e-6)
    assert found["side"]["sigma"] == pytest.approx(math.hypot(best, best, 0.006), rel=1e-6)
    assert sum(angle["sets"] for angle in found["whole"]["weights"]) == 48


def test_the_report_says_whether_blunders_would_show(run):
    assert "A blunder would not show" in run("--side", "A,C", "--pointings", "2").stdout
    assert "Every measured angle is checked" in run("--pointings", "48", "--minimum", "2").stdout


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--side C", "not a side"),
        ("--side C,Z", "Z is not a point"),
        ("--side A,B", "both fixed"),
        ("--base A,B", "not a base"),
        ("--base A,C,2mm", "C is not a fixed point"),
        ("--base A,B,-1", "zero or more"),
        ("--minimum 2", "number of pointings"),
        ("--minimum nan", "zero or more"),
        ("--pointings 0", "from 1 to"),
    ],
)
def test_refusals(run, options, words):
    result = run(*options.split())
    assert result.exit_code == 1
    assert words in result.stderr
