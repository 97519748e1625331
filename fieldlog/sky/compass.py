"""Turn magnetic bearings into grid bearings (radians), by the declination or by known lines."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from fieldlog.errors import InputError
from fieldlog.geodesy.angles import mean_direction, normalise, signed
from fieldlog.sky.types import Site

READING_SIGMA = math.radians(0.25)

_MOST_APART_RAD = math.radians(5)
_FIRST_YEAR, _LAST_YEAR = 2010, 2030
_GRACE_YEARS = 5  # Years for which the last model is carried on, with a warning.
_AGEING_RAD = math.radians(0.1)  # A year, past the model's end.
_REMEDY = "Type the declination, or calibrate the compass on a known line."


@dataclass(frozen=True)
class Declination:
    """East is positive. The sigma is the model's own, and knows nothing of local attraction."""

    angle: float
    sigma: float
    model: str
    warning: str | None


@dataclass(frozen=True)
class Calibration:
    """`correction` turns a magnetic bearing into a grid one; `sigma` is that of the mean."""

    correction: float
    sigma: float
    residuals: tuple[float, ...]


def declination(site: Site, day: date) -> Declination:
    """From the World Magnetic Model of that date."""
    from pygeomag import GeoMag  # type: ignore[import-untyped]

    year = day.year + (day.timetuple().tm_yday - 1) / 365.25
    if not _FIRST_YEAR <= year < _LAST_YEAR + _GRACE_YEARS:
        raise InputError(
            f"The World Magnetic Model covers {_FIRST_YEAR} to {_LAST_YEAR - 1}, not {day.year}.",
            _REMEDY,
        )
    edition = min(day.year, _LAST_YEAR - 1) // 5 * 5
    where = math.degrees(site.latitude), math.degrees(site.longitude), site.height / 1000
    model = GeoMag(coefficients_file=f"wmm/WMM_{'2015v2' if edition == 2015 else edition}.COF")
    field = model.calculate(*where, year, allow_date_outside_lifespan=True)
    if field.in_blackout_zone:
        raise InputError(
            "This near a magnetic pole, a compass cannot be trusted.", "Observe the Sun or a star."
        )
    warnings = []
    if field.in_caution_zone:
        warnings.append("The magnetic pole is near, and a compass is sluggish here.")
    if year >= _LAST_YEAR:
        warnings.append(f"The World Magnetic Model ended with {_LAST_YEAR - 1}. {_REMEDY}")
    # The error model of WMM2025, in degrees and nanotesla; the earlier editions' are much the same.
    sigma = math.radians(math.hypot(0.26, 5417 / field.h)) + _AGEING_RAD * max(0, year - _LAST_YEAR)
    return Declination(math.radians(field.d), sigma, f"WMM{edition}", " ".join(warnings) or None)


def grid_bearing(magnetic: float, declination: float, convergence: float = 0.0) -> float:
    """A calibration's correction can stand for the declination, with no convergence."""
    return normalise(magnetic + signed(declination - convergence))


def calibrate(lines: Sequence[tuple[float, float]]) -> Calibration:
    """Each line is its magnetic bearing and its known grid bearing."""
    if not lines:
        raise InputError("There is no line to calibrate on.", "Read the compass on a known line.")
    corrections = [grid - magnetic for magnetic, grid in lines]
    if (
        apart := max(abs(signed(correction - corrections[0])) for correction in corrections)
    ) > _MOST_APART_RAD:
        raise InputError(
            f"The lines give corrections that are {math.degrees(apart):.0f}° apart.",
            "Check which end of the needle was read, the names, and for iron nearby.",
        )
    mean = signed(mean_direction(corrections))
    residuals = tuple(signed(correction - mean) for correction in corrections)
    scatter = math.hypot(*residuals) / math.sqrt(max(1, len(lines) - 1))
    return Calibration(mean, max(scatter, READING_SIGMA) / math.sqrt(len(lines)), residuals)
