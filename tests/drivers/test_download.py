"""Downloading an instrument's memory."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivers import (
    CancelledError,
    DownloadError,
    LineSettings,
    LinkError,
    SilenceError,
    receive_file,
)
from drivers.makes import DRIVERS
from simulators import SIMULATORS, InProcessPort, make_simulator, sample_world

FILE = b"".join(b"11%04d+%08d 21.322+03496940 \r\n" % (n, n) for n in range(60))


def download(name, *faults, data=FILE, handshake=True, **options):
    simulator = make_simulator(name, sample_world(), instant=True)
    for fault in faults:
        simulator.inject(fault)
    simulator.send_memory(data, handshake)
    options = {"instrument": name, "quiet": 0.15, "first_wait": 0.15} | options
    return receive_file(InProcessPort(simulator), LineSettings(9600), **options)


@pytest.mark.parametrize("handshake", [True, False])
@pytest.mark.parametrize("name", SIMULATORS)
def test_the_file_arrives_whole(name, handshake):
    counts = []
    received = download(name, handshake=handshake, progress=counts.append)
    assert received == (b"\x02\r\n" + FILE + b"\x0300000\r\n" if name == "sokkia" else FILE)
    assert counts[-1] >= len(FILE)


@pytest.mark.parametrize("fault", ["garbled-reply", "split-reply", "noise"])
def test_topcon_blocks_survive_a_poor_line(fault):
    assert download("topcon", fault) == FILE


def test_a_block_sent_twice_is_kept_once():
    assert download("topcon", "doubled-reply", handshake=False) == FILE


def test_topcon_blocks_are_known_without_being_named():
    assert download("topcon", instrument=None) == FILE


def test_a_damaged_block_that_is_not_repeated_is_reported_with_the_rest():
    with pytest.raises(DownloadError, match="damaged") as caught:
        download("topcon", "garbled-reply", handshake=False)
    assert caught.value.received[128:] == FILE[128:]


def test_flow_control_is_not_part_of_the_file():
    assert download("nikon", data=b"\x11CO,a\x13\x11b\r\n\x04") == b"CO,ab\r\n"


def test_a_pulled_cable_keeps_what_came():
    with pytest.raises(LinkError) as caught:
        download("nikon", "cable-pulled")
    assert caught.value.received == FILE[: len(FILE) * 3 // 4]


def test_a_cancel_keeps_what_came():
    counts = []
    with pytest.raises(CancelledError) as caught:
        download("gsi", progress=counts.append, cancelled=lambda: len(counts) == 2)
    assert caught.value.received == FILE[: counts[-1]]


def test_silence_and_excess_are_errors():
    with pytest.raises(SilenceError, match="sent nothing"):
        download("nikon", data=b"\x00")
    with pytest.raises(DownloadError, match="larger than 100 bytes"):
        download("gsi", limit=100)


@pytest.mark.parametrize("name", DRIVERS)
@given(st.lists(st.binary(max_size=40), max_size=5))
def test_any_bytes_are_taken_and_none_invented(name, chunks):
    stream = DRIVERS[name].framing()
    for chunk in chunks:
        stream.feed(chunk)
    assert len(stream.received) <= sum(map(len, chunks))


def test_a_stray_eot_does_not_end_the_file():
    data = b"CO,a\x04b\r\nCO,c\r\n"
    assert download("nikon", data=data) == data


@pytest.mark.parametrize(
    ("name", "data"), [("gsi", FILE[:-9]), ("sokkia", b"\x02\r\n00NMSDR33\r\n")]
)
def test_a_file_that_stops_short_is_not_taken_for_whole(name, data):
    sender = make_simulator("nikon", sample_world(), instant=True)  # It adds no framing.
    sender.send_memory(data)
    with pytest.raises(DownloadError, match="before its end") as caught:
        receive_file(InProcessPort(sender), LineSettings(9600), instrument=name, quiet=0.1)
    assert caught.value.received == data
