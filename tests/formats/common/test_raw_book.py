"""GSI, RW5 and SDR33: an import into an empty job must give the same points."""

import math
import re
from pathlib import Path

import pytest
from geocompy.gsi import gsiformat
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from fieldlog.errors import InputError
from fieldlog.formats.importing import add_to_job, read_for
from fieldlog.formats.parsed import ReadOptions
from fieldlog.formats.selection import Selection
from fieldlog.formats.writing import export_file
from fieldlog.job.job import Job
from fieldlog.journal.entries import Control, Coordinates, Correction, Offset, Setup, Sight, Void
from tests.helpers import SETTINGS, TRUTH, Tripod, give, oriented

each_format = pytest.mark.parametrize("format", ["gsi", "rw5", "sdr"])


def written(results, format, lengths=None):
    path = Path(f"out.{format}")
    exported = export_file(Selection.whole(results), path, None, lengths, overwrite=True)
    return path, " ".join(exported.warnings)


def read_back(path):
    with Job.in_memory(SETTINGS) as job:
        add_to_job(job, read_for(job.settings, path, ReadOptions(), None))
        return job.results


def round_trip(results, format):
    path, said = written(results, format)
    back = read_back(path)
    renamed = dict(re.findall("'([^']+)' to '([^']+)'", said))
    for name in results.points:
        was, now = results.points[name], back.points[renamed.get(name, name)]
        expected = pytest.approx((was.east, was.north, was.height), abs=0.0007)
        assert (now.east, now.north, now.height) == expected, name
    return back, said


@each_format
def test_a_whole_day_on_a_grid_reads_back(worked, format):
    with Job.read(worked) as job:
        results = job.results
    back, _ = round_trip(results, format)
    assert len(back.points) == len(results.points)
    misfits = [s.differences.distance for s in back.sights.values() if s.differences]
    assert 0 < max(abs(misfit or 0) for misfit in misfits) < 0.03


@each_format
def test_corrected_shots_come_back_as_shots(job, format):
    give(job, "A", "B")
    tripod = oriented(job)
    tripod.sight("B", face=2, role="backsight")
    shot = tripod.sight("P", prism_constant=-0.03, ppm=40.0, code="kerb")
    job.append(Correction(subjects=(shot.id,), changes={"target_height": 2.15}, reason="pole"))
    tripod.sight("P", target="N", face=2, offset=Offset(away=0.4, right=-0.7))
    job.append(Void(subjects=(tripod.sight("Q").id,), reason="wrong"))
    tripod.sight("C", target="Sun", role="sky", distance=False)
    back, said = round_trip(job.results, format)
    assert [s.entry.target for s in back.sights.values()] == ["B", "B", "P", "N"]
    assert {back.points[name].source.method for name in "PN"} == {"polar"}
    assert (back.points["P"].code, said) == ("kerb", "")


@each_format
def test_a_resected_station_and_a_stated_scale(job, format):
    job.append(replace(SETTINGS, scale_factor=0.9996))
    give(job, "A", "B", "C")
    tripod = Tripod(job, "N")
    for name in "ABC":
        tripod.sight(name, role="backsight")
    tripod.sight("P")
    path, _ = written(job.results, format)
    assert "0.99960000" in round_trip(job.results, format)[1] + path.read_text(encoding="ascii")


@each_format
def test_an_unknown_height_is_not_taken_from_the_shot_before(job, format):
    give(job, "A", "B")
    oriented(job).sight("P", target_height=None)
    oriented(job, "B", "A", instrument_height=None).sight("Q")
    back, said = round_trip(job.results, format)
    assert back.points["P"].height is None
    assert "No target height" in said
    assert "No instrument height" in said


@each_format
def test_a_station_that_stood_elsewhere_does_not_move_its_point(job, format):
    give(job, "A")
    elsewhere = Coordinates(**vars(TRUTH["D"]))
    Tripod(job, "A", orientation="circle", recorded=elsewhere, stands=True).sight("P")
    back, said = round_trip(job.results, format)
    assert "is 'A_2'" in said
    assert back.points["A_2"].east == pytest.approx(elsewhere.east)


