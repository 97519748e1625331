"""Measured altitudes against the almanac's: the one check on the time, the site and the star."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

from fieldlog.errors import InputError
from fieldlog.geodesy.angles import ARCSECOND, format_angle
from fieldlog.sky.almanac import place, star_places
from fieldlog.sky.bodies import SUN
from fieldlog.sky.budget import EARTH_RADIUS
from fieldlog.sky.shots import Shot
from fieldlog.sky.types import Conditions, Place, Site

_ALLOWED = 300 * ARCSECOND  # For an unknown index error, and a body not quite on the level hair.
_SUSPECT = 60 * ARCSECOND
_HORIZON = math.radians(-2)  # Refraction and dip show a body a little below the true horizon.
_ZONE_STEPS = sorted((half / 2 for half in range(-28, 29) if half), key=abs)


def refuse_contradictions(shots: Sequence[Shot], conditions: Conditions, slack: float) -> None:
    """`slack` is the seconds by which the method lets the watch be wrong."""
    wrong = [shot for shot in shots if not _fits(shot, shot.place, conditions, slack)]
    if not wrong:
        return
    shot = wrong[0]
    cause = f"At {shot.time:%Y-%m-%d %H:%M:%S} UTC, {shot.body} "
    if shot.altitude is None:
        cause += "is below the horizon."
    else:
        cause += (
            f"stands at an altitude of {format_angle(shot.place.altitude)}, but the zenith angle "
            f"puts it at {format_angle(shot.altitude)}."
        )
    if len(wrong) <= len(shots) / 2:
        hint = "Other pointings fit, so this one may be misread or mistimed."
    else:
        hint = " ".join(_explanations(shots, conditions, slack))
    raise InputError(
        f"{cause} {hint}".strip(),
        "Check the time zone and the date, the sign of the longitude (east is positive) and of "
        "the latitude, and that it was not the wrong star or limb.",
    )


def misfit_warnings(shots: Sequence[Shot], conditions: Conditions) -> Iterator[str]:
    """A misfit too small to refuse still tells of a clock error that spoils an hour angle."""
    misfits = [
        (shot.altitude - shot.place.altitude, shot) for shot in shots if shot.altitude is not None
    ]
    if misfits and all(
        abs(misfit) > _SUSPECT + _altitude_allowance(shot, conditions, 0.0)
        for misfit, shot in misfits
    ):
        least = format_angle(min(abs(misfit) for misfit, _ in misfits))
        yield (
            f"Every measured altitude is {least} or more from the almanac's. Check the clock "
            "and the position."
        )


def _fits(shot: Shot, at: Place, conditions: Conditions, slack: float) -> bool:
    if at.altitude < _HORIZON:
        return False
    allowed = _ALLOWED + _altitude_allowance(replace(shot, place=at), conditions, slack)
    return shot.altitude is None or abs(shot.altitude - at.altitude) <= allowed


def _altitude_allowance(shot: Shot, conditions: Conditions, slack: float) -> float:
    seconds = slack + 3 * math.hypot(conditions.clock_sigma, conditions.earth.dut1_sigma)
    return (
        abs(shot.place.altitude_rate) * seconds
        + 3 * (conditions.position_sigma / EARTH_RADIUS + conditions.zenith_sigma)
        + 0.3 * shot.refraction
        + (0.0 if shot.up else shot.place.semidiameter)
    )


def _explanations(shots: Sequence[Shot], conditions: Conditions, slack: float) -> Iterator[str]:
    """The usual slips, each tried on the pointings."""
    site, earth = conditions.site, conditions.earth
    measured = [shot for shot in shots if shot.altitude is not None]
    if not measured:
        return

    def fit(where: Site = site, hours: float = 0.0, body: str | None = None) -> bool:
        shift = timedelta(hours=hours)
        return all(
            _fits(s, place(body or s.body, s.time + shift, where, earth), conditions, slack)
            for s in measured
        )

    if fit(replace(site, longitude=-site.longitude)):
        yield "The pointings fit if the longitude has the other sign."
    elif fit(replace(site, latitude=-site.latitude)):
        yield "The pointings fit if the latitude has the other sign."
    elif hours := next((hours for hours in _ZONE_STEPS if fit(hours=hours)), None):
        yield f"The pointings fit if the times are moved by {hours:+g} h."
    elif (first := measured[0]).body != SUN:
        others = star_places(first.time, site, earth).items()
        names = [n for n, at in others if _fits(first, at, conditions, slack) and fit(body=n)]
        if names:
            yield f"The pointings fit {' or '.join(names)}."
