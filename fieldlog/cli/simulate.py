"""`fieldlog simulate`: a simulated instrument on a port, for fieldlog or any other program."""

import contextlib

import click

from fieldlog.errors import InputError
from simulators import (
    FAULTS,
    SIMULATORS,
    Server,
    Simulator,
    make_simulator,
    sample_world,
    serve_pty,
    serve_tcp,
)


@click.command()
@click.argument("name", type=click.Choice(SIMULATORS))
@click.option("--listen", metavar="HOST:PORT", help="Serve over TCP. Port 0 picks a free one.")
@click.option("--pty", is_flag=True, help="Serve on a pseudo-terminal (not on Windows).")
@click.option("--instant", is_flag=True, help="Answer at once, with no measuring time.")
@click.option(
    "--fault",
    "faults",
    multiple=True,
    metavar="KIND",
    type=click.Choice(FAULTS),
    help=f"Go wrong once, at the first chance: {', '.join(FAULTS)}.",
)
@click.option("--seed", type=int, default=0, help="For the circle's zero and the noise.")
def simulate(
    name: str, listen: str | None, pty: bool, instant: bool, faults: tuple[str, ...], seed: int
) -> None:
    """Run a simulated instrument, aimed at a prism. The first line is the port to open."""
    if (listen is not None) == pty:
        raise click.UsageError("Give either --listen HOST:PORT or --pty.")
    simulator = make_simulator(name, sample_world(seed), instant=instant)
    for fault in faults:
        simulator.inject(fault)
    server = _serve(simulator, listen)
    click.echo(server.port)
    with contextlib.closing(server), contextlib.suppress(KeyboardInterrupt):
        server.serve_forever()


def _serve(simulator: Simulator, listen: str | None) -> Server:
    try:
        if listen is None:
            return serve_pty(simulator)
        host, _, port = listen.rpartition(":")
        if not (port.isdecimal() and int(port) < 65536):
            raise click.UsageError(f"'{listen}' is not HOST:PORT, such as 127.0.0.1:5017.")
        return serve_tcp(simulator, host or "127.0.0.1", int(port))
    except OSError as error:
        raise InputError(
            f"Cannot serve on {listen or 'a pty'}: {error.strerror or error}.",
            "Try --listen 127.0.0.1:0.",
        ) from error
