import threading
from pathlib import Path

import pytest

from fieldlog.errors import InputError
from fieldlog.field.download import download
from fieldlog.journal.entries import Connection
from simulators import InProcessPort, make_simulator, sample_world

MEMORY = b"110001+00000001 81..00+00001000 82..00+00002000 \r\n" * 40


def receive(cancelled=lambda: False, progress=lambda _: None):
    simulator = make_simulator("gsi", sample_world(), instant=True)
    threading.Timer(0.1, simulator.send_memory, [MEMORY]).start()
    link = Connection(instrument="gsi")
    return download(
        link, Path("memory.gsi"), progress, cancelled, port=InProcessPort(simulator), quiet=0.3
    )


def test_the_memory_arrives_whole_and_never_over_a_file():
    assert receive() == len(MEMORY) and Path("memory.gsi").read_bytes() == MEMORY
    with pytest.raises(InputError, match="free name"):
        receive()


def test_what_came_before_a_break_is_kept_under_another_name():
    counts = []
    with pytest.raises(InputError, match=r"memory\.gsi\.part1"):
        receive(lambda: any(counts), counts.append)
    assert (
        MEMORY.startswith(Path("memory.gsi.part1").read_bytes()) and not Path("memory.gsi").exists()
    )
