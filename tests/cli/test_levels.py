from pathlib import Path

import pytest

from tests.helpers import run, run_json

HEADER = "point,backsight,intermediate,foresight,backsight_distance,foresight_distance\n"


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")


@pytest.fixture(autouse=True)
def benchmarks():
    write("bm.csv", "name,east,north,height\nA,,,100\nB,,,101\nC,,,99\n")


def heights(line):
    return {point["name"]: point["height"] for point in line["points"]}


def test_a_misclosure_is_shared_by_distance_or_else_by_setups():
    write("book.csv", HEADER + "A,2.000,,,10,\nT,1.508,,1.500,30,10\nB,,,1.000,,30\n")
    line = run_json("calc level book.csv --control bm.csv --tolerance 20")
    assert (line["misclosure"], line["length"], line["allowed"]) == pytest.approx(
        (0.008, 80, 0.02 * 0.08**0.5)
    )
    assert line["within_tolerance"] is False and heights(line)["T"] == pytest.approx(100.498)
    write("book.csv", "point,backsight,foresight\nA,2.000,\nT,1.508,1.500\nB,,1.000\n")
    assert heights(run_json("calc level book.csv --control bm.csv"))["T"] == pytest.approx(100.496)


def test_lines_are_adjusted_together_only_through_linked_points():
    run("import job bm.csv")
    # Three ways to J, of 100, 100 and 200 m, give 100.500, 100.510 and 100.530.
    for start, back, half in (("A", 1.5, 50), ("B", 0.51, 50), ("C", 2.53, 100)):
        write(f"{start}.csv", HEADER + f"{start},{back},,,{half},\nJ,,,1.0,,{half}\n")
        run(f"import job {start}.csv")
    ids = [line["id"] for line in run_json("levels job")["lines"]]
    run(f"levels job --line {ids[0]} --link J --accept")
    run(f"levels job --line {ids[1]} --accept")
    assert heights(run_json("points job"))["J"] == pytest.approx(100.5)
    run(f"levels job --line {ids[1]} --link J")
    run(f"levels job --line {ids[2]} --link J --accept --reason 'as a test'")
    assert heights(run_json("points job"))["J"] == pytest.approx(100.51)
    run("levels job -o books.csv")
    assert "2.5300" in Path("books.csv").read_text(encoding="utf-8")
    assert "ΣB 2.5300" in run("log job").stdout and run_json("check job")["ok"]


def test_explain_reaches_both_benchmarks_of_a_line_under_the_jobs_names():
    write("book.csv", HEADER + "start,2.000,,,10,\n=T,1.501,,1.500,30,10\nB,,,1.000,,30\n")
    run("import job bm.csv")
    run("import job book.csv")
    (line,) = run_json("levels job")["lines"]
    run(f"levels job --line {line['id']} --link start=A --link =T --accept")
    assert [link["name"] for link in run_json("explain job =T")["chain"]] == ["=T", "A", "B"]


def test_a_book_with_no_distances_shows_the_limit_that_it_is_judged_by():
    write("book.csv", "point,backsight,foresight\nA,2.000,\nB,,1.000\n")
    shown = run("calc level book.csv --control bm.csv --tolerance 1")
    assert "5 mm √setups" in shown.stdout and "√km" not in shown.stdout
    assert "--tolerance" in shown.stderr
    assert run_json("calc level book.csv --control bm.csv")["warnings"] == []


def test_heights_are_not_accepted_by_a_command_that_is_refused():
    write("book.csv", HEADER + "A,2.000,,,10,\nT,1.501,,1.500,30,10\nB,,,1.000,,30\n")
    run("import job bm.csv")
    run("import job book.csv")
    (line,) = run_json("levels job")["lines"]
    run(f"levels job --line {line['id']} --accept -o bm.csv", 2)
    assert not run_json("levels job")["lines"][0]["accepted"]
    assert "328.0840" in run("levels job --lengths ft").stdout
