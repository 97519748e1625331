"""How long the operator waits. Run as `python -m benchmarks.field [PART ...]` on an idle machine.

It needs a POSIX system, and `pip install totalopenstation` for the comparison of imports.
"""

import asyncio
import compileall
import importlib.util
import math
import os
import pty
import random
import select
import shutil
import signal
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from msgspec.structs import replace

import fieldlog.tui  # noqa: F401  Before Textual, whose frame rate it sets.
from fieldlog.demo.day import work_day
from fieldlog.demo.opening import open_demo
from fieldlog.demo.working import POLE, check_backsight, sight
from fieldlog.journal.records import Evidence
from fieldlog.routines.detail.steps import Survey
from fieldlog.routines.setup.steps import set_up
from simulators import make_simulator, sample_world, serve_tcp
from tests.tui.keyboard import at_the_keyboard

FIELDLOG = [sys.executable, "-m", "fieldlog"]
MANY, SHOTS_A_SETUP, RUNS = 100_000, 500, 11
READY = b"type its readings"  # Said once the job is reduced, and the connection is stored.
EMPTY_APP = """
from textual.app import App
from textual.widgets import Static
class Empty(App):
    def compose(self):
        yield Static("Home")
Empty().run()
"""
THEIR_PARSE = """
import sys
from totalopenstation.formats.leica_gsi import FormatParser
assert len(FormatParser(open(sys.argv[1]).read()).points) >= 100_000
"""


class Terminal:
    """A program on a pseudo-terminal."""

    def __init__(self, command: list[str]) -> None:
        self.started = time.perf_counter()
        self._ours, theirs = pty.openpty()
        environment = os.environ | {"TERM": "xterm-256color", "COLUMNS": "80", "LINES": "24"}
        self.process = subprocess.Popen(
            command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment
        )
        os.close(theirs)

    def wait_for(self, text: bytes) -> float:
        seen = b""
        while text not in seen:
            if not select.select([self._ours], [], [], 60)[0]:
                raise TimeoutError(text)
            seen += os.read(self._ours, 65_536)
        return time.perf_counter() - self.started

    def press(self, keys: bytes, until: bytes) -> float:
        while select.select([self._ours], [], [], 0.5)[0]:
            os.read(self._ours, 65_536)
        self.started = time.perf_counter()
        os.write(self._ours, keys)
        return self.wait_for(until)

    def close(self) -> float:
        """The most memory that it used, in megabytes."""
        self.process.send_signal(signal.SIGKILL)
        usage = os.wait4(self.process.pid, 0)[2]
        self.process.returncode = 0
        os.close(self._ours)
        return usage.ru_maxrss / 1024


def whole_process(command: list[str]) -> tuple[float, float]:
    """Seconds and megabytes."""
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise RuntimeError(command)
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def job_of(shots: int, path: Path, *, on_grid: bool = False) -> Path:
    """Field shots with their bytes: copies of one real shot, in other directions."""
    if path.exists():
        return path
    with closing(open_demo(path, instant=True)) as demo:
        job, chance = demo.field.job, random.Random(1)
        if not on_grid:
            job.append(replace(job.settings, crs=""))
        set_up(demo.field, "ST1", 1.5, POLE, "BS2")
        check_backsight(demo)
        survey = Survey(demo.field)
        shot = survey.record(survey.target(), sight(demo, survey.target()))
        setup = demo.field.require_setup()
        draft, evidence, setup_id = job.draft(), job.evidence(shot.record), setup.record.id
        for number in range(2, shots + 1):
            if number % SHOTS_A_SETUP == 0:
                setup_id = draft.add(setup.entry).id
                draft.add(replace(setup.sights[0].raw, setup=setup_id))
            read = {"hz": chance.uniform(0, math.tau), "slope_distance": chance.uniform(5, 300)}
            record = draft.add(replace(shot.raw, setup=setup_id, target=f"{1000 + number}", **read))
            draft.copied[record.number] = Evidence(evidence.wire, evidence.seen)
        job.preview(draft)
        job.commit(draft)
        demo.field.remember(None)
    return path


def as_real_job(source: Path, path: Path) -> list[str]:
    """Opened with typed readings, so that no simulator is loaded."""
    copy = str(shutil.copy(source, path))
    return [*FIELDLOG, "open", copy, "--instrument", "manual", "--port", "none"]


def start(folder: Path) -> None:
    with closing(open_demo(folder / "day", instant=True)) as demo:
        work_day(demo)
    plain = job_of(1000, folder / "plain", on_grid=False)
    commands = {
        "An empty Textual app": lambda: [sys.executable, "-c", EMPTY_APP],
        "1,000 shots": lambda: as_real_job(plain, folder / "copy"),
        "The demo's day, with a map grid, stars and adjustments": lambda: as_real_job(
            folder / "day", folder / "copy"
        ),
    }
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in commands}
    for _ in range(RUNS):
        for name, command in commands.items():
            with closing(Terminal(command())) as terminal:
                drawn = terminal.wait_for(b"Home")
                times[name].append(
                    (drawn, terminal.wait_for(READY) if "Textual" not in name else drawn)
                )
    medians = {
        name: [*map(statistics.median, zip(*runs, strict=True))] for name, runs in times.items()
    }
    empty = min(drawn for drawn, _ in medians.values())
    for name, (drawn, ready) in medians.items():
        print(
            f"Start. {name}: drawn in {drawn:.2f} s, {drawn / empty:.2f} times; "
            f"reduced and connected in {ready:.2f} s, {ready / empty:.2f} times"
        )


