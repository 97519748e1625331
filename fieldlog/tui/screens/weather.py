"""The weather form: temperature (°C), pressure (hPa) and humidity (%), and the ppm they give."""

from collections.abc import Callable

from msgspec.structs import replace

from fieldlog.documents import session_words
from fieldlog.errors import InputError
from fieldlog.geodesy.atmosphere import atmospheric_ppm
from fieldlog.geodesy.lengths import parse_number
from fieldlog.job.corrections.parse import parse_ppm
from fieldlog.journal.entries import Weather
from fieldlog.tui.kit.form import Answers, Question
from fieldlog.tui.kit.job_screen import JobScreen

_CORRECTS = {"yes": "for this air, for 12 hours", "no": "leave that to the instrument"}
_CORRECTS_HINT = "It needs the temperature and the pressure, and replaces the instrument's own ppm."
_SET_HINT = "For an instrument that does not report it. If empty, its distances stay as they are."


def _between(low: float, high: float, unit: str) -> Callable[[str], float]:
    def parse(text: str) -> float:
        if not low <= (value := parse_number(text)) <= high:
            raise InputError(f"{value:g} is not from {low:g} to {high:g}.", f"Give it in {unit}.")
        return value

    return parse


async def note_weather(screen: JobScreen) -> None:
    last = screen.results.state.weather or Weather()

    def figure(key: str, unit: str, low: float, high: float, hint: str = "") -> Question:
        value = getattr(last, key)
        default = "" if value is None else f"{value:g}"
        return Question(key, key.capitalize(), default, _between(low, high, unit), unit, hint, True)

    def store(answers: Answers) -> object:
        corrects = answers.pop("corrects") == "yes"
        weather = Weather(**answers.given)
        if corrects and weather.temperature is not None and weather.pressure is not None:
            ppm = atmospheric_ppm(weather.temperature, weather.pressure, weather.humidity)
            weather = replace(weather, ppm=round(ppm, 2))
        if weather == Weather():
            raise InputError("Nothing is filled in.", "Fill in what you know, or Esc to cancel.")
        return screen.field.append(weather)

    asked = [
        figure("temperature", "°C", -60, 60),
        figure("pressure", "hPa", 450, 1100, "At the instrument, not reduced to sea level."),
        figure("humidity", "%", 0, 100),
        Question("conditions", "Sky and wind", last.conditions, optional=True),
        Question("corrects", "Correct distances", choices=_CORRECTS, hint=_CORRECTS_HINT),
        Question(
            "instrument_ppm", "ppm set on instrument", "", parse_ppm, hint=_SET_HINT, optional=True
        ),
    ]
    if await screen.ask("Weather", asked, store):
        screen.say(
            f"Stored: {session_words.weather(screen.results.state.weather or last)}.", "good"
        )
