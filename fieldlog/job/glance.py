"""A first look at a job, from its result tables. It is for drawing, and never for computing."""

from typing import NamedTuple

from fieldlog.journal.corrected import CorrectedJournal
from fieldlog.journal.entries import Settings
from fieldlog.journal.sqlite.database import Database
from fieldlog.reduction.results import Point, Results, Source

_LATEST = 600


class CachedSummary(NamedTuple):
    """`results` has only the settings and the latest points."""

    results: Results
    point_count: int


def glance_at(db: Database, settings: Settings) -> CachedSummary:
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
    return CachedSummary(Results(CorrectedJournal(), settings, points=points), count)
