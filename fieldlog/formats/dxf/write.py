"""Write a DXF drawing: points and linework on a layer for each code, and labels on others."""

import io
import math
import re
from collections.abc import Sequence
from itertools import pairwise

from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace

from fieldlog.formats.common.naming import Names, TextRule, one_line
from fieldlog.formats.common.records import length_text
from fieldlog.formats.dxf.shapes import ALIGNMENT_MARK
from fieldlog.formats.selection import PlanPoint, Report, Selection, Written, plan_points
from fieldlog.geodesy.angles import signed
from fieldlog.geodesy.lengths import METRES_PER, LengthUnit, round_length
from fieldlog.journal.entries import Alignment
from fieldlog.reduction.design import element_of
from fieldlog.reduction.linework import split_code

_INSUNITS: dict[LengthUnit, int] = {"m": 6, "ft": 2, "usft": 21}
_LAYERS = TextRule(lambda code: re.sub(r'[<>/\\":;?*|=`,^]', "_", one_line(code)), 255)
_LABELS = TextRule(width=250)
_OWN_LAYERS = ("POINTS", "NAMES", "HEIGHTS", "ALIGNMENTS")
_COLOURS = (1, 3, 4, 5, 6, 30, 140, 200)
_CROSS = 3
_RED = 1


def write_dxf(selection: Selection, unit: LengthUnit) -> Written:
    report = Report()
    points, lines = plan_points(selection.points, report), selection.lines()
    # From R2007 on a DXF is UTF-8, so names in any script need no escapes.
    drawing = new("R2010", units=_INSUNITS[unit])
    codes = [split_code(point.code)[0] for point in points] + [line.code for line in lines]
    sheet = _Sheet(drawing, codes, unit, report)
    size = sheet.frame(points)
    names = Names((point.name for point in points), _LABELS, report)
    for point in points:
        sheet.add_point(point, names[point.name], size)
    doubts = selection.doubts_on(point.name for point in points)
    sheet.ring([point for point in points if point.name in doubts], size)
    for line in lines:
        sheet.add_line(line.code, plan_points(line.points, report), line.is_closed)
    for alignment in selection.alignments:
        sheet.add_alignment(alignment, size)
    text = io.StringIO(newline="\r\n")
    drawing.write(text)
    return report.written(text.getvalue().encode("utf-8"), len(points))


class _Sheet:
    def __init__(
        self, drawing: Drawing, codes: Sequence[str], unit: LengthUnit, report: Report
    ) -> None:
        self._drawing, self._unit, self._report = drawing, unit, report
        self._space: Modelspace = drawing.modelspace()
        drawing.appids.add(ALIGNMENT_MARK)
        # Layer names ignore case, so `Kerb` and `kerb` share the first spelling.
        spellings = {code.casefold(): code for code in reversed(codes) if code}
        names = Names(spellings.values(), _LAYERS, report, "Layers named otherwise than the code")
        self._names = names
        self._layers = {key: names[code] for key, code in spellings.items()}
        self._own = {name: names.fresh(name) for name in _OWN_LAYERS}
        for number, name in enumerate(sorted(self._layers.values())):
            if name not in drawing.layers:
                drawing.layers.add(name, color=_COLOURS[number % len(_COLOURS)])
        for name in self._own.values():
            drawing.layers.add(name)

    def frame(self, points: Sequence[PlanPoint]) -> float:
        """Open the drawing on its points. Returns a height of text that suits them."""
        easts = self._in_unit(*(point.east for point in points)) or (0.0,)
        norths = self._in_unit(*(point.north for point in points)) or (0.0,)
        span = max(max(easts) - min(easts), max(norths) - min(norths), 20.0)
        centre = (min(easts) + max(easts)) / 2, (min(norths) + max(norths)) / 2
        self._drawing.set_modelspace_vport(span * 1.1, centre)
        size = round_length(min(span / 200, 2.0))
        self._drawing.header["$PDMODE"], self._drawing.header["$PDSIZE"] = _CROSS, size / 2
        return size

    def add_point(self, point: PlanPoint, name: str, size: float) -> None:
        if point.height is None:
            self._report.name("Drawn at height 0, with no height label, having none", point.name)
        east, north, height = insert = self._in_unit(point.east, point.north, point.height or 0.0)
        self._space.add_point(insert, dxfattribs=self._layer(split_code(point.code)[0]))
        self._label(name, "NAMES", (east + size / 2, north + size / 4, height), size)
        if point.height is not None:
            below = east + size / 2, north - size * 1.25, height
            self._label(length_text(point.height, self._unit, 3), "HEIGHTS", below, size)

    def ring(self, doubtful: Sequence[PlanPoint], size: float) -> None:
        """On a layer of their own, so that the points stay on their codes' layers."""
        if doubtful:
            self._drawing.layers.add(layer := self._names.fresh("DOUBTFUL"), color=_RED)
        for point in doubtful:
            centre = self._in_unit(point.east, point.north, point.height or 0.0)
            self._space.add_circle(centre, size, dxfattribs={"layer": layer})

    def add_line(self, code: str, corners: Sequence[PlanPoint], is_closed: bool) -> None:
        raised = [self._in_unit(c.east, c.north, c.height) for c in corners if c.height is not None]
        if len(raised) == len(corners):
            self._space.add_polyline3d(raised, close=is_closed, dxfattribs=self._layer(code))
            return
        self._report.name("Lines drawn flat at height 0, since a point on them has none", code)
        flat = [self._in_unit(corner.east, corner.north) for corner in corners]
        self._space.add_lwpolyline(flat, close=is_closed, dxfattribs=self._layer(code))

    def add_alignment(self, alignment: Alignment, size: float) -> None:
        """Lines and arcs are exact. DXF has no clothoid, so one becomes short arcs."""
        self._report.name("Alignments are drawn in plan, at height 0", alignment.name)
        elements, vertices = list(map(element_of, alignment.elements)), []
        for element in elements:
            for here, there in pairwise(element.divisions()):
                turn = signed(element.bearing_at(there) - element.bearing_at(here))
                vertices.append((*self._in_unit(*element.at(here)), -math.tan(turn / 4)))
        vertices.append((*self._in_unit(*elements[-1].end), 0.0))
        layer = {"layer": self._own["ALIGNMENTS"]}
        self._space.add_lwpolyline(vertices, "xyb", dxfattribs=layer).set_xdata(
            ALIGNMENT_MARK, [(1070, 1)]
        )
        self._label(_LABELS.code(alignment.name, self._report), "ALIGNMENTS", vertices[0][:2], size)

    def _label(self, text: str, layer: str, insert: Sequence[float], size: float) -> None:
        attributes = {"layer": self._own[layer], "insert": insert}
        self._space.add_text(_literal(text), height=size, dxfattribs=attributes)

    def _layer(self, code: str) -> dict[str, str]:
        return {"layer": self._layers[code.casefold()] if code else self._own["POINTS"]}

    def _in_unit(self, *metres: float) -> tuple[float, ...]:
        return tuple(value / METRES_PER[self._unit] for value in metres)


def _literal(text: str) -> str:
    r"""CAD reads `%%d` as a degree sign, `^J` as a line break and `\U+0041` as a letter."""
    text = re.sub(r"%{2,}", lambda run: "%%%" * len(run[0]), text).replace("^", "^ ")
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text, flags=re.IGNORECASE)
