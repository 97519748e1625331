"""Opening a job on the sample site, with the real driver connected to a simulator."""

from dataclasses import dataclass
from pathlib import Path

from drivers import INSTRUMENTS
from fieldlog.demo import site
from fieldlog.demo.crew import DemoCrew
from fieldlog.errors import InputError
from fieldlog.job.entries import SessionStart
from fieldlog.job.job import Job
from fieldlog.routines.field import Field
from simulators import InProcessPort, Simulator, World, make_simulator


@dataclass(frozen=True)
class Demo:
    field: Field
    crew: DemoCrew
    simulator: Simulator | None

    def close(self) -> None:
        with self.field.job:
            self.field.close()


def open_demo(
    path: Path, instrument: str = "geocom", seed: int = 0, *, instant: bool = False
) -> Demo:
    job = _demo_job(path)
    try:
        world = World(seed)
        crew = DemoCrew(world, seed)
        crew.resume(job.results)
        field = Field(job, crew)
        typed = INSTRUMENTS[instrument].typed
        simulator = None if typed else make_simulator(instrument, world, instant=instant)
        field.connect(instrument, InProcessPort(simulator) if simulator else "")
        field.flush()
    except BaseException:
        job.close()
        raise
    return Demo(field, crew, simulator)


def _demo_job(path: Path) -> Job:
    if not path.exists():
        job = Job.create(path, site.settings(), "demo", simulated=True)
        job.append_all(site.given_points())
        return job
    with Job.read(path) as existing:
        first = existing.records[0].entry
    if not (isinstance(first, SessionStart) and first.simulated):
        raise InputError(
            f"{path} is a real job, and simulated readings must stay out of it.",
            "Give the demo a new file name.",
        )
    job = Job.open(path, "demo")
    job.simulated = True
    return job