async def _shot_times(path: Path) -> list[float]:
    from textual import events

    demo = open_demo(path, instant=True)
    replied, times, take = [0.0], list[float](), demo.field.take

    def timed_take(target):
        time.sleep(0.1)  # No instrument is faster.
        raw = take(target)
        replied[0] = time.perf_counter()
        return raw

    demo.field.take, demo.field.check_due = timed_take, False
    async with at_the_keyboard(lambda app: app.app_state.take_demo(demo)) as operator:
        await operator.press("5")
        screen = operator.app.screen
        for _ in range(300):
            count, painted = len(demo.field.job.records), asyncio.Event()
            operator.app.post_message(events.Key("enter", None))
            while len(demo.field.job.records) == count or screen._is_busy:
                await asyncio.sleep(0.0005)
            screen.call_after_refresh(painted.set)
            await painted.wait()
            times.append(time.perf_counter() - replied[0])
            await asyncio.sleep(0.02)
    return times


def shot(folder: Path) -> None:
    for shots in (100, MANY):
        path = Path(shutil.copy(job_of(shots, folder / f"{shots}"), folder / "copy"))
        times = statistics.quantiles(asyncio.run(_shot_times(path)), n=100)
        print(
            f"Reply to committed and on screen, at {shots:,} shots: "
            f"median {times[49] * 1000:.0f} ms, 99 in 100 under {times[98] * 1000:.0f} ms"
        )


def large(folder: Path) -> None:
    # In another process, so that this one's memory is not counted with its children's.
    subprocess.run(
        [sys.executable, "-m", "benchmarks.field", "--make", str(folder / f"{MANY}")], check=True
    )
    terminal = Terminal(as_real_job(folder / f"{MANY}", folder / "copy"))
    opened = terminal.wait_for(READY)
    waits = {
        "journal": terminal.press(b"j", b"entry "),
        "a page of it": terminal.press(b"\x1b[5~", b"detail"),
    }
    terminal.press(b"\x1b", b"Home")
    waits |= {
        "plan": terminal.press(b"p", b"arrows"),
        "zoom": terminal.press(b"+", b"N\xe2\x86\x91"),
    }
    print(f"Open {MANY:,} shots: {opened:.1f} s, {terminal.close():.0f} MB")
    print("  " + ", ".join(f"{name} {wait * 1000:.0f} ms" for name, wait in waits.items()))
    with closing(sqlite3.connect(folder / "copy")) as db:
        (first,) = db.execute("SELECT min(id) FROM setups").fetchone()
    change = ["--setup", str(first), "--instrument-height", "1.6", "--reason", "test"]
    seconds, memory = whole_process([*FIELDLOG, "amend", str(folder / "copy"), *change])
    print(f"Open it and correct its first setup, by `amend`: {seconds:.1f} s, {memory:.0f} MB")


def gsi(folder: Path) -> None:
    chance, lines = random.Random(2), []
    for number in range(MANY):
        if number % SHOTS_A_SETUP == 0:
            lines.append(
                f"*110001+{f'S{number}':0>16} 84..10+{number:016} "
                f"85..10+{2_000_000:016} 86..10+{50_000:016} 88..10+{1500:016} "
            )
        hz, zenith = chance.randrange(40_000_000), chance.randrange(9_500_000, 10_500_000)
        slope = chance.randrange(5000, 300_000)
        lines.append(
            f"*110002+{number + 1:016} 21.322+{hz:016} "
            f"22.322+{zenith:016} 31..00+{slope:016} 87..10+{1800:016} "
        )
    (folder / "many.gsi").write_text("\r\n".join(lines), encoding="ascii")
    ours, theirs = list[tuple[float, float]](), list[float]()
    their_python = os.environ.get("TOTALOPENSTATION_PYTHON") or (
        importlib.util.find_spec("totalopenstation") and sys.executable
    )
    for run in range(5):
        job, file = str(folder / f"gsi{run}"), str(folder / "many.gsi")
        whole_process([*FIELDLOG, "new", job])
        ours.append(whole_process([*FIELDLOG, "import", job, file]))
        if their_python:
            theirs.append(whole_process([their_python, "-c", THEIR_PARSE, file])[0])
    (seconds, memory), against = sorted(ours)[2], ""
    if theirs:
        median = sorted(theirs)[2]
        against = f"; totalopenstation's parse {median:.2f} s; {seconds / median:.2f} times"
    print(f"Import {MANY:,} GSI shots: {seconds:.2f} s, {memory:.0f} MB{against}")


def idle(folder: Path) -> None:
    """On the survey screen, which with GSI also listens for the record key."""
    for name in ("geocom", "gsi"):
        path = shutil.copy(job_of(100, folder / "100"), folder / "copy")
        with serve_tcp(make_simulator(name, sample_world(), instant=True)) as server:
            terminal = Terminal(
                [*FIELDLOG, "open", str(path), "--instrument", name, "--port", server.port]
            )
            terminal.wait_for(b"Connected")
            terminal.press(b"5", b"Angles only")

            def used(pid: int = terminal.process.pid) -> float:
                fields = Path(f"/proc/{pid}/stat").read_text(encoding="ascii").split()
                return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

            time.sleep(2)
            before = used()
            time.sleep(20)
            print(f"Idle, connected by {name}: {(used() - before) / 20:.1%} of a core")
            terminal.close()


PARTS: dict[str, Callable[[Path], None]] = {
    "large": large,
    "gsi": gsi,
    "start": start,
    "idle": idle,
    "shot": shot,
}

if __name__ == "__main__":
    if sys.argv[1:2] == ["--make"]:
        job_of(MANY, Path(sys.argv[2]))
        sys.exit()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["FIELDLOG_HOME"] = scratch
        for package in ("fieldlog", "drivers", "simulators"):
            compileall.compile_dir(package, quiet=1)  # As an installation does.
        for part in sys.argv[1:] or PARTS:
            PARTS[part](Path(scratch))
