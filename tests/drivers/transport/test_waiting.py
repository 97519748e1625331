"""Waiting costs no wake-ups, and ends at once on a cancel, on every kind of port."""

import math
import queue
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from drivers import CancelledError, LineSettings, open_station
from drivers.transport.ports import named_port
from drivers.transport.serial_port import SerialPort
from simulators import InProcessPort, make_simulator, sample_world, serve_pty, serve_tcp

needs_pty = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no ptys")


class Watched:
    def __init__(self, port):
        self.port, self.waits, self.waiting = port, [], threading.Event()

    def __getattr__(self, name):
        return getattr(self.port, name)

    def receive(self, seconds):
        if seconds:
            self.waits.append(seconds)
            self.waiting.set()
        return self.port.receive(seconds)


@pytest.fixture(params=[None, serve_tcp, pytest.param(serve_pty, marks=needs_pty)])
def rig(request):
    simulator = make_simulator("gsi", sample_world(), instant=True)
    with ExitStack() as stack:
        port = InProcessPort(simulator)
        if request.param:
            server = stack.enter_context(request.param(simulator))
            port = named_port(server.port, LineSettings(9600))
        watched = Watched(port)
        worker = stack.enter_context(ThreadPoolExecutor(1))
        station = stack.enter_context(open_station("gsi", watched))
        station.identify()
        watched.waits.clear()
        watched.waiting.clear()
        yield simulator, watched, station, worker


def test_a_quiet_spell_is_one_wait(rig):
    _, port, station, worker = rig
    assert worker.submit(station.wait_for_record, 0.3).result(20) is None
    assert len(port.waits) <= 2


@pytest.mark.parametrize("stop", ["cancel", "close"])
def test_an_endless_wait_can_be_stopped(rig, stop):
    _, port, station, worker = rig
    heard = worker.submit(station.wait_for_record, math.inf)
    assert port.waiting.wait(20)
    getattr(station, stop)()
    assert isinstance(heard.exception(20), CancelledError)


def test_a_record_ends_an_endless_wait(rig):
    simulator, port, station, worker = rig
    heard = worker.submit(station.wait_for_record, math.inf)
    assert port.waiting.wait(20)
    simulator.press_record("A")
    assert heard.result(20).name == "A"


class WindowsDevice:
    """As pyserial's COM port: the first `cancel_read` comes too early, and is forgotten."""

    in_waiting = 0

    def __init__(self):
        self.coming, self.reading = queue.SimpleQueue(), threading.Event()
        self.cancels, self.closed_under_a_read = 0, None

    def open(self):
        pass

    def read(self, size):
        self.reading.set()
        found = self.coming.get()
        self.reading.clear()
        if isinstance(found, Exception):
            raise found
        return found

    def cancel_read(self):
        self.cancels += 1
        if self.cancels > 1:
            self.coming.put(b"")

    def close(self):
        self.closed_under_a_read = self.reading.is_set()


def test_a_device_is_not_closed_under_a_read():
    device = WindowsDevice()
    port = SerialPort(lambda: device)
    port.open()
    assert device.reading.wait(20)
    port.close()
    assert device.closed_under_a_read is False


def test_what_came_before_a_failure_is_handed_over():
    device = WindowsDevice()
    device.coming.put(b"last words")
    device.coming.put(OSError("unplugged"))
    port = SerialPort(lambda: device)
    port.open()
    assert port.receive(20) == b"last words"
    with pytest.raises(OSError, match="failed"):
        port.receive(20)
    port.close()
