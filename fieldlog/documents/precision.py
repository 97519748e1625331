"""Standard deviations, ellipse axes and relative precisions, in the job's finer units."""

import math

from fieldlog.geodesy.angles import ARCSECOND, GON
from fieldlog.geodesy.lengths import format_number
from fieldlog.geodesy.units import UNKNOWN, Units


def fine_unit(units: Units) -> str:
    return "mm" if units.lengths == "m" else units.lengths


def fine_number(metres: float | None, units: Units) -> str:
    """In the `fine_unit`, for a column whose heading names it."""
    if metres is not None and units.lengths == "m":
        return format_number(metres * 1000, 1)
    return units.length(metres, 4)


def fine_length(metres: float | None, units: Units) -> str:
    return UNKNOWN if metres is None else f"{fine_number(metres, units)} {fine_unit(units)}"


def fine_angle(radians: float | None, units: Units) -> str:
    if radians is None:
        return UNKNOWN
    if units.angles == "gon":
        return format_number(radians / GON * 1000, 2) + " mgon"
    return format_number(radians / ARCSECOND, 1) + '"'


def axis_bearing(bearing: float, units: Units) -> str:
    """An axis runs both ways, so half a circle is zero."""
    if units.angles == "gon":
        return f"{round(bearing / GON) % 200}g"
    return f"{round(math.degrees(bearing)) % 180}°"


def relative_precision(one_in: float) -> str:
    """To three figures."""
    return f"1 : {float(f'{one_in:.3g}'):,.0f}"
