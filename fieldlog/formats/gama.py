"""Networks in the XML of GNU Gama's gama-local."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from fieldlog.adjustment.errors import listed
from fieldlog.adjustment.network import DISTANCES, Kind, Network, Node, Observation, Role, Sigmas
from fieldlog.errors import InputError, StorageError
from fieldlog.formats.gama_elements import children
from fieldlog.formats.xml_source import choice, finite, number_of, shown, text_of
from fieldlog.geodesy.angles import ARCSECOND, GON, normalise
from fieldlog.geodesy.polar import face_one_zenith

CENTESIMAL_SECOND = GON / 10_000
ELEMENTS: dict[str, Kind] = {
    "direction": "direction",
    "angle": "angle",
    "azimuth": "bearing",
    "distance": "horizontal_distance",
    "s-distance": "slope_distance",
    "z-angle": "zenith",
    "dh": "height_difference",
}
_AXES = ("ne", "sw", "es", "wn", "en", "nw", "se", "ws")
_DEGREES = re.compile(r"([+-]?)(\d+)-(\d+)-(\d+\.?\d*)")


@dataclass(frozen=True)
class GamaFile:
    network: Network
    description: str
    sigmas: Sigmas


def is_gama(opening: bytes) -> bool:
    """Told from the first few thousand bytes, in UTF-8, UTF-16 or a code page."""
    plain = opening.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return plain.startswith(b"<") and b"gama-local" in plain


def read_gama(path: Path) -> GamaFile:
    try:
        return _read(fromstring(path.read_bytes()))
    except OSError as error:
        raise StorageError(f"Cannot read {path}: {error.strerror}.", "Check the name.") from error
    except DefusedXmlException as error:
        raise InputError(f"{path.name} declares XML entities.", "Write them out.") from error
    except (ParseError, LookupError, ValueError) as error:
        raise InputError(f"{path.name} is not sound XML: {error}.", "Correct it there.") from error
    except InputError as error:
        raise InputError(f"{path.name}: {error.cause}", error.remedy) from error


def _read(root: Element) -> GamaFile:
    networks = [element for _, element in children(root, "network")]
    if len(networks) != 1:
        raise InputError(f"There are {len(networks)} <network> elements.", "Give exactly one.")
    parts = list(children(networks[0], "description", "parameters", "points-observations"))
    parameters = next((part for tag, part in parts if tag == "parameters"), Element("parameters"))
    axes = choice(networks[0], "axes-xy", _AXES)
    sense = 1 if choice(networks[0], "angles", ("left-handed", "right-handed"))[0] == "l" else -1
    per_root_km = number_of(parameters, "sigma-apr", 10.0)
    points: dict[str, Element] = {}
    observations: list[Observation] = []
    for body in (part for tag, part in parts if tag == "points-observations"):
        reader = _Reader(body, sense, per_root_km)
        for tag, element in children(body, "point", "obs", "height-differences"):
            if tag == "point":
                # A point may be given in several pieces.
                points.setdefault(text_of(element, "id"), element).attrib.update(element.attrib)
            else:
                observations += reader.read_set(element, len(observations))
    nodes = {name: _node(name, element, axes) for name, element in points.items()}
    if unlisted := [name for o in observations for name in o.names if name not in nodes]:
        raise InputError(f"There is no <point> for {listed(unlisted)}.", "Add it, with fix or adj.")
    description = " ".join(" ".join(p.text or "" for t, p in parts if t == "description").split())
    scaled = choice(parameters, "sigma-act", ("aposteriori", "apriori")) == "aposteriori"
    network = Network(list(nodes.values()), observations)
    return GamaFile(network, description, "aposteriori" if scaled else "apriori")


@dataclass(frozen=True)
class _Reader:
    """`defaults` holds the default sigmas. `sense` is -1 if angles run anticlockwise."""

    defaults: Element
    sense: int
    per_root_km: float

    def read_set(self, parent: Element, number: int) -> Iterator[Observation]:
        inherited = {key: parent.attrib[key] for key in ("from", "from_dh") if key in parent.attrib}
        for tag, element in children(parent, *ELEMENTS):
            element.attrib = inherited | element.attrib
            kind, station = ELEMENTS[tag], text_of(element, "from")
            value, sigma = self._measure(kind, element)
            target = text_of(element, "fs" if kind == "angle" else "to")
            backsight = text_of(element, "bs") if kind == "angle" else None
            o = Observation(kind, station, target, value, sigma, number, backsight)
            if kind in ("zenith", "slope_distance"):
                above = number_of(element, "from_dh", 0.0), number_of(element, "to_dh", 0.0)
                o = o._replace(instrument_height=above[0], target_height=above[1])
            yield o

    def _measure(self, kind: Kind, element: Element) -> tuple[float, float]:
        if kind in DISTANCES or kind == "height_difference":
            value = number_of(element, "val")
            if kind in DISTANCES and value <= 0:
                raise InputError(f"{shown(element)} is not above zero.", "Correct it.")
            if "stdev" in element.attrib:
                return value, number_of(element, "stdev") / 1000
            if kind in DISTANCES:
                return value, self._distance_sigma(element, value) / 1000
            return value, self.per_root_km * math.sqrt(max(number_of(element, "dist"), 0)) / 1000
        # The unit of a sigma follows the way that its own angle is written.
        if match := _DEGREES.fullmatch(text_of(element, "val")):
            seconds = float(match[2]) * 3600 + float(match[3]) * 60 + float(match[4])
            value, unit = seconds * ARCSECOND * (-1 if match[1] == "-" else 1), ARCSECOND
        else:
            value, unit = number_of(element, "val") * GON, CENTESIMAL_SECOND
        if "stdev" in element.attrib:
            sigma = number_of(element, "stdev")
        else:
            name = {"zenith": "zenith-angle", "bearing": "azimuth"}.get(kind, kind) + "-stdev"
            sigma = self._default(element, name)[0]
        value = face_one_zenith(value) if kind == "zenith" else normalise(self.sense * value)
        return value, sigma * unit

    def _distance_sigma(self, element: Element, distance: float) -> float:
        given = self._default(element, "distance-stdev")
        constant, per_km, power, *_ = given + [0.0, 0.0, 1.0][len(given) :]
        return constant + per_km * math.pow(distance / 1000, min(max(power, 0), 9))

    def _default(self, element: Element, name: str) -> list[float]:
        if not (words := self.defaults.get(name, "").split()):
            raise InputError(f"{shown(element)} has no stdev.", f"Give one, or a default {name}.")
        return [finite(word, self.defaults, name) for word in words]


def _node(name: str, element: Element, axes: str) -> Node:
    x, y, z = (number_of(element, axis) if axis in element.attrib else None for axis in "xyz")
    if (x is None) != (y is None):
        raise InputError(f"The point {name} has only one of x and y.", "Give both, or neither.")
    node = Node(name, None, None, z, _role(element, "xy", x), _role(element, "z", z))
    if x is None or y is None:
        return node
    toward = {axes[0]: x, axes[1]: y}
    east, north = (toward[on] if on in toward else -toward[off] for on, off in ("ew", "ns"))
    return replace(node, east=east, north=north)


def _role(element: Element, axes: str, given: float | None) -> Role:
    fix, adj = (element.get(name, "").strip() for name in ("fix", "adj"))
    if not {fix.lower(), adj.lower()} <= {"", "xy", "z", "xyz"}:
        raise InputError(f"{shown(element)} cannot be read.", "fix and adj take xy, z or xyz.")
    if axes in fix.lower():
        if given is None:
            raise InputError(f"{shown(element)} is fixed with no {axes}.", "Give the value.")
        return "fixed"
    return "datum" if axes.upper() in adj else "free" if axes in adj.lower() else "unused"