@each_format
def test_a_shot_misnamed_as_the_backsight_does_not_turn_the_setup(job, format):
    give(job, "A", "B")
    tripod = oriented(job)
    tripod.sight("C", target="B")
    tripod.sight("P")
    assert round_trip(job.results, format)[0].points["P"].source.method == "polar"


@each_format
def test_a_job_in_us_feet_keeps_its_foot(job, format):
    job.append_all([replace(SETTINGS, lengths="usft"), Control(name="A", east=9e5, north=4e5)])
    assert ("in metres" in round_trip(job.results, format)[1]) == (format != "rw5")
    assert ("which foot" in written(job.results, format, "usft")[1]) == (format != "rw5")


def test_a_value_too_wide_is_refused_and_nothing_is_written(job):
    job.append(Control(name="A", east=1e13, north=0))
    for format in ("gsi", "sdr"):
        with pytest.raises(InputError, match="does not fit"):
            written(job.results, format)
        assert not Path(f"out.{format}").exists()


def test_rw5_carries_sixty_seconds(job):
    setup = job.append(Setup(station="A", orientation="circle"))
    job.append(Sight(setup=setup.id, target="P", hz=math.tau - 1e-8, zenith=math.pi / 2 - 1e-8))
    assert ",AR0.00000,ZE90.00000," in written(job.results, "rw5")[0].read_text(encoding="ascii")


def test_geocompy_reads_the_gsi(job):
    give(job, "A", "B")
    oriented(job).sight("P", code="dead oak")
    with written(job.results, "gsi")[0].open(encoding="ascii") as file:
        blocks = gsiformat.parse_gsi_blocks_from_file(file, strict=True)
    assert [block.value for block in blocks] == ["A", "B", "A", "B", "P", "B"]
    shot = blocks[4]
    bearing = shot.get_word(gsiformat.GsiHorizontalAngleWord).value
    assert float(bearing) == pytest.approx(math.atan2(30, 40), abs=1e-6)
    assert shot.get_word(gsiformat.GsiEastingWord).value == pytest.approx(1030, abs=1e-3)
    assert blocks[2].get_word(gsiformat.GsiInstrumentHeightWord).value == pytest.approx(1.5)


names = st.text("aA07 ,-=*é山", min_size=1, max_size=18).map(str.strip).filter(bool)
readings = st.tuples(
    st.floats(0, 6.28), st.floats(1, 2) | st.floats(4.3, 5.2), st.floats(1, 900), st.floats(0, 3)
)


@each_format
@settings(max_examples=20)
@given(shots=st.dictionaries(names, readings, min_size=1, max_size=5), bearing=st.floats(0, 6.28))
def test_any_names_and_readings_give_the_same_places(format, shots, bearing):
    with Job.in_memory(SETTINGS) as job:
        job.append(Control(name="ST", east=-512.3, north=7e6, height=-3.0))
        oriented_by = {"orientation": "bearing", "bearing": bearing, "backsight_reading": 1.0}
        setup = job.append(Setup(station="ST", instrument_height=1.5, **oriented_by))
        for name, (hz, zenith, slope, pole) in shots.items():
            read = {"hz": hz, "zenith": zenith, "slope_distance": slope, "target_height": pole}
            job.append(Sight(setup=setup.id, target=name, **read))
        path, said = written(job.results, format)
    back = read_back(path)
    assert len(back.points) == len(job.results.points)
    for name, sight in zip(shots, back.sights.values(), strict=True):
        was, now = job.results.points[name], back.points[sight.entry.target]
        assert now.name == name or f"{name!r} to {now.name!r}" in said
        assert (
            math.dist((was.east, was.north, was.height), (now.east, now.north, now.height)) < 1e-3
        )
