"""Look up UT1−UTC and leap seconds (seconds) and polar motion (radians) in the IERS tables."""

import math
from datetime import UTC, datetime, timedelta
from functools import cache
from itertools import pairwise
from pathlib import Path

from fieldlog.errors import InputError
from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.sky.types import EarthOrientation

_MJD_ZERO = datetime(1858, 11, 17, tzinfo=UTC)
_DAY = timedelta(days=1)
_UNKNOWN_DUT1_S = 0.5  # UTC is kept within 0.9 s of UT1.
_UNKNOWN_POLE_RAD = 0.3 * ARCSECOND
_TYPED_DUT1_S = 0.03  # Time signals give it to a tenth of a second.
_FADE_DAYS = 730  # Days past the table, by which its last value says nothing.
_TT_TAI_S = 32.184
# Rounded ΔT before leap seconds began. An error of 1 s moves the Sun by 0.04″.
_DELTA_T_S = ((1800, 14), (1860, 8), (1880, -5), (1900, -3), (1920, 21), (1940, 24), (1960, 33))


def earth_orientation(time: datetime, dut1: float | None = None) -> EarthOrientation:
    """From the table, or an estimate with a warning beyond it. A typed `dut1` overrules both."""
    if dut1 is not None and not abs(dut1) <= 1:
        raise InputError(f"DUT1 cannot be {dut1:g} s.", "Give UT1−UTC in seconds, from -1 to 1.")
    rows, day = _rows(), modified_julian_date(time)
    first, last = float(rows[0][7:15]), float(rows[-1][7:15])
    warning = None
    if first <= day < last:
        ut1, ut1_sigma, x, y, pole_sigma = _between(rows, day - first)
    else:
        trust = max(0.0, 1 - (day - last) / _FADE_DAYS) if day >= last else 0.0
        ut1, ut1_sigma, x, y, _ = (trust * value for value in _values(rows[-1]))
        ut1_sigma, pole_sigma = ut1_sigma + (1 - trust) * _UNKNOWN_DUT1_S, _UNKNOWN_POLE_RAD
        edge, end, or_else = ("starts", first, "")
        if day >= last:
            edge, end, or_else = "ends", last, ", or upgrade astropy-iers-data"
        warning = (
            f"The table of the Earth's rotation {edge} on {_MJD_ZERO + end * _DAY:%Y-%m-%d}, so "
            f"UT1−UTC is taken as {ut1:+z.1f} ± {ut1_sigma:.2f} s. Type DUT1 if you know it"
            f"{or_else}."
        )
    if dut1 is not None:
        ut1, ut1_sigma, warning = dut1, _TYPED_DUT1_S, None
    return EarthOrientation(ut1, x, y, ut1_sigma, pole_sigma, warning, _leap_seconds(day))


def modified_julian_date(time: datetime) -> float:
    if time.utcoffset() is None:
        raise InputError(f"The time {time} has no zone.", "Give its zone, or its offset from UTC.")
    return (time - _MJD_ZERO) / _DAY


def ut1_minus_utc(day: float, earth: EarthOrientation) -> float:
    leaps = _leap_seconds(day)
    if leaps is None or earth.leap_seconds is None:
        return earth.dut1
    return earth.dut1 + leaps - earth.leap_seconds


def tt_minus_utc(day: float) -> float:
    if (leaps := _leap_seconds(day)) is not None:
        return _TT_TAI_S + leaps
    year = 1858.88 + day / 365.25
    for (start, early), (end, late) in pairwise((*_DELTA_T_S, (1973, 43))):
        if start <= year < end:
            return early + (late - early) * (year - start) / (end - start)
    return _DELTA_T_S[0][1]


def _between(rows: list[bytes], days: float) -> list[float]:
    index = math.floor(days)
    before, after = _values(rows[index]), _values(rows[index + 1])
    after[0] -= round(after[0] - before[0])  # A leap second comes only as the day ends.
    return [a + (b - a) * (days - index) for a, b in zip(before, after, strict=True)]


def _values(row: bytes) -> list[float]:
    """UT1−UTC and its sigma, then the pole's x, y and sigma."""
    pole = (float(cell) * ARCSECOND for cell in (row[18:27], row[37:46], row[27:36]))
    return [float(row[58:68]), float(row[68:78]), *pole]


@cache
def _rows() -> list[bytes]:
    """One a day, parsed only when asked for."""
    from astropy_iers_data import IERS_A_FILE  # type: ignore[import-untyped]

    rows = Path(IERS_A_FILE).read_bytes().splitlines()
    while not rows[-1][58:68].strip():
        rows.pop()
    return rows


def _leap_seconds(day: float) -> float | None:
    return next((count for start, count in _leaps() if day >= start), None)


@cache
def _leaps() -> list[tuple[float, float]]:
    from astropy_iers_data import IERS_LEAP_SECOND_FILE

    lines = Path(IERS_LEAP_SECOND_FILE).read_text(encoding="utf-8").splitlines()
    rows = [line.split() for line in lines if line.strip() and not line.startswith("#")]
    return [(float(row[0]), float(row[4])) for row in reversed(rows)]
