"""A drawing laid out on paper, in millimetres, at a round scale."""

import math
from dataclasses import dataclass

from fieldlog.documents.drawing import Drawing
from fieldlog.geodesy.lengths import METRES_PER, round_length
from fieldlog.geodesy.polar import Position
from fieldlog.geodesy.units import Units

WIDTH, _TALLEST, _MARGIN = 180.0, 170.0, 16.0
_LETTER_WIDTH, _LETTER_HEIGHT = 1.6, 2.8
_SCALE_STEPS = (1, 2, 2.5, 5, 10)


@dataclass(frozen=True)
class Sheet:
    """What the template draws. `scale` is the N of 1 : N, and y runs down the page."""

    width: float
    height: float
    scale: int
    marks: list[tuple[float, float, str]]
    labels: list[tuple[float, float, str]]
    lines: list[tuple[float, float, float, float, str]]
    east_ticks: list[tuple[float, str]]
    north_ticks: list[tuple[float, str]]
    bar: tuple[float, str]
    unlabelled: int
    ovals: list[tuple[float, float, float, float, float]]
    enlargement: float  # Of the ovals, over the plan's own scale.

    @property
    def symbols(self) -> set[str]:
        return {symbol for _, _, symbol in self.marks}


def lay_out(drawing: Drawing, units: Units) -> Sheet:
    low, high = drawing.bounds()
    needed = 1000 * max(
        (high.east - low.east) / (WIDTH - 2 * _MARGIN),
        (high.north - low.north) / (_TALLEST - 2 * _MARGIN),
        0.02,
    )
    power = 10 ** math.floor(math.log10(needed))
    scale = round(next(step * power for step in _SCALE_STEPS if step * power >= needed))
    per_metre = 1000 / scale
    height = max((high.north - low.north) * per_metre + 2 * _MARGIN, 70.0)
    middle = Position((low.east + high.east) / 2, (low.north + high.north) / 2)

    def on_paper(place: Position) -> tuple[float, float]:
        x = WIDTH / 2 + (place.east - middle.east) * per_metre
        return round(x, 2), round(height / 2 - (place.north - middle.north) * per_metre, 2)

    unit = METRES_PER[units.lengths]
    step = round_length(50 / per_metre / unit)

    def ticks(centre: float, span: float) -> list[float]:
        reach = (span / 2 - 4) / per_metre
        first, last = math.ceil((centre - reach) / unit / step), (centre + reach) / unit / step
        return [count * step for count in range(first, math.floor(last) + 1)]

    placed = [(*on_paper(mark.position), mark) for mark in drawing.by_importance()]
    labels = _labels([(x, y, mark.name) for x, y, mark in placed])
    longest = max((oval.major for oval in drawing.ovals), default=0.0)
    room = min(drawing.oval_room, (_MARGIN - 2) / per_metre)
    enlargement = round_length(room / longest) if longest and room else 1.0
    grown = enlargement * per_metre
    return Sheet(
        WIDTH,
        round(height, 2),
        scale,
        [(x, y, mark.symbol) for x, y, mark in reversed(placed)],
        labels,
        [(*on_paper(line.start), *on_paper(line.end), line.style) for line in drawing.lines],
        [
            (on_paper(Position(value * unit, middle.north))[0], f"{units.east_label} {value:.12g}")
            for value in ticks(middle.east, WIDTH)
        ],
        [
            (on_paper(Position(middle.east, value * unit))[1], f"{units.north_label} {value:.12g}")
            for value in ticks(middle.north, height)
        ],
        (round(step * unit * per_metre, 2), f"{step:g} {units.lengths}"),
        len(placed) - len(labels),
        [
            (*on_paper(o.centre), o.minor * grown, o.major * grown, math.degrees(o.bearing))
            for o in drawing.ovals
        ],
        enlargement,
    )


def _labels(named: list[tuple[float, float, str]]) -> list[tuple[float, float, str]]:
    """Each name goes at the first corner of its mark where it covers no other name or mark."""

    def cells(x: float, y: float, width: float) -> set[tuple[int, int]]:
        columns, rows = (
            range(int(x), int(x + width) + 1),
            range(int(y - _LETTER_HEIGHT) + 1, int(y) + 1),
        )
        return {(column, row) for column in columns for row in rows}

    taken = {(int(x), int(y)) for x, y, _ in named}
    labels = []
    for x, y, name in named:
        width = len(name) * _LETTER_WIDTH
        for left, base in ((1.8, -1.2), (1.8, 3.6), (-1.8 - width, -1.2), (-1.8 - width, 3.6)):
            room = cells(x + left, y + base, width)
            if 0 < x + left < WIDTH - width and taken.isdisjoint(room):
                taken |= room
                labels.append((round(x + left, 2), round(y + base, 2), name))
                break
    return labels
