"""The Sun blinds, and burns out a distance meter: nothing points near it without a filter."""

import math
from datetime import datetime

from fieldlog.errors import FieldlogError
from fieldlog.geodesy.polar import face_one_zenith, to_face_one
from fieldlog.journal.entries import Meridian
from fieldlog.reduction.readings import mean_sight
from fieldlog.reduction.results import Results
from fieldlog.sky.types import Site

_NEAR = math.radians(8)


class FilterNeededError(FieldlogError):
    def __init__(self) -> None:
        super().__init__(
            "The telescope will point near the Sun, which blinds, and burns out a distance meter.",
            "Fit a solar filter over the objective first.",
        )


def north_on_circle(results: Results) -> tuple[Site, float] | None:
    """Where the instrument is, and what turns its readings into azimuths, if that can be known."""
    if (setup := results.state.current_setup) is None:
        return None
    site, convergence = None, 0.0
    for task in reversed(results.tasks.values()):
        if isinstance(meridian := task.entry, Meridian) and meridian.station == setup.entry.station:
            site, convergence = (
                Site(meridian.latitude, meridian.longitude, meridian.height),
                meridian.convergence,
            )
            marks = [s for s in task.sights if s.setup is setup and s.entry.role != "sky"]
            azimuth = task.azimuth.solution.azimuth if task.azimuth else None
            if marks and azimuth is not None:
                return site, azimuth - (mean_sight(marks).direction or 0.0)
            break
    if site is None and (grid := results.scale_model.grid) and setup.position:
        try:
            site, convergence = (
                Site(*grid.to_geographic(setup.position)),
                grid.convergence(setup.position),
            )
        except FieldlogError:
            return None
    return (
        None
        if site is None or setup.orientation is None
        else (site, setup.orientation + convergence)
    )


def ends_near_sun(hz: float, zenith: float, time: datetime, results: Results) -> bool:
    if (known := north_on_circle(results)) is None:
        return False
    from fieldlog.sky.visibility import angle_to_sun

    site, zero = known
    azimuth, altitude = to_face_one(hz, zenith) + zero, math.pi / 2 - face_one_zenith(zenith)
    return angle_to_sun(azimuth, altitude, time, site) < _NEAR
