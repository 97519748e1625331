"""The instrument, the weather and the job's scale, in words."""

from fieldlog.journal import entries
from fieldlog.journal.entries import Settings


def instrument(connection: entries.Connection) -> str:
    parts = [connection.model or connection.instrument]
    if connection.serial_number:
        parts.append(f"no. {connection.serial_number}")
    if connection.model:
        parts.append(f"by {connection.instrument}")
    return " ".join([*parts, f"on {connection.port}" if connection.port else ""]).strip()


def weather(air: entries.Weather) -> str:
    measured = ((air.temperature, "°C"), (air.pressure, "hPa"), (air.humidity, "% humidity"))
    parts = [f"{value:g} {unit}" for value, unit in measured if value is not None]
    corrected = "" if air.ppm is None else f"distances corrected by {air.ppm:+.1f} ppm"
    return ", ".join(filter(None, [*parts, air.conditions, corrected]))


def scale_in_words(settings: Settings) -> str:
    return (
        f"distances are {settings.scale_model.description}; refraction k = {settings.refraction:g}"
    )
