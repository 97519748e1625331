"""Which of a drawing's points each piece of text names."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

Vertex = tuple[float, float, float]
_Offset = tuple[float, float]

SAME_PLACE = 1e-6
_SAME_OFFSET = 0.0015  # Drawings are often rounded to three decimals.
_VOTERS = 40


class Label(NamedTuple):
    """`reach` is how far from the text its point can be."""

    text: str
    at: Vertex
    reach: float


def match_labels(
    points: Sequence[Vertex], labels: Sequence[Label]
) -> tuple[dict[int, str], list[str]]:
    """Names by their point's place in `points`, and the labels that could be of several points."""
    if not points or not labels:
        return {}, []
    from scipy.spatial import KDTree

    tree: Any = KDTree([point[:2] for point in points])
    offset = _usual_offset(points, labels, tree)
    claims, doubtful = [], []
    for number, label in enumerate(labels):
        x, y, z = label.at
        if offset and math.hypot(*offset) <= label.reach:
            if tree.query(origin := (x - offset[0], y - offset[1]))[0] <= _SAME_OFFSET:
                x, y = origin
        distance = tree.query((x, y))[0]
        if distance > label.reach:
            continue
        near = tree.query_ball_point((x, y), 2 * distance + SAME_PLACE)
        if any(math.dist(points[at][:2], points[near[0]][:2]) > SAME_PLACE for at in near):
            doubtful.append(label.text)
        else:  # Of points that stand one above another, the one at the label's height comes first.
            claims += [(round(distance, 5), points[at][2] != z, number, at) for at in near]
    names: dict[int, str] = {}
    used: set[str] = set()
    for *_, number, at in sorted(claims):
        if at not in names and (text := labels[number].text) not in used:
            names[at] = text
            used.add(text)
    return names, doubtful


def _usual_offset(points: Sequence[Vertex], labels: Sequence[Label], tree: Any) -> _Offset | None:
    """Programs set every label at one offset from its point, where another point may be nearer."""
    # In a regular grid, only the labels at its edges tell the true offset from its neighbours.
    edges = [
        pick(labels, key=lambda label: label.at[axis]) for pick in (min, max) for axis in (0, 1)
    ]
    voters = dict.fromkeys([*edges, *labels[:: len(labels) // _VOTERS + 1]])
    votes = Counter[_Offset]()
    exact: dict[_Offset, _Offset] = {}
    for label in voters:
        near = (points[at] for at in tree.query_ball_point(label.at[:2], label.reach))
        offsets = ((label.at[0] - x, label.at[1] - y) for x, y, _ in near)
        rounded = {(round(east, 3), round(north, 3)): (east, north) for east, north in offsets}
        votes.update(rounded.keys())
        exact |= rounded
    ranked = votes.most_common(2)
    most, next_most, *_ = [count for _, count in ranked] + [0, 0]
    return exact[ranked[0][0]] if most > max(next_most, len(voters) / 2, 1) else None
