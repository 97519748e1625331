"""Designed alignments. Like those in `entries`, these types are the job file's format."""

from msgspec import Struct

from fieldlog.geodesy.path_elements import Element
from fieldlog.geodesy.paths import Path
from fieldlog.geodesy.polar import Position
from fieldlog.geodesy.profile import Profile, Pvi
from fieldlog.job.entry import Sourced


class PlanElement(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A line, arc or clothoid from its start. Curvature is positive to the right."""

    east: float
    north: float
    bearing: float
    length: float
    start_curvature: float = 0.0
    end_curvature: float = 0.0


class ProfilePoint(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A PVI, with the level lengths of its parabola or the radius of its circle, if any."""

    chainage: float
    height: float
    length_in: float = 0.0
    length_out: float = 0.0
    radius: float = 0.0


class Alignment(Sourced, frozen=True, kw_only=True, tag="alignment"):
    name: str
    start_chainage: float = 0.0
    elements: tuple[PlanElement, ...]
    profile: tuple[ProfilePoint, ...] = ()


def element_of(e: PlanElement) -> Element:
    start = Position(e.east, e.north)
    return Element(start, e.bearing, e.length, e.start_curvature, e.end_curvature)


def path_of(alignment: Alignment) -> Path:
    pvis = tuple(
        Pvi(p.chainage, p.height, p.length_in, p.length_out, p.radius) for p in alignment.profile
    )
    elements = tuple(map(element_of, alignment.elements))
    return Path(alignment.start_chainage, elements, Profile(pvis) if pvis else None)
