"""Choosing an instrument and its port."""

from drivers import INSTRUMENTS, list_ports
from fieldlog.errors import InputError
from fieldlog.job.entries import Connection
from fieldlog.reports.describing import instrument
from fieldlog.tui.dialogs import Choice
from fieldlog.tui.form import Answers, Form, Question
from fieldlog.tui.job_frame import JobFrame


async def choose_instrument(screen: JobFrame, *, levels: bool = False) -> None:
    last = screen.results.connection
    kinds = sorted(
        (kind for kind in INSTRUMENTS.values() if kind.is_level or not levels),
        key=lambda kind: not (last and last.instrument == kind.name),
    )
    name = await screen.visit(Choice("Instrument", [(kind.title, kind.name) for kind in kinds]))
    if name and screen.desk.demo:
        screen.desk.demo.connect(name)
    elif name:
        await connect(screen, Connection(instrument=name))


async def connect(screen: JobFrame, wanted: Connection) -> None:
    field = screen.field
    if not wanted.port and not INSTRUMENTS[wanted.instrument].typed:
        if (asked := await _ask_port(screen, wanted.instrument)) is None:
            return
        wanted = asked
    try:
        connection = await screen.wait_for(
            f"Calling the instrument on {wanted.port}",
            lambda: field.connect(wanted.instrument, wanted.port, wanted.baud),
        )
    finally:
        field.flush()
    if field.is_typed:
        screen.say("Each routine will ask you to type its readings.", "good")
    else:
        screen.say(f"Connected to {instrument(connection)}.", "good")


async def _ask_port(screen: JobFrame, name: str) -> Connection | None:
    last = screen.results.connection
    last = last if last and last.instrument == name else None
    ports = {port.device: f"{port.device}  {port.description}" for port in list_ports()}
    if last and last.port:
        ports = (
            {last.port: ""} | ports | {last.port: f"{ports.get(last.port, last.port)}  (last used)"}
        )
    port: str | None = ""
    if ports:
        options = [(title, device) for device, title in ports.items()]
        port = await screen.visit(Choice("Port", [*options, ("Another, to be typed", "")]))
    if port is None:
        return None
    baud = (last.baud if last else None) or INSTRUMENTS[name].line.baud
    asked = [
        Question("port", "Port", port, hint="Such as COM3, /dev/ttyUSB0 or socket://HOST:PORT."),
        Question("baud", "Baud rate", str(baud), _baud, hint="As it is set on the instrument."),
    ]
    intro = "" if ports else "No serial port was found. Plug in the cable, or type a port."

    def accept(answers: Answers) -> Connection:
        return Connection(instrument=name, **answers)

    return await screen.visit(Form(INSTRUMENTS[name].title, asked, accept, intro))


def _baud(text: str) -> int:
    if not (text.strip().isdecimal() and 0 < int(text) <= 4_000_000):
        raise InputError(f"'{text}' is not a baud rate.", "Type one such as 9600 or 19200.")
    return int(text)
