"""Decodes a Topcon's reading, in radians and metres, from the bytes of the call that took it."""

import math
import re
from collections.abc import Sequence

from drivers import values
from drivers.errors import InstrumentError, damaged, no_reading, wrong_setting
from drivers.station import Reading
from drivers.topcon.frames import ACK, NAK, data_frames, frame
from drivers.transport.caller import exchanges_of, last_call
from drivers.transport.wire import Transfer

ANGLE_MODE, SLOPE_MODE, SEND, SEND_FINE = map(frame, (b"Z10", b"Z34", b"C", b"C11"))

_ANGLES = r"(?P<v>\d{7,8})(?P<sign>[+-])(?P<hz>\d{7,8})"
_REST = rf"(?P<length>[a-z]){_ANGLES}(?P<unit>[a-z])(?P<level>[+-]\d{{8,9}})(?P<tilt>[ -~])[ -~]*"
_LAYOUTS = (
    re.compile(rf"<{_ANGLES}(?:[+-]\d{{4}}|\*{{4,5}})?(?P<unit>[a-z])", re.ASCII),
    re.compile(rf"\?(?P<slope>[+-]\d{{8}}){_REST}", re.ASCII),
    re.compile(rf"Q(?P<slope>[+-]\d{{9}}){_REST}", re.ASCII),
)
_UNITS: dict[str, values.AngleUnit] = {"d": "dms", "g": "gon"}
_LENGTHS = {"m": 1.0, "f": values.FOOT_M}
# Wide enough for curvature and any grid factor that the instrument puts on its level distance.
_HORIZONTAL_SLACK_M, _HORIZONTAL_SHARE = 0.005, 0.002


def decode(wire: Sequence[Transfer]) -> Reading:
    exchanges = last_call(exchanges_of(wire, (ACK, NAK)), ANGLE_MODE)
    text = next(filter(None, data_frames(exchanges[-1].heard)), None)
    if exchanges[-1].request != SEND or text is None:
        raise no_reading()
    if not any(exchange.request == SLOPE_MODE for exchange in exchanges):
        return angles_of(text)
    return shot_of(text)


def fields_of(text: str) -> dict[str, str]:
    for layout in _LAYOUTS:
        if match := layout.fullmatch(text):
            return match.groupdict()
    if text[:1] in ("R", "U", "/") or re.fullmatch(r"\?[+-]\d+[a-z]", text):
        raise _wrong_mode()
    if "%" in text or re.match(r"(<|\?[+-]\d+[a-z])[+-]", text):
        raise _wrong_vertical()
    raise damaged()


def angle_unit(text: str) -> values.AngleUnit:
    unit = _UNITS.get(fields_of(text)["unit"])
    if unit is None:
        raise wrong_setting("mil or an unknown angle unit", "degrees or gon")
    return unit


def angles_of(text: str) -> Reading:
    fields, unit = fields_of(text), angle_unit(text)
    if fields["sign"] == "-":
        raise wrong_setting("count Hz counter-clockwise (HL)", "clockwise (HR)")
    hz, zenith = (values.angle_from(fields[name], unit) for name in ("hz", "v"))
    return Reading(hz, zenith, None, flags=values.steepness_flags(zenith))


def shot_of(text: str) -> Reading:
    """The record's tail may hold the ppm and the prism constant, but that is unconfirmed."""
    fields, angles = fields_of(text), angles_of(text)
    if "slope" not in fields:
        raise _wrong_mode()
    if fields["length"] not in _LENGTHS:
        raise wrong_setting("feet and inches", "metres or decimal feet")
    step = _LENGTHS[fields["length"]] / (10_000 if text[0] == "Q" else 1000)
    slope = values.checked_distance(int(fields["slope"]) * step)
    # The record does not name its vertical reference, but only one fits its two distances.
    expected = slope * abs(math.sin(angles.zenith or 0.0))
    if (
        abs(expected - abs(int(fields["level"])) * step)
        > _HORIZONTAL_SLACK_M + slope * _HORIZONTAL_SHARE
    ):
        raise _wrong_vertical()
    flags = (values.UNNAMED_FOOT,) * (fields["length"] == "f")
    flags += (values.TILT_OFF,) * (fields["tilt"] == "*")
    return Reading(angles.hz, angles.zenith, slope, flags=flags)


def _wrong_mode() -> InstrumentError:
    return wrong_setting("send another kind of record", "slope distance (SD), not tracking")


def _wrong_vertical() -> InstrumentError:
    return wrong_setting("vertical angles from the horizon or in per cent", "zenith zero")
