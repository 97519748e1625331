"""The top line: link, station, backsight, both heights, prism and scale."""

from textual.content import Content

from fieldlog.field.aiming import backsight_name
from fieldlog.geodesy.units import UNKNOWN, millimetres
from fieldlog.reduction.results import Results
from fieldlog.tui.kit.widgets.text import Text, Tone, styled, toned


class StatusLine(Text):
    def show_status(self, results: Results, link: str, tone: Tone, width: int) -> None:
        units, setup, pole = results.settings.units, results.state.current_setup, results.state.pole
        station = (setup.entry.station if setup else None) or UNKNOWN
        backsight = (backsight_name(setup) if setup else None) or UNKNOWN
        figures = [
            f"HI {units.length(setup.entry.instrument_height if setup else None)}",
            f"HT {units.length(pole.height if pole else None)}",
            f"prism {millimetres(pole.prism_constant if pole else None)}",
            _scale(results),
        ]
        # The figures are what prevents errors, so the names give way to them.
        room = width - 2 - sum(len(figure) + 2 for figure in figures)
        link = _cut(link, max(11, room - 30))
        room -= len(link) + 2
        where = f"{_cut(station, (room - 3) // 2)} → {_cut(backsight, (room - 3) // 2)}"
        where = where if setup else "no setup"
        name = _cut(results.settings.name, room - Content(where).cell_length - 2)
        parts = [
            styled(name, "bold"),
            toned(link, tone),
            styled(where, "bold"),
            *map(styled, figures),
        ]
        self.show(Content("  ").join(part for part in parts if part))


def _cut(text: str, width: int) -> str:
    return Content(text).truncate(width, ellipsis=True).plain if width > 2 else ""


def _scale(results: Results) -> str:
    ground, setup = results.scale_model, results.state.current_setup
    if ground.grid is None:
        return f"scale {ground.scale_factor:.6f}" if ground.scale_factor else "scale 1"
    if setup is None or setup.position is None:
        return "grid"
    return f"grid {ground.scale(setup.position, setup.height):.6f}"
