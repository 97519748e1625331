"""The simulators by name, and a ready-made world to try them in."""

from collections.abc import Callable

from simulators.dialects.geocom import GeoCom
from simulators.dialects.gsi import Gsi
from simulators.dialects.gsi_level import GsiLevel
from simulators.dialects.nikon import Nikon
from simulators.dialects.sokkia import Sokkia
from simulators.dialects.topcon import Topcon
from simulators.memory import as_gsi_lines, as_sdr, as_text, as_topcon_blocks
from simulators.simulator import Dialect, Simulator
from simulators.station import Settings, Station
from simulators.world import World
from simulators.world.geometry import Position

_DIALECTS: dict[str, Callable[[Station], Dialect]] = {
    "geocom": GeoCom,
    "gsi": Gsi,
    "topcon": Topcon,
    "sokkia": Sokkia,
    "nikon": Nikon,
    "gsi-level": GsiLevel,
}
_FRAMINGS = {
    "gsi": as_gsi_lines,
    "gsi-level": as_gsi_lines,
    "topcon": as_topcon_blocks,
    "sokkia": as_sdr,
}
_THEODOLITES = ("gsi", "sokkia", "topcon")
SIMULATORS: tuple[str, ...] = tuple(_DIALECTS)


def make_simulator(
    name: str,
    world: World,
    *,
    instant: bool = False,
    motor: bool = True,
    old_model: bool = False,
    prism_constant: float = 0.0,
    ppm: float = 0.0,
    edm: bool = True,
    line: str | None = None,
) -> Simulator:
    """An instrument on the world's tripod, with this absolute constant and ppm keyed in."""
    if name not in _DIALECTS:
        raise ValueError(f"There is no simulator called {name}. Choose {', '.join(SIMULATORS)}.")
    if not edm and name not in _THEODOLITES:
        raise ValueError(f"There is no {name} theodolite. Choose {', '.join(_THEODOLITES)}.")
    settings = Settings(prism_constant=prism_constant, ppm=ppm)
    station = Station(world, settings, motor, old_model, edm)
    return Simulator(
        station,
        _DIALECTS[name](station),
        instant=instant,
        framing=_FRAMINGS.get(name, as_text),
        line=line,
    )


def sample_world(seed: int = 0) -> World:
    """Set up, a staff at 30 m, and aimed at a prism at 50 m whose holder follows the motor."""
    world = World(seed, holder_follows=True)
    world.set_up(Position(1000.0, 2000.0, 100.0), instrument_height=1.5)
    world.place_prism(Position(1030.0, 2040.0, 102.0))
    world.aim_at_prism()
    world.place_staff(Position(1018.0, 2024.0, 100.25))
    return world
