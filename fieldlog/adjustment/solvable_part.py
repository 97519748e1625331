"""The part of a network that can be solved, with starting values, and why the rest cannot."""

from cmath import rect
from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from itertools import islice

from fieldlog.adjustment.approximations.coordinate_frame import CoordinateFrame
from fieldlog.adjustment.approximations.graph import ObservationGraph
from fieldlog.adjustment.approximations.heights import find_levels, measured_rises
from fieldlog.adjustment.approximations.positions import find_places
from fieldlog.adjustment.diagnostics import deficiencies as reasons
from fieldlog.adjustment.errors import Deficiency, listed
from fieldlog.adjustment.network import HORIZONTAL, TURNS, VERTICAL, Network, Observation
from fieldlog.adjustment.validation import all_nodes, usable, without_placeholders
from fieldlog.geodesy.polar import Position

_MARK_DISTANCE = 1000.0


class SolvablePart:
    """`marks` are reference marks: sighted from one station, only to carry a direction there.

    Each is held at a made-up distance by one of the last `observations`, and is not reported.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        nodes = all_nodes(network)
        self._usable = usable(network, nodes)
        self.nodes = without_placeholders(nodes, self._usable)
        self.marks: dict[str, str] = {}
        self.lost: dict[str, Deficiency] = {}
        self._lost_heights: dict[str, Deficiency] = {}
        self.places = {
            name: complex(node.north, node.east)
            for name, node in self.nodes.items()
            if node.east is not None and node.north is not None and node.position_role != "unused"
        }
        wanted = {name for o in self._usable if o.kind in HORIZONTAL for name in o.names}
        for name in self.places.keys() - wanted:
            if self.nodes[name].position_role != "fixed":
                del self.places[name]
        self._find_starts([n for n in self.nodes if n in wanted and n not in self.places])
        self._select()

    @cached_property
    def graph(self) -> ObservationGraph:
        return ObservationGraph(self._usable, self.nodes)

    def drop(
        self, positions: Mapping[str, Deficiency | None], heights: Mapping[str, Deficiency]
    ) -> None:
        """Leave these out. Where no reason is given, one is found."""
        hanging = {mark: None for mark, station in self.marks.items() if station in positions}
        positions = {**hanging, **positions}
        for name in positions:
            del self.places[name]
            self.marks.pop(name, None)
        found = reasons.explain(positions, self.graph, self.places, self.nodes)
        for name, reason in positions.items():
            is_particular = found[name].error is not reasons.TOO_WEAK.error
            self.lost[name] = found[name] if is_particular or reason is None else reason
        self._lost_heights |= heights
        self._select()

    def restart(self, places: Mapping[str, complex]) -> None:
        self.places |= places
        self._select()

    def undetermined(self) -> dict[str, Deficiency]:
        """A point is not missed for lacking what its observations were never meant to give."""
        levelled = self._levelled()
        found = {n: reason for n, reason in self.lost.items() if not self._excused(n, levelled)}
        vertical = {name for o in self._usable if o.kind in VERTICAL for name in o.names}
        for name, node in self.nodes.items():
            if name in self.places or name in self.lost or name in levelled:
                continue
            if node.height_role != "fixed" and name in vertical:
                found[name] = (
                    reasons.NO_BENCHMARK if name in self.levels.roots else reasons.NO_RANGE
                )
            elif node.height_role != "fixed" and {node.position_role, node.height_role} != {
                "unused"
            }:
                found[name] = reasons.UNOBSERVED
        return self._lost_heights | found

    def warnings(self) -> list[str]:
        levelled = self._levelled()
        unplaced = [name for name in self.lost if self._excused(name, levelled)]
        untied = [n for n in self.places if self.levels.roots.get(n) is not None]
        unused = len(self.network.observations) - len(self._usable)
        said = (
            (unplaced, f"No position is found for {listed(unplaced)}: only heights are solved."),
            (untied, f"No height is found for {listed(untied)}: none is tied to a known height."),
            (
                self.marks,
                f"No position is found for {listed(self.marks)}, used for direction only.",
            ),
            (unused, f"Observations left out, as they are on unused coordinates: {unused}."),
        )
        return [warning for applies, warning in said if applies]

    def _levelled(self) -> set[str]:
        vertical = (o for o in self.observations if o.kind in VERTICAL)
        return {name for o in vertical if self.levels.is_tied(o.target) for name in o.names}

    def _excused(self, name: str, levelled: set[str]) -> bool:
        if name not in levelled or self.lost[name] is reasons.MIRRORED:
            return False
        has_angles = self.graph.bundles[name] or self.graph.seen_by[name]
        return not has_angles or self.lost[name] is reasons.NO_CONTROL

    def _find_starts(self, missing: list[str]) -> None:
        if not missing:
            return
        scale = 1.0
        for name, place in islice(self.places.items(), 1):
            position = Position(place.imag, place.real)
            scale = self.network.scale_model.scale(position, self.nodes[name].height)
        world = find_places(self.graph, self.places, scale)
        self.places = world.places
        self._place_marks([name for name in missing if name not in self.places], world)
        lost = [name for name in missing if name not in self.places]
        self.lost = reasons.explain(lost, self.graph, self.places, self.nodes)
        self.lost |= {name: reasons.MIRRORED for name in lost if name in world.mirrored}

    def _place_marks(self, names: list[str], world: CoordinateFrame) -> None:
        """One reading of a mark can only be an attempt to fix it; a second hands a bearing on."""
        reads = Counter(name for o in self._usable if o.kind in TURNS for name in o.names)
        graph = self.graph
        for name in names:
            is_only_sighted = not (graph.lengths[name] or graph.bundles[name])
            if is_only_sighted and reads[name] > 1 and len(graph.neighbours[name]) == 1:
                for station, ray in world.rays_to(name).items():
                    self.places[name] = ray.origin + rect(_MARK_DISTANCE, ray.bearing)
                    self.marks[name] = station

    def _select(self) -> None:
        placed, marks = self.places.keys(), self.marks
        chosen, stranded = [], []
        for o in self._usable:
            if o.kind == "height_difference" or (
                o.station in placed
                and o.target in placed
                and (o.backsight is None or o.backsight in placed)
                and (o.target not in marks or o.kind in TURNS)
            ):
                chosen.append(o)
            elif o.kind == "zenith":
                stranded.append(o)
        chosen += measured_rises(stranded, self.network.observations, self.network.k)
        if lost := self._lost_heights.keys():
            chosen = [o for o in chosen if o.kind not in VERTICAL or lost.isdisjoint(o.names)]
        vertical = [o for o in chosen if o.kind in VERTICAL]
        self.levels = find_levels(vertical, self.nodes, self.places, self.network)
        self.observations = [o for o in chosen if o.kind not in VERTICAL or self.levels.joins(o)]
        self.observations += [
            Observation("horizontal_distance", station, mark, _MARK_DISTANCE, 0.01)
            for mark, station in marks.items()
        ]
