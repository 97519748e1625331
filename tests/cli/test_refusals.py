"""Odd input ends in a sentence and the right status, with nothing changed."""

import sys
from pathlib import Path

import pytest

from tests.cli.test_commands import BOOK, CONTROL
from tests.helpers import run, run_json


@pytest.fixture(autouse=True)
def files():
    Path("control.csv").write_text(CONTROL, encoding="utf-8")
    Path("book.csv").write_text(BOOK, encoding="utf-8")
    Path("other.csv").write_text("name,east,north\nQ,1,2\n", encoding="utf-8")
    run("import job control.csv")
    run("import job book.csv")


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize(
    ("command", "status", "said"),
    [
        ("adjust job --control other.csv", 1, "No point of the network"),
        ("adjust job --control book.csv", 1, "No point of the network"),
        ("adjust book.csv --control control.csv --timezone Mars", 1, "not a time zone"),
        ("adjust book.csv --accept -o report.txt", 1, "not a fieldlog job"),
        ("adjust job --reason why", 2, "--accept"),
        ("levels job --reason why", 2, "--accept"),
        ("bytes job bytes.txt", 1, "no bytes"),
        ("log job --day ''", 1, "not a date"),
        ("replay job --list --verify", 2, "--list"),
        ("replay job --speed nan", 2, "not a number"),
        ("calc level book.csv --tolerance nan", 2, "not a number"),
        ("calc level book.csv", 1, "not a level book"),
        ("measure --instrument geocom --port ./unplugged --job new", 1, "no port"),
        ("settings job --operator 'Jos\udce9'", 1, "not valid text"),
        pytest.param(
            f"points {'x' * 300}",
            1,
            "too long",
            id="long name",
            marks=pytest.mark.skipif(sys.platform == "win32", reason="It is just not found."),
        ),
    ],
)
def test_a_refusal_changes_nothing(command, status, said):
    before = contents()
    assert said in run(command, status).stderr
    assert {name: data for name, data in contents().items() if data} == before


def test_an_adjustment_with_suspects_writes_no_report_until_it_is_accepted():
    Path("more.csv").write_text(BOOK.replace(",20,", ",20.1,"), encoding="utf-8")
    run("import job more.csv")
    assert "--reason" in run("adjust job --accept -o report.txt", 1).stderr
    assert not Path("report.txt").exists()
    assert run_json("adjust job --accept -o report.txt --reason known")["entry"]


def test_a_file_on_another_grid_is_refused_though_the_grids_have_no_names():
    grid = "--crs '+proj=utm +zone={} +ellps=GRS80'"
    run(f"import utm control.csv {grid.format(34)}")
    assert "not converted" in run(f"import utm other.csv {grid.format(33)}", 1).stderr
    assert run_json(f"import utm other.csv {grid.format(34)}")["points"] == 1
