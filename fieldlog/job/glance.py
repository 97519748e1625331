"""A first look at a job, from its result tables. It is for drawing, and never for computing."""

from typing import NamedTuple

from fieldlog.job.amended import Amended
from fieldlog.job.database import Database
from fieldlog.job.entries import Settings
from fieldlog.job.results import Point, Results, Source

_LATEST = 600


class Glance(NamedTuple):
    """`results` has only the settings and the latest points."""

    results: Results
    point_count: int


def glance_at(db: Database, settings: Settings) -> Glance:
    (count,) = db.execute("SELECT count(*) FROM points").fetchone()
    rows = db.execute(
        "SELECT name, east, north, code, method, entry FROM points "
        "WHERE typeof(east) = 'real' AND typeof(north) = 'real' ORDER BY rowid DESC LIMIT ?",
        [_LATEST],
    ).fetchall()
    points = {
        name: Point(name, east, north, None, code or "", Source(method, entry or 0))
        for name, east, north, code, method, entry in reversed(rows)
    }
    return Glance(Results(Amended(), settings, points=points), count)
