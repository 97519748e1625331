"""Whatever is done, in whatever order, one entry at a time must equal all at once."""

import random

import pytest

from fieldlog.job import rows, tables
from fieldlog.journal.entries import (
    AdjustmentAccepted,
    Control,
    Correction,
    Restore,
    Sight,
    StakedPoint,
    Void,
)
from fieldlog.reduction import reduce
from fieldlog.reduction.doubts import doubts_of
from tests.helpers import TRUTH, Tripod, give, warnings_of
from tests.job.levels import Line

NOISE = {"angle_noise": 1e-5, "distance_noise": 0.001, "collimation": 2e-5}


def everything(results):
    return (
        [rows.point_row(point, results) for point in results.listed_points()],
        [(rows.setup_row(setup), warnings_of(setup)) for setup in results.setups.values()],
        [rows.sight_row(sight) for sight in results.sights.values()],
        [rows.stake_row(stake) for stake in results.stakes.values()],
        [(doubt.kind, doubt.entry, doubt.size) for doubt in doubts_of(results).open],
    )


def do_something(job, tripod, chance):
    names = list(TRUTH)
    sights = [record for record in job.records if isinstance(record.entry, Sight)]
    roll = chance.random()
    if tripod is None or roll < 0.15:
        station, backsight = chance.sample(names, 2)
        how = chance.choice(["backsights", "backsights", "known-points", "bearing", "circle"])
        return Tripod(job, station, world=NOISE, orientation=how, backsight=backsight, bearing=1.0)
    mark = chance.choice([name for name in names if name != tripod.record.entry.station])
    if roll < 0.8 or not sights:
        role = chance.choice(["detail", "detail", "backsight", "backsight", "check", "stake"])
        name = chance.choice([mark, mark, mark, f"T{chance.randrange(4)}"])
        sight = tripod.sight(
            mark, chance.choice([1, 2]), distance=chance.random() < 0.7, role=role, target=name
        )
        if role == "stake":
            job.append(
                StakedPoint(
                    sight=sight.id, name=chance.choice(["peg", "T1", "Q"]), position_limit=0.01
                )
            )
    elif roll < 0.86:
        place = vars(TRUTH[mark])
        job.append(
            Control(name=mark, **chance.choice([place, place | {"height": None}, {"height": 99.0}]))
        )
    elif roll < 0.92:
        change = chance.choice([{"target_height": 2.0}, {"target": mark}])
        job.append(Correction(subjects=(chance.choice(sights).id,), changes=change, reason="test"))
    else:
        subject = chance.choice([*sights, tripod.record])
        job.append(chance.choice([Void, Void, Restore])(subjects=(subject.id,), reason="test"))
    return tripod


@pytest.mark.parametrize("seed", range(60))
def test_results_and_tables_equal_a_full_recomputation(job, seed):
    chance, tripod = random.Random(seed), None
    give(job, *"ABC"[: 1 + seed % 3])
    for _ in range(35):
        tripod = do_something(job, tripod, chance)
        afresh = reduce(job.records)
        assert everything(job.results) == everything(afresh)
    assert list(tables.table_faults(job._db, afresh)) == []


@pytest.mark.parametrize("seed", [*range(12), 116, 141, 345])
def test_so_they_do_with_level_lines_and_acceptances(job, seed):
    chance, tripod, line = random.Random(seed), None, None
    give(job, *"ABC")
    for _ in range(30):
        roll, names = chance.random(), chance.sample([*TRUTH, "TP1"], 2)
        if roll < 0.7:
            tripod = do_something(job, tripod, chance)
        elif roll < 0.78 or line is None:
            line = Line(job, *names, error=0.001)
        elif roll < 0.88:
            line.go_to(next(name for name in names if name != line.at), error=0.001)
        elif roll < 0.94:
            line.accept()
        else:
            job.append(AdjustmentAccepted())
        # A later sight can give an adjustment another start, which shows in its last digits.
        assert list(tables.table_faults(job._db, reduce(job.records))) == []
