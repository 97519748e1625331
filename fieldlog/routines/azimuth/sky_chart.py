"""The sky as a map: the zenith in the middle, the horizon around it, and north up."""

import math
from datetime import datetime
from itertools import pairwise

from fieldlog.documents.drawing import Drawing, Line, Mark
from fieldlog.geodesy.polar import Position, polar_point
from fieldlog.sky.types import Site
from fieldlog.sky.visibility import what_is_up

_ZENITH = Position(0.0, 0.0)
_BRIGHTEST = 9


def sky_chart(site: Site, time: datetime, chosen: str | None) -> Drawing:
    rim = [polar_point(_ZENITH, step * math.tau / 32, 90) for step in range(33)]
    up = sorted(what_is_up(site, time), key=lambda body: (body.body != chosen, body.magnitude))
    marks = [
        Mark(
            body.body,
            polar_point(_ZENITH, body.azimuth, 90 - math.degrees(body.altitude)),
            "target" if body.body == chosen else "point",
        )
        for body in up[:_BRIGHTEST]
    ]
    marks += [Mark(name, place, "pole") for name, place in zip("NESW", rim[:32:8], strict=True)]
    return Drawing(marks, [Line(start, end, "backsight") for start, end in pairwise(rim)])
