"""Finding what is on a port, by trying line settings and harmless requests in turn."""

from collections.abc import Callable

from drivers.doctor.diagnosis import Attempt, Diagnosis, Heard, conclude
from drivers.errors import CancelledError, InstrumentError, LinkError
from drivers.instruments import INSTRUMENTS, kind_of
from drivers.transport.line import LineSettings, Parity
from drivers.transport.link import link_to
from drivers.transport.ports import Port
from drivers.transport.probe import PROBES

_BAUDS = (9600, 19200, 4800, 2400, 1200, 38400, 115200)
_FRAMES: tuple[tuple[int, Parity], ...] = ((8, "N"), (7, "E"))
_RARE_FRAMES: tuple[tuple[int, Parity], ...] = ((8, "E"), (7, "O"), (8, "O"))
_PROTOCOLS = ("geocom", "gsi", "topcon", "sokkia", "nikon")
_LONGEST_EXCHANGE = 45
_MOST_ATTEMPTS = 80
_OPENING_SECONDS = 15.0
_TEXT = bytes(range(32, 127)) + b"\r\n\x01\x02\x03\x04\x06\x15"

_Trial = tuple[str, LineSettings]


def diagnose(
    port: str | Callable[[LineSettings], Port],
    instrument: str | None = None,
    *,
    progress: Callable[[Attempt], None] | None = None,
    cancelled: Callable[[], bool] = lambda: False,
    wait: float = 0.8,
) -> Diagnosis:
    """Stops at the first answer. `wait` is the seconds allowed to each of at most 80 attempts."""
    if instrument is not None and kind_of(instrument).is_typed:
        raise InstrumentError(f"A {instrument} instrument has no port.", "Choose another.")
    # The far end of a plain socket keeps its own line settings.
    is_fixed = isinstance(port, str) and port.strip().lower().startswith("socket://")
    queue = _trials(instrument, is_fixed)
    attempts: list[Attempt] = []
    while queue:
        name, line = queue.pop(0)
        try:
            attempt = _attempt(port, name, line, wait, cancelled)
        except CancelledError:
            return conclude(attempts, instrument, was_stopped=True)
        except LinkError as error:
            if not attempts:
                return Diagnosis((), None, None, "", error.cause, error.remedy)
            # Some adapters refuse some settings.
            attempt = Attempt(line, name, "nothing", b"", fault=error.cause)
        attempts.append(attempt)
        if progress:
            progress(attempt)
        if attempt.heard == "an answer":
            break
        if attempt.sounds_like and len(attempts) + len(queue) < _MOST_ATTEMPTS:
            lead = (attempt.sounds_like, line)
            if lead not in [(each.protocol, each.line) for each in attempts]:
                queue = [lead, *(trial for trial in queue if trial != lead)]
    return conclude(attempts, instrument)


def _trials(instrument: str | None, is_fixed: bool) -> list[_Trial]:
    """The chosen make on every line, and the others at their usual settings; or all on most."""
    usual = [(name, INSTRUMENTS[name].line) for name in _PROTOCOLS]
    names = [instrument] if instrument else list(_PROTOCOLS)
    first = [(name, INSTRUMENTS[name].line) for name in names]
    if is_fixed:
        return list(dict.fromkeys(first + usual))

    def on(frames: tuple[tuple[int, Parity], ...]) -> list[_Trial]:
        lines = [LineSettings(baud, *frame) for frame in frames for baud in _BAUDS]
        return [(name, line) for line in lines for name in names]

    rest = usual + on(_RARE_FRAMES) if instrument else []
    return list(dict.fromkeys(first + on(_FRAMES) + rest))


def _attempt(
    port: str | Callable[[LineSettings], Port],
    name: str,
    line: LineSettings,
    wait: float,
    cancelled: Callable[[], bool],
) -> Attempt:
    probe = PROBES[name]
    link = link_to(port if isinstance(port, str) else port(line), line)
    link.also_cancelled = cancelled
    try:
        link.begin_call(_OPENING_SECONDS)
        # Slow lines get longer, in proportion.
        data = link.sound(probe, wait * (1 + line.seconds_for(_LONGEST_EXCHANGE)))
        if b"@W" in data or b"\x15" in data:
            # Refused: the remains of an earlier attempt may have spoilt the request.
            data += link.sound(probe, wait)
        everything = b"".join(each.data for each in link.recorder.take() if each.direction == "in")
    finally:
        link.close()
    if probe.answer.search(data):
        return Attempt(line, name, "an answer", data)
    return _without_answer(name, line, everything[-1024:])


def _without_answer(name: str, line: LineSettings, data: bytes) -> Attempt:
    if not data:
        return Attempt(line, name, "nothing", data)
    if data.strip() == PROBES[name].request.strip():
        return Attempt(line, name, "an echo", data)
    accent = next((each for each in _PROTOCOLS if PROBES[each].accent.search(data)), None)
    is_text = len(data) > 3 and not data.translate(None, _TEXT)
    heard: Heard = "another protocol" if accent or is_text else "noise"
    return Attempt(line, name, heard, data, accent)
