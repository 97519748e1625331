"""The job that the screens are working in, and the list of recent ones."""

import contextlib
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from fieldlog.errors import FieldlogError, InputError
from fieldlog.field.session import FieldSession
from fieldlog.files import write_atomically
from fieldlog.folders import own_folder
from fieldlog.job.job import Job
from fieldlog.journal.entries import Connection, Settings

if TYPE_CHECKING:
    from fieldlog.demo.opening import Demo

_MOST_RECENT = 9


class Simulation(NamedTuple):
    """A demo job's simulator: by default, the one that it last used."""

    instrument: str | None


@dataclass
class AppState:
    """`wanted` is the instrument to connect to once the home screen is up."""

    field: FieldSession | None = None
    demo: "Demo | None" = None
    wanted: Connection | Simulation | None = None

    def require_field(self) -> FieldSession:
        if self.field is None:
            raise InputError("No job is open.")
        return self.field

    def create_job(self, path: Path, settings: Settings) -> None:
        self._take(FieldSession(Job.create(path, settings)))

    def open_job(
        self,
        path: Path,
        instrument: str | None = None,
        port: str | None = None,
        line: str | None = None,
    ) -> None:
        job = Job.open(path)
        self._take(FieldSession(job))
        if job.is_demo and port is None:
            self.wanted = Simulation(instrument)
            return
        last = job.latest(Connection)
        if last and instrument in (None, last.instrument):
            instrument, port, line = last.instrument, port or last.port, line or last.line
        if instrument:
            self.wanted = Connection(instrument=instrument, port=port or "", line=line or "")
        elif port:
            self.close()
            raise InputError("The job has not met an instrument yet.", "Name it with --instrument.")

    def open_demo(
        self, path: Path | None = None, instrument: str | None = None, seed: int = 0
    ) -> None:
        from fieldlog.demo.opening import new_demo_path, open_demo

        self.take_demo(open_demo(path or new_demo_path(), instrument, seed))

    def resume_demo(self, wanted: Simulation) -> None:
        from fieldlog.demo.opening import resume_demo

        self.demo = resume_demo(self.require_field(), wanted.instrument)

    def take_demo(self, demo: "Demo") -> None:
        self._take(demo.field)
        self.demo = demo

    def suggestion(self, key: str) -> str:
        """What a newcomer should type in the demo. In a real job, nothing."""
        text = self.demo.suggestions.get(key, "") if self.demo else ""
        is_length = text and key.endswith("height")
        return (
            self.require_field().results.settings.units.length(float(text)) if is_length else text
        )

    def hint(self) -> str:
        """What a newcomer might try next in the demo."""
        if self.demo is None:
            return ""
        from fieldlog.demo.tour import next_hint

        return next_hint(self.demo.field.results)

    def how_close(self) -> list[str]:
        if self.demo is None:
            return []
        from fieldlog.demo.tour import how_close

        return how_close(self.demo)

    def true_bearing(self, target: str) -> str:
        """In the demo, the grid bearing that the operator is supposed to have found."""
        return (
            self.require_field().results.settings.units.angle(self.demo.crew.bearing_to(target))
            if self.demo
            else ""
        )

    def _take(self, field: FieldSession) -> None:
        self.close()
        self.field = field
        _remember(field.job.path)

    def close(self) -> None:
        field, self.field, self.demo, self.wanted = self.field, None, None, None
        if field:
            with field.job:
                field.close()


def recent_jobs() -> list[Path]:
    try:
        lines = (own_folder() / "recent.txt").read_text(encoding="utf-8").splitlines()
        return [path for path in map(Path, lines) if path.is_file()]
    except (OSError, ValueError):
        return []


def _remember(path: Path) -> None:
    paths = list(dict.fromkeys([path.resolve(), *recent_jobs()]))[:_MOST_RECENT]
    # The list is a convenience, and must never keep a job from opening.
    with contextlib.suppress(OSError, ValueError, FieldlogError):
        text = "".join(f"{recent}\n" for recent in paths)
        write_atomically(own_folder() / "recent.txt", text.encode(), overwrite=True)
