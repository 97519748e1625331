"""Plant small faults in the source, one at a time, and list those that no test notices.

    python -m tests.mutate record                  # which tests reach each line; do this first
    python -m tests.mutate run fieldlog/geodesy --sample 100 > first.tsv
    python -m tests.mutate record tests/geodesy/test_new.py     # add to the record
    python -m tests.mutate run fieldlog/geodesy --survivors-of first.tsv

Each fault is planted in the memory of a forked process, so no file is changed, and POSIX is needed.
The record is by line number: make it again when the source changes.
Code that runs only at import shows as uncovered, and a survivor's row says how many of the tests
that reach it fitted the budget.
"""

import argparse
import gc
import importlib
import json
import os
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import coverage
import pytest

from tests.mutants import mutants_of

# The frozen job notices any change, but cannot say which result is right.
FROZEN_JOB = "test_released_formats.py"
CAUGHT = ("killed", "hung")


class Recorder:
    """A pytest plugin that notes each passing test's processor time and the lines that it runs."""

    def __init__(self):
        self.coverage = coverage.Coverage(data_file=None, source=["fieldlog"])
        self.seconds, self.fixture_seconds = {}, {}

    @pytest.hookimpl(wrapper=True)
    def pytest_fixture_setup(self, fixturedef):
        start = time.process_time()
        value = yield
        if fixturedef.scope != "function":
            self.fixture_seconds[fixturedef.argname] = time.process_time() - start
        return value

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item):
        self.coverage.switch_context(item.nodeid)
        start, failures = time.process_time(), item.session.testsfailed
        shared = sum(self.fixture_seconds.get(name, 0) for name in item.fixturenames)
        outcome = yield
        if item.session.testsfailed == failures:
            self.seconds[item.nodeid] = time.process_time() - start + shared
        return outcome

    def pytest_collection_finish(self):
        self.coverage.start()

    def tests(self):
        self.coverage.stop()
        data = self.coverage.get_data()
        tests = {test: {"seconds": cost, "lines": {}} for test, cost in self.seconds.items()}
        for file in data.measured_files():
            path = os.path.relpath(file)
            for line, contexts in data.contexts_by_lineno(file).items():
                for test in tests.keys() & contexts:
                    tests[test]["lines"].setdefault(path, []).append(line)
        return tests


class Trials:
    """A pytest plugin that collects the tests once, and then forks for each mutant."""

    def __init__(self, mutants, tests, budget_s):
        self.mutants, self.tests, self.budget_s = mutants, tests, budget_s
        self.outcomes, self.killers = Counter(), set()

    def pytest_runtestloop(self, session):
        items = {item.nodeid: item for item in session.items if FROZEN_JOB not in item.nodeid}
        for mutant in self.mutants:
            importlib.import_module(mutant.module)
        gc.collect()
        for mutant in self.mutants:
            covering = self.covering(mutant, items)
            chosen = self.within_budget(mutant, covering)
            outcome, detail = "uncovered", ""
            if chosen:
                outcome, detail = self.trial(mutant, [items[test] for test in chosen])
            if outcome == "killed":
                self.killers.add((mutant.path, detail))
            elif outcome == "survived":
                detail = f"{len(chosen)} of {len(covering)} tests"
            self.outcomes[outcome] += 1
            print(outcome, mutant.label, detail, sep="\t", flush=True)
        return True

    def covering(self, mutant, items):
        return [
            test
            for test, record in self.tests.items()
            if test in items and mutant.is_reached_by(record["lines"].get(mutant.path, ()))
        ]

    def within_budget(self, mutant, tests):
        """Those that have killed a mutant of this file come first, and then the cheapest."""
        seconds = {test: self.tests[test]["seconds"] for test in tests}
        chosen, spent = [], 0.0
        for test in sorted(tests, key=lambda t: ((mutant.path, t) not in self.killers, seconds[t])):
            if not chosen or spent + seconds[test] <= self.budget_s:
                chosen.append(test)
                spent += seconds[test]
        return chosen

    def trial(self, mutant, items):
        """The outcome, and the test that was running last."""
        expected_s = sum(self.tests[item.nodeid]["seconds"] for item in items)
        with tempfile.TemporaryFile("w+", encoding="utf-8", buffering=1) as started:
            if (child := os.fork()) == 0:
                try:
                    os._exit(_run_mutated(mutant, items, started, 2 * expected_s + 3))
                finally:
                    os._exit(2)
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            started.seek(0)
            last = started.read().strip().rpartition("\n")[2]
        return {0: "survived", 1: "killed", 2: "unplanted"}.get(status, "hung"), last


def _run_mutated(mutant, items, started, limit_s):
    """In the forked process. 1 at the first test that fails, and 0 if none does."""
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    signal.setitimer(signal.ITIMER_PROF, limit_s)
    signal.alarm(300)  # For a test that waits, and so uses no processor time.
    mutant.plant()
    gc.freeze()
    for item, following in zip(items, [*items[1:], None], strict=True):
        print(item.nodeid, file=started)
        item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
        if item.session.testsfailed:
            return 1
    return 0


def record(options):
    recorder = Recorder()
    status = pytest.main(["-q", *options.paths], [recorder])
    is_addition = options.paths and options.record.exists()
    earlier = json.loads(options.record.read_bytes()) if is_addition else {}
    options.record.write_text(json.dumps(earlier | recorder.tests()), encoding="utf-8")
    return status


def run(options):
    paths = map(Path, options.paths or ["fieldlog"])
    files = [file for path in paths for file in sorted(path.rglob("*.py")) or [path]]
    mutants = [mutant for file in files for mutant in mutants_of(file)]
    if options.survivors_of:
        rows = (row.split("\t") for row in options.survivors_of.read_text("utf-8").splitlines())
        labels = {"\t".join(row[1:-1]) for row in rows if row[0] not in CAUGHT}
        mutants = [mutant for mutant in mutants if mutant.label in labels]
    if options.sample and options.sample < len(mutants):
        drawn = random.Random(options.seed).sample(range(len(mutants)), options.sample)
        mutants = [mutants[index] for index in sorted(drawn)]
    trials = Trials(mutants, json.loads(options.record.read_bytes()), options.budget)
    with tempfile.TemporaryDirectory() as scratch:
        quiet = ["-qq", "-s", "--tb=no", "-p", "no:cacheprovider", f"--basetemp={scratch}/tests"]
        status = pytest.main(quiet, [trials])
    print(f"{len(mutants)} mutants: {dict(trials.outcomes)}", file=sys.stderr)
    return status


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("action", choices=["record", "run"])
    parser.add_argument("paths", nargs="*", help="tests to record, or source to mutate")
    parser.add_argument("--record", type=Path, default=Path(".mutation-record.json"))
    parser.add_argument("--budget", type=float, default=5.0, help="seconds of tests a mutant")
    parser.add_argument("--sample", type=int, help="try only so many mutants")
    parser.add_argument("--seed", type=int, default=0, help="of the sample")
    parser.add_argument("--survivors-of", type=Path, help="the output of an earlier run")
    options = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Threads do not outlive a fork.
    return {"record": record, "run": run}[options.action](options)


if __name__ == "__main__":
    sys.exit(main())
