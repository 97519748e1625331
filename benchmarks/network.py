"""Whole-process time and memory of `fieldlog adjust FILE --json`, beside gama-local if on PATH.

Give numbers of points, for synthetic networks, or gama-local files:

    python benchmarks/network.py 1000 3000 10000 site.gkf
"""

import argparse
import math
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

_Cell = tuple[int, int]
_NEIGHBOURS = ((1, 0), (0, 1), (1, 1), (-1, 0), (0, -1), (-1, -1))


def synthetic_network(count: int) -> Iterator[str]:
    """A shuffled lattice of 200 m triangles, 1 point in 50 fixed, every side observed both ways."""
    rng, width = random.Random(count), math.isqrt(count)
    cells = [divmod(number, width) for number in range(count)]
    rng.shuffle(cells)
    truth = {c: complex(*(200 * i + rng.uniform(-60, 60) for i in c)) for c in cells}
    names = {cell: f"P{number}" for number, cell in enumerate(cells)}
    yield '<gama-local xmlns="http://www.gnu.org/software/gama/gama-local"><network>'
    yield '<points-observations direction-stdev="5" distance-stdev="2.5">'
    for number, cell in enumerate(cells):
        role, error = ("fix", 0.0) if number < max(2, count // 50) else ("adj", 0.05)
        x, y = rng.gauss(truth[cell].real, error), rng.gauss(truth[cell].imag, error)
        yield f'<point id="{names[cell]}" x="{x:.4f}" y="{y:.4f}" {role}="xy"/>'
    for cell in cells:
        yield f'<obs from="{names[cell]}">'
        yield from _sights(cell, truth, names, rng)
        yield "</obs>"
    yield "</points-observations></network></gama-local>"


def _sights(
    cell: _Cell, truth: dict[_Cell, complex], names: dict[_Cell, str], rng: random.Random
) -> Iterator[str]:
    zero = rng.uniform(0, 400)
    for other in ((cell[0] + up, cell[1] + right) for up, right in _NEIGHBOURS):
        if other in truth:
            side = truth[other] - truth[cell]
            gon = rng.gauss(math.atan2(side.imag, side.real) / math.tau * 400 - zero, 0.0005)
            yield f'<direction to="{names[other]}" val="{gon % 400:.5f}"/>'
            yield f'<distance to="{names[other]}" val="{rng.gauss(abs(side), 0.0025):.4f}"/>'


def measure(command: list[str]) -> str:
    started, memory = time.perf_counter(), ""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        if sys.platform != "win32":
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            memory = f"{usage.ru_maxrss / (2**20 if sys.platform == 'darwin' else 2**10):7.0f} MB"
    failed = f"  failed with status {process.returncode}" if process.returncode else ""
    return f"{time.perf_counter() - started:7.2f} s{memory}{failed}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*", default=["1000", "3000", "10000"])
    parser.add_argument("--no-gama", action="store_true", help="it needs over 12 GB for 10,000")
    arguments = parser.parse_args()
    gama = None if arguments.no_gama else shutil.which("gama-local")
    with tempfile.TemporaryDirectory() as folder:
        for network in arguments.networks:
            path = Path(folder, "network.gkf") if network.isdigit() else Path(network)
            if network.isdigit():
                path.write_text("\n".join(synthetic_network(int(network))), encoding="utf-8")
            ours = [sys.executable, "-m", "fieldlog", "adjust", str(path), "--json"]
            print(f"{network:>12}  fieldlog  {measure(ours)}", flush=True)
            if gama:
                theirs = [gama, str(path), "--algorithm", "envelope", "--cov-band", "0"]
                theirs += ["--xml", str(Path(folder, "result.xml"))]
                print(f"{network:>12}  gama-local{measure(theirs)}", flush=True)


if __name__ == "__main__":
    main()
