"""A centreline and its profile, in metres and radians, from an alignment's entry."""

from fieldlog.geodesy.centreline import Centreline
from fieldlog.geodesy.centreline_elements import Element
from fieldlog.geodesy.polar import Position
from fieldlog.geodesy.profile import Profile, Pvi
from fieldlog.journal.entries import Alignment, PlanElement


def element_of(e: PlanElement) -> Element:
    start = Position(e.east, e.north)
    return Element(start, e.bearing, e.length, e.start_curvature, e.end_curvature)


def centreline_of(alignment: Alignment) -> Centreline:
    pvis = tuple(
        Pvi(p.chainage, p.height, p.length_in, p.length_out, p.radius) for p in alignment.profile
    )
    elements = tuple(map(element_of, alignment.elements))
    return Centreline(alignment.start_chainage, elements, Profile(pvis) if pvis else None)
